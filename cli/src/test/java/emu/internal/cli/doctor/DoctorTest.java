package emu.internal.cli.doctor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.machine.SetupException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each test breaks one thing in a healthy lab whose tools are stand-ins. */
class DoctorTest {
  private static final String GCC = "riscv64-unknown-elf-gcc";
  private static final String GDB = "riscv64-unknown-elf-gdb";
  private static final String QEMU = "qemu-system-riscv64";

  @TempDir Path lab;
  @TempDir Path bin;
  private final Map<String, String> environment = new HashMap<>();

  @BeforeEach
  void makeHealthyLab() throws IOException {
    environment.put("PATH", bin.toString());
    program("make", "");
    program(GCC, "12.2.0");
    program(GDB, "");
    program(QEMU, "QEMU emulator version 7.2.0 (compatible: this is emu 1.0, not QEMU)");
    append("Makefile", "ifndef QEMU\nQEMU := " + QEMU + "\nendif\nGDB := $(GCCPREFIX)gdb\n");
    try (ServerSocket free = listen()) {
      append(Lab.GRADE_SCRIPT, "gdbport='" + free.getLocalPort() + "'\nbrkfun=readline\n");
    }
  }

  private static ServerSocket listen() throws IOException {
    return new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
  }

  private void program(String name, String answer) throws IOException {
    Path file = Files.writeString(bin.resolve(name), "#!/bin/sh\necho '" + answer + "'\n");
    assertTrue(file.toFile().setExecutable(true));
  }

  private void append(String name, String text) throws IOException {
    Files.createDirectories(lab.resolve(name).getParent());
    Files.writeString(
        lab.resolve(name), text, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
  }

  private List<Finding> problems() throws SetupException {
    return Doctor.examine(lab, environment).stream().filter(Finding::isProblem).toList();
  }

  private void assertOnlyProblem(String fact, String cure) throws SetupException {
    List<Finding> problems = problems();
    assertEquals(1, problems.size(), problems.toString());
    Finding only = problems.get(0);
    assertTrue(only.fact().contains(fact) && only.cure().contains(cure), only.toString());
  }

  @Test
  void aHealthyLabHasNoProblem() throws IOException, SetupException {
    append(Lab.GRADE_SCRIPT, "# qemuopts=\"-hda $osimg\"\nqemu=\"$(make_print qemu)\"\n");
    append("Makefile", "#QEMU := /old/qemu\r\n");
    assertEquals(List.of(), problems());
  }

  @Test
  void findsNoCrossCompiler() throws IOException, SetupException {
    Files.delete(bin.resolve(GCC));
    assertOnlyProblem(GCC, "apt install gcc-riscv64-unknown-elf");
  }

  @Test
  void offersGdbMultiarchWhereGradingNeedsGdb() throws IOException, SetupException {
    Files.move(bin.resolve(GDB), bin.resolve("gdb-multiarch"));
    assertOnlyProblem(GDB, "ln -s " + bin.resolve("gdb-multiarch"));
    append(Lab.GRADE_SCRIPT, "brkfun=\n");
    assertEquals(List.of(), problems());
  }

  @Test
  void findsAnotherQemuFirstOnPath() throws IOException, SetupException {
    program(QEMU, "QEMU emulator version 8.2.2");
    assertOnlyProblem("8.2.2", "export PATH=");
  }

  @Test
  void findsAQemuFixedInTheMakefile() throws IOException, SetupException {
    append("Makefile", "QEMU := /opt/old/" + QEMU + "\r\n");
    assertOnlyProblem("Makefile sets QEMU to /opt/old/", "make grade QEMU=");
  }

  @Test
  void findsAQemuSetInTheEnvironment() throws SetupException {
    environment.put("QEMU", "/opt/qemu");
    assertOnlyProblem("environment", "unset QEMU");
  }

  @Test
  void findsAQemuFixedInTheScript() throws IOException, SetupException {
    append(Lab.GRADE_SCRIPT, "qemu=\"/opt/qemu\"\n");
    assertOnlyProblem("sets qemu to /opt/qemu", "qemu=" + QEMU);
  }

  @Test
  void findsWindowsLineEndings() throws IOException, SetupException {
    append(Lab.GRADE_SCRIPT, "pts=5\r\n");
    assertOnlyProblem("line endings", "s/\\r$//");
  }

  @Test
  void findsOptionsFromTheX86Labs() throws IOException, SetupException {
    append(Lab.GRADE_SCRIPT, "qemuopts=\"-hda $osimg\"\n");
    assertOnlyProblem("-hda", "-device loader");
  }

  @Test
  void findsABusyPort() throws IOException, SetupException {
    try (ServerSocket busy = listen()) {
      append(Lab.GRADE_SCRIPT, "gdbport=" + busy.getLocalPort() + "\n");
      assertOnlyProblem("port " + busy.getLocalPort() + " is in use", "quit it");
    }
  }

  @Test
  void findsAGlobalThatOnlyOldCompilersLink() throws IOException, SetupException {
    String harmless = "static int own;\nextern int shared;\nstruct Page;\n/*\nint old;\n*/\n";
    append("kern/mm/a.c", harmless + "area_t area;\n");
    append("kern/mm/b.c", harmless);
    assertEquals(List.of(), problems());
    append("kern/mm/b.c", "area_t area, *current;\n");
    assertOnlyProblem("kern/mm/a.c and kern/mm/b.c both define area", "-fcommon");
    program(GCC, "8.3.0");
    assertEquals(List.of(), problems());
  }

  @Test
  void xv6MayUseAnyOfItsCompilers() throws IOException, SetupException {
    append("Makefile", "#TOOLPREFIX =\nCC = $(TOOLPREFIX)gcc\n");
    Files.move(bin.resolve(GCC), bin.resolve("riscv64-linux-gnu-gcc"));
    assertEquals(List.of(), problems());
  }

  @Test
  void theLabsTextCannotControlTheTerminal() throws IOException, SetupException {
    append("Makefile", "QEMU := a\033[2Jb\n");
    assertFalse(problems().get(0).toString().contains("\033"));
  }

  @Test
  void aFolderWithNoMakefileIsBadInput() {
    SetupException e = assertThrows(SetupException.class, () -> Doctor.examine(bin, environment));
    assertTrue(e.getMessage().contains("has no Makefile"), e.getMessage());
  }
}
