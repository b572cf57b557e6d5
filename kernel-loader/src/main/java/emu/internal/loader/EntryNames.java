package emu.internal.loader;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes the names in an archive readable and safe. */
final class EntryNames {
  private EntryNames() {}

  /** Archives rarely say how names are encoded; Chinese Windows writes GBK, part of GB18030. */
  static String decode(byte[] raw) {
    String name = decodeStrictly(raw, StandardCharsets.UTF_8);
    if (name == null && hasHighPair(raw) && Charset.isSupported("GB18030")) {
      name = decodeStrictly(raw, Charset.forName("GB18030"));
    }
    return name != null ? name : new String(raw, StandardCharsets.ISO_8859_1);
  }

  /** A relative path with forward slashes, which cannot lead out of the folder that it is in. */
  static String normalize(String name) {
    List<String> parts = new ArrayList<>();
    for (String part : Input.printable(name).replace('\\', '/').split("/", -1)) {
      boolean drive = parts.isEmpty() && part.length() == 2 && part.endsWith(":");
      if (!part.isEmpty() && !part.equals(".") && !part.equals("..") && !drive) {
        parts.add(part);
      }
    }
    return String.join("/", parts);
  }

  /** Whether a normalized name is the top folder, or one of the files that macOS adds. */
  static boolean isLitter(String name) {
    String base = baseName(name);
    return name.isEmpty()
        || ("/" + name + "/").contains("/__MACOSX/")
        || base.startsWith("._")
        || base.equals(".DS_Store");
  }

  static String baseName(String name) {
    return name.substring(name.lastIndexOf('/') + 1);
  }

  /** The folder with its final slash; empty at the top. */
  static String folder(String name) {
    return name.substring(0, name.lastIndexOf('/') + 1);
  }

  /** Tells Chinese from Latin-1, whose accented letters mostly stand alone. */
  private static boolean hasHighPair(byte[] raw) {
    for (int i = 1; i < raw.length; i++) {
      if (raw[i - 1] < 0 && raw[i] < 0) {
        return true;
      }
    }
    return false;
  }

  private static @Nullable String decodeStrictly(byte[] raw, Charset charset) {
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(raw)).toString();
    } catch (CharacterCodingException e) {
      return null;
    }
  }
}
