package emu.internal.guests;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Builds a small RISC-V program from a string, for a test.
 *
 * <pre>{@code
 * byte[] code = CrossCompiler.in(directory).at(0x8000_0000L).march("rv64gc").assemble("wfi");
 * }</pre>
 *
 * <p>The program starts at its first byte: section {@code .text.start} if it has one, and else
 * {@code .text}. The linker does not relax, so the instructions are the ones written. Sources may
 * include the headers in {@code test-images/lib}.
 */
public final class CrossCompiler {
  private static final String TOOL_PREFIX = "riscv64-unknown-elf-";
  private static final String LINKER_SCRIPT =
      """
      ENTRY(_image_start)
      SECTIONS {
        . = 0x%x;
        .text : { _image_start = .; *(.text.start) *(.text .text.*) }
        .rodata : { *(.rodata .rodata.* .srodata .srodata.*) }
        .data : { *(.data .data.* .sdata .sdata.*) }
        .bss : { *(.sbss .sbss.* .bss .bss.*) }
      }
      """;

  private final Path directory;
  private final long address;
  private final List<String> flags;

  private CrossCompiler(Path directory, long address, List<String> flags) {
    this.directory = directory;
    this.address = address;
    this.flags = flags;
  }

  /** A compiler that writes to {@code directory}, for RV64G (uncompressed) at 0x80200000. */
  public static CrossCompiler in(Path directory) {
    return new CrossCompiler(directory, 0x8020_0000L, List.of("-march=rv64g"));
  }

  /** A copy that links at another address. */
  public CrossCompiler at(long linkAddress) {
    return new CrossCompiler(directory, linkAddress, flags);
  }

  /** A copy for another instruction set, such as {@code rv64imac_zicsr}. */
  public CrossCompiler march(String isa) {
    return with("-march=" + isa);
  }

  /** A copy that gives GCC more flags, which override the defaults. */
  public CrossCompiler with(String... moreFlags) {
    List<String> all = new ArrayList<>(flags);
    all.addAll(List.of(moreFlags));
    return new CrossCompiler(directory, address, List.copyOf(all));
  }

  /** The raw image of an assembly program. */
  public byte[] assemble(String assembly) {
    return bytesOf(assembleElf("program", assembly));
  }

  /** The raw image of a C program. */
  public byte[] compile(String c) {
    return bytesOf(compileElf("program", c));
  }

  /** Writes NAME.S and builds NAME.elf from it. */
  public Path assembleElf(String name, String assembly) {
    return build(name, ".S", assembly);
  }

  /** Writes NAME.c and builds NAME.elf from it, with {@code -O2 -g}. */
  public Path compileElf(String name, String c) {
    return build(name, ".c", c);
  }

  /** Writes the raw image of NAME.elf to NAME.img in this compiler's directory. */
  public Path imageOf(Path elf) {
    String name = elf.getFileName().toString().replaceFirst("\\.elf$", "");
    Path image = directory.resolve(name + ".img");
    Programs.run(TOOL_PREFIX + "objcopy", "-O", "binary", elf.toString(), image.toString())
        .checkedOutput();
    return image;
  }

  private byte[] bytesOf(Path elf) {
    try {
      return Files.readAllBytes(imageOf(elf));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Path build(String name, String extension, String text) {
    Path source = write(name + extension, text + "\n");
    Path script = write(name + ".ld", LINKER_SCRIPT.formatted(address));
    Path elf = directory.resolve(name + ".elf");
    List<String> command = new ArrayList<>();
    command.add(TOOL_PREFIX + "gcc");
    command.addAll(List.of("-mabi=lp64", "-mcmodel=medany", "-mno-relax", "-O2", "-g"));
    command.addAll(List.of("-ffreestanding", "-nostdlib", "-Wl,--no-warn-rwx-segments"));
    command.add("-I" + Guests.root().resolve("test-images/lib"));
    command.addAll(flags);
    command.addAll(List.of("-T", script.toString(), source.toString(), "-o", elf.toString()));
    Programs.run(command, "", Programs.DEFAULT_TIMEOUT).checkedOutput();
    return elf;
  }

  private Path write(String fileName, String text) {
    try {
      return Files.writeString(Files.createDirectories(directory).resolve(fileName), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
