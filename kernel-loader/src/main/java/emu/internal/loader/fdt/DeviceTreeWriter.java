package emu.internal.loader.fdt;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;

/**
 * Writes a flattened device tree, version 17 (Devicetree Specification, chapter 5).
 *
 * <p>Begin with the root, {@code beginNode("")}. A node's properties come before its children.
 */
public final class DeviceTreeWriter {
  private static final int MAGIC = 0xd00dfeed;
  private static final int VERSION = 17;
  private static final int LAST_COMPATIBLE_VERSION = 16;
  private static final int HEADER_BYTES = 40;

  /** The list of reserved memory holds only its terminator. */
  private static final int RESERVATION_BYTES = 16;

  private static final int BEGIN_NODE = 1;
  private static final int END_NODE = 2;
  private static final int PROPERTY = 3;
  private static final int END = 9;

  private final ByteArrayOutputStream structure = new ByteArrayOutputStream(4096);
  private final ByteArrayOutputStream names = new ByteArrayOutputStream();
  private final Map<String, Integer> nameOffsets = new HashMap<>();
  private int depth;
  private boolean propertyAllowed;

  /** Starts an empty tree. */
  public DeviceTreeWriter() {}

  /** Opens a node, such as {@code memory@80000000}. */
  public DeviceTreeWriter beginNode(String name) {
    check(depth > 0 || (name.isEmpty() && structure.size() == 0), "the one root is named \"\"");
    putInt(structure, BEGIN_NODE);
    putString(structure, name);
    align();
    depth++;
    propertyAllowed = true;
    return this;
  }

  /** Closes the innermost node. */
  public DeviceTreeWriter endNode() {
    check(depth > 0, "no node is open");
    putInt(structure, END_NODE);
    depth--;
    propertyAllowed = false;
    return this;
  }

  /** Adds a property with no value. */
  public DeviceTreeWriter flag(String name) {
    beginProperty(name, 0);
    return this;
  }

  /** Adds a string or a list of strings. */
  public DeviceTreeWriter strings(String name, String... values) {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    for (String value : values) {
      putString(text, value);
    }
    beginProperty(name, text.size());
    structure.writeBytes(text.toByteArray());
    align();
    return this;
  }

  /** Adds 32-bit cells. */
  public DeviceTreeWriter cells(String name, int... values) {
    beginProperty(name, values.length * Integer.BYTES);
    for (int value : values) {
      putInt(structure, value);
    }
    return this;
  }

  /** Adds 64-bit values, as two cells each. */
  public DeviceTreeWriter longs(String name, long... values) {
    beginProperty(name, values.length * Long.BYTES);
    for (long value : values) {
      putInt(structure, (int) (value >>> 32));
      putInt(structure, (int) value);
    }
    return this;
  }

  /** The blob. Every node, the root too, must have been closed. */
  public byte[] finish() {
    check(depth == 0 && structure.size() > 0, "the root must be opened and closed");
    int structureOffset = HEADER_BYTES + RESERVATION_BYTES;
    int structureBytes = structure.size() + Integer.BYTES;
    int namesOffset = structureOffset + structureBytes;
    ByteArrayOutputStream blob = new ByteArrayOutputStream(namesOffset + names.size());
    putInt(blob, MAGIC);
    putInt(blob, namesOffset + names.size());
    putInt(blob, structureOffset);
    putInt(blob, namesOffset);
    putInt(blob, HEADER_BYTES);
    putInt(blob, VERSION);
    putInt(blob, LAST_COMPATIBLE_VERSION);
    putInt(blob, 0); // The boot hart.
    putInt(blob, names.size());
    putInt(blob, structureBytes);
    blob.writeBytes(new byte[RESERVATION_BYTES]);
    blob.writeBytes(structure.toByteArray());
    putInt(blob, END);
    blob.writeBytes(names.toByteArray());
    return blob.toByteArray();
  }

  private void beginProperty(String name, int length) {
    check(propertyAllowed, "a property belongs in a node, before its children");
    Integer offset = nameOffsets.get(name);
    if (offset == null) {
      offset = names.size();
      nameOffsets.put(name, offset);
      putString(names, name);
    }
    putInt(structure, PROPERTY);
    putInt(structure, length);
    putInt(structure, offset);
  }

  private void align() {
    structure.writeBytes(new byte[-structure.size() & 3]);
  }

  private static void putInt(ByteArrayOutputStream out, int value) {
    out.writeBytes(
        new byte[] {(byte) (value >> 24), (byte) (value >> 16), (byte) (value >> 8), (byte) value});
  }

  private static void putString(ByteArrayOutputStream out, String text) {
    out.writeBytes(text.getBytes(StandardCharsets.UTF_8));
    out.write(0);
  }

  private static void check(boolean condition, String rule) {
    if (!condition) {
      throw new IllegalStateException(rule);
    }
  }
}
