package emu.internal.loader;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Picks the kernel out of an archive, among sources, object files, user programs and disks. */
final class HandIn {
  private static final int NAMES_LISTED = 20;

  /** Documents and jars are zips too, so only these names are opened. */
  private static final Pattern PACKED = Pattern.compile(".*\\.(zip|tar|t?gz|t?bz2?|t?xz)");

  private static final Pattern IMAGE =
      Pattern.compile("(.*\\.(img|bin)|image|kernel)(\\.(gz|bz2|xz))?");

  private final String archiveName;
  private final LoadRequest request;
  private final Unpacker unpacker;
  private final @Nullable String member;

  /** By path, so that a later entry replaces an earlier one, as it would on unpacking. */
  private final Map<String, Candidate> candidates = new LinkedHashMap<>();

  /** Why a file that is named like a kernel is none. */
  private @Nullable String nearMiss;

  private static final class Candidate {
    final String path;
    final Format format;
    final byte[] bytes;

    Candidate(String path, Format format, byte[] bytes) {
      this.path = path;
      this.format = format;
      this.bytes = bytes;
    }

    boolean isElf() {
      return format == Format.ELF;
    }
  }

  HandIn(String archiveName, LoadRequest request, Unpacker unpacker) {
    this.archiveName = archiveName;
    this.request = request;
    this.unpacker = unpacker;
    String named = request.member();
    this.member = named == null ? null : EntryNames.normalize(named);
  }

  KernelImage load(Input archive) throws IOException, BadImageException {
    scan(archive, "");
    List<Candidate> kernels = member == null ? guessKernels() : namedKernels(member);
    if (kernels.size() > 1) {
      throw new BadImageException(
          archiveName,
          "it holds "
              + kernels.size()
              + " kernels: "
              + list(kernels)
              + "; pick one with --member NAME");
    } else if (kernels.isEmpty()) {
      throw new BadImageException(archiveName, whyNone());
    }
    Candidate kernel = kernels.get(0);
    KernelImage image = place(kernel);
    if (!kernel.isElf()) {
      for (Candidate elf : elvesBeside(kernel)) {
        if (adopt(image, elf)) {
          break;
        }
      }
    }
    return image;
  }

  private void scan(Input archive, String prefix) throws IOException, BadImageException {
    unpacker.walk(
        archive,
        (entry, contents) -> {
          String path = prefix + entry.name();
          if (entry.kind() != Archives.Kind.FILE || ("/" + path).contains("/.git/")) {
            return;
          }
          Input input = new Input(archiveName + "/" + path, contents, null);
          if (isNamed(path) || matches(PACKED, path) || matches(IMAGE, path)) {
            unpacker.decompress(input, plain -> consider(path, plain));
          } else if (!input.format.isArchive()) {
            consider(path, input);
          }
        });
  }

  /** Keeps a file that may be needed, and says whether it did. */
  private boolean consider(String path, Input input) throws IOException, BadImageException {
    if (input.format.isArchive()) {
      scan(input, path + "/");
      return false;
    } else if (isNamed(path)) {
      ImageLoader.checkHead(input);
    } else if (!looksLikeKernel(path, input) || !mayBeNeeded(path, input)) {
      return false;
    }
    candidates.put(path, new Candidate(path, input.format, unpacker.keep(input)));
    return true;
  }

  private boolean looksLikeKernel(String path, Input input) {
    String objection =
        input.format == Format.ELF ? ElfFile.objection(input.head) : Format.objection(input.head);
    if (objection != null) {
      if (nearMiss == null && matches(IMAGE, path)) {
        nearMiss = path + ": " + objection;
      }
      return false;
    }
    // User programs are linked below RAM; kernels in it, or in the top half of the address space.
    return input.format == Format.ELF
        ? Long.compareUnsigned(ElfFile.entryOf(input.head), request.ramBase()) >= 0
        : input.format == Format.RAW && Format.startsLikeCode(input.head);
  }

  /** With a member named, only it and its symbols are; without, any file that may be a kernel. */
  private boolean mayBeNeeded(String path, Input input) {
    if (member == null) {
      // Videos and the like can pass for code, so a raw image has a fitting extension or none.
      return input.format == Format.ELF
          || matches(IMAGE, path)
          || !EntryNames.baseName(path).contains(".");
    }
    return isInNamedFolder(path)
        || (input.format == Format.ELF
            && ("/" + EntryNames.folder(path)).endsWith("/" + EntryNames.folder(member)));
  }

  private boolean isNamed(String path) {
    return member != null && ("/" + path).endsWith("/" + member);
  }

  private boolean isInNamedFolder(String path) {
    return member != null && ("/" + path).contains("/" + member + "/");
  }

  private List<Candidate> namedKernels(String name) {
    Candidate exact = candidates.get(name);
    if (exact != null) {
      return List.of(exact);
    }
    List<Candidate> named = candidates.values().stream().filter(c -> isNamed(c.path)).toList();
    return named.isEmpty() ? guessKernels() : named;
  }

  /** The likely kernels. A raw image and the ELF that it was made from count as one. */
  private List<Candidate> guessKernels() {
    List<Candidate> all =
        candidates.values().stream()
            .filter(c -> member == null || isInNamedFolder(c.path))
            .toList();
    List<Candidate> kernels = new ArrayList<>(all);
    kernels.removeIf(c -> !c.isElf() && !matches(IMAGE, c.path));
    if (kernels.isEmpty()) {
      return all;
    }
    // Pairing compares each image with each ELF, and a long list is refused whatever comes of it.
    if (kernels.size() <= 4 * NAMES_LISTED) {
      for (Candidate raw : List.copyOf(kernels)) {
        if (!raw.isElf()) {
          KernelImage image = new KernelImage(raw.path, raw.bytes, request, null);
          kernels.removeIf(elf -> elf.isElf() && adopt(image, elf));
        }
      }
    }
    return kernels;
  }

  /** The ELF files, those in the image's own folder first. */
  private List<Candidate> elvesBeside(Candidate raw) {
    List<Candidate> elves = new ArrayList<>();
    for (Candidate other : candidates.values()) {
      if (other.isElf()) {
        boolean beside = EntryNames.folder(other.path).equals(EntryNames.folder(raw.path));
        elves.add(beside ? 0 : elves.size(), other);
      }
    }
    return elves;
  }

  private static boolean adopt(KernelImage image, Candidate candidate) {
    try {
      ElfFile elf = new ElfFile(candidate.path, candidate.bytes);
      return image.adoptSymbols(elf, false);
    } catch (BadImageException e) {
      return false;
    }
  }

  private KernelImage place(Candidate kernel) throws BadImageException {
    String name = archiveName + "/" + kernel.path;
    return ImageLoader.place(name, kernel.bytes, kernel.format, request, false);
  }

  private String whyNone() {
    if (member != null) {
      return "it holds no kernel named " + member + "; leave out --member to see what it holds";
    }
    return nearMiss != null
        ? "it holds no kernel that can run. " + nearMiss
        : "it holds no built RISC-V kernel; run make and pack the result too, or name the kernel"
            + " with --member NAME";
  }

  private static String list(List<Candidate> kernels) {
    List<String> paths = kernels.stream().map(c -> c.path).sorted().limit(NAMES_LISTED).toList();
    return String.join(", ", paths) + (kernels.size() > NAMES_LISTED ? " and more" : "");
  }

  private static boolean matches(Pattern pattern, String path) {
    return pattern.matcher(EntryNames.baseName(path).toLowerCase(Locale.ROOT)).matches();
  }
}
