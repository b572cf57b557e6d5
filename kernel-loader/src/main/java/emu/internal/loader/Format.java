package emu.internal.loader;

import org.jspecify.annotations.Nullable;

/** What a file is, judged by its first bytes. */
enum Format {
  ELF,
  GZIP,
  BZIP2,
  XZ,
  ZIP,
  TAR,
  /** Known not to be a kernel; {@link #objection} says why. */
  FOREIGN,
  /** Anything else, since a raw image has no signature. */
  RAW;

  /** How many bytes recognition looks at. */
  static final int HEAD_BYTES = 512;

  static Format of(byte[] head) {
    if (has(head, 0, "\177ELF")) {
      return ELF;
    } else if (has(head, 257, "ustar\0") || has(head, 257, "ustar  \0")) {
      return TAR;
    } else if (has(head, 0, "\037\213\010")) {
      return GZIP;
    } else if (has(head, 0, "BZh") && (has(head, 4, "1AY&SY") || has(head, 4, "\027rE8P"))) {
      return BZIP2;
    } else if (has(head, 0, "\3757zXZ\0")) {
      return XZ;
    } else if (has(head, 0, "PK\3\4") || has(head, 0, "PK\5\6") || has(head, 0, "PK\7\10")) {
      return ZIP;
    }
    return objection(head) == null ? RAW : FOREIGN;
  }

  boolean isCompressed() {
    return this == GZIP || this == BZIP2 || this == XZ;
  }

  boolean isArchive() {
    return this == ZIP || this == TAR;
  }

  /** Why a file in none of our formats is not a raw image either; null if it may be one. */
  static @Nullable String objection(byte[] head) {
    String cure = "; give the built kernel, such as bin/ucore.img or bin/kernel";
    String repack = ", which emu does not read; unpack it, or pack it as zip or tar.gz";
    if (head.length == 0) {
      return "the file is empty; build the kernel again";
    } else if (isLfsPointer(head)) {
      return "this is a Git LFS pointer, not the file itself; fetch that with `git lfs pull`";
    } else if (has(head, 0, "Rar!\032\007")) {
      return "this is a RAR archive" + repack;
    } else if (has(head, 0, "7z\274\257\047\034")) {
      return "this is a 7z archive" + repack;
    } else if (has(head, 0, "\050\265\057\375")) {
      return "this is compressed with zstd" + repack;
    } else if (has(head, 0, "%PDF-")) {
      return "this is a PDF document, not a kernel" + cure;
    } else if (has(head, 0, "\211PNG") || has(head, 0, "\377\330\377")) {
      return "this is a picture, not a kernel" + cure;
    } else if (has(head, 0, "!<arch>\n")) {
      return "this is a library or a Debian package, not a kernel" + cure;
    } else if (has(head, 0, "\317\372\355\376") || has(head, 0x4e, "This program cannot")) {
      return "this is a Windows or macOS program, not a RISC-V kernel" + cure;
    } else if (has(head, 510, "\125\252") && !startsLikeCode(head)) {
      return "this is an x86 boot disk, not a RISC-V kernel; build the riscv64 version";
    }
    return isText(head) ? "this is a text file, not a kernel" + cure : null;
  }

  static boolean isLfsPointer(byte[] head) {
    return has(head, 0, "version https://git-lfs.");
  }

  /** Whether the first instruction is one that start-up code could begin with. */
  static boolean startsLikeCode(byte[] head) {
    if (head.length < 2) {
      return false;
    }
    int funct3 = head[1] >> 5 & 7;
    return switch (head[0] & 3) {
      case 0 -> false; // Compressed loads and stores, and zeroes.
      case 1 -> funct3 == 0 || funct3 == 2 || funct3 == 3 || funct3 == 5; // addi, li, lui, j
      case 2 -> funct3 == 4; // mv
      default ->
          switch (head[0] & 0x7f) {
            // fence, addi, auipc, addiw, add, lui, a branch, jal, a CSR access
            case 0x0f, 0x13, 0x17, 0x1b, 0x33, 0x37, 0x63, 0x6f, 0x73 -> true;
            default -> false;
          };
    };
  }

  /** Machine code soon has a control byte. Text in ASCII, UTF-8 or GBK has none. */
  private static boolean isText(byte[] head) {
    int ascii = 0;
    for (byte b : head) {
      if (b >= 0 && b < ' ' && (b < '\t' || b > '\r') && b != 033) {
        return has(head, 0, "\377\376") || has(head, 0, "\376\377"); // UTF-16
      }
      ascii += b >= 0 ? 1 : 0;
    }
    return ascii == head.length || (ascii > 0 && head.length > 8);
  }

  private static boolean has(byte[] head, int offset, String signature) {
    if (head.length < offset + signature.length()) {
      return false;
    }
    for (int i = 0; i < signature.length(); i++) {
      if (head[offset + i] != (byte) signature.charAt(i)) {
        return false;
      }
    }
    return true;
  }
}
