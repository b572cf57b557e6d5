package emu.internal.loader.dwarf;

import java.nio.charset.StandardCharsets;

/** Reads little-endian values from part of a section. Positions count from the section's start. */
final class Cursor {
  private static final int LONGEST_STRING = 4096;

  private final Sections sections;
  private final DebugSection section;
  private final byte[] bytes;
  private final int base;
  private final int end;
  private int position;

  /** The width of section offsets: 4, or 8 in the 64-bit format (7.4). */
  private int offsetBytes = 4;

  Cursor(Sections sections, DebugSection section, int end) {
    this.sections = sections;
    this.section = section;
    this.bytes = section.bytes();
    this.base = section.offset();
    this.end = end;
  }

  int position() {
    return position;
  }

  int end() {
    return end;
  }

  int offsetBytes() {
    return offsetBytes;
  }

  /** The link address of the next byte. */
  long address() {
    return section.address() + position;
  }

  boolean hasMore() {
    return position < end;
  }

  Cursor seek(long target) {
    if (target < 0 || target > end) {
      throw new MalformedException("offset outside its section");
    }
    position = (int) target;
    return this;
  }

  /** A second cursor over the same bytes. */
  Cursor at(long target) {
    Cursor copy = new Cursor(sections, section, end).seek(target);
    copy.offsetBytes = offsetBytes;
    return copy;
  }

  void skip(long count) {
    seek(count < 0 ? -1 : position + count);
  }

  /** Steps over {@code length} bytes, and gives a cursor that is confined to them. */
  Cursor take(long length) {
    int start = position;
    skip(length);
    Cursor part = new Cursor(sections, section, position).seek(start);
    part.offsetBytes = offsetBytes;
    return part;
  }

  /** Takes a record that starts with its own length (7.2.2). */
  Cursor takeRecord() {
    long length = unsigned(4);
    boolean wide = length == 0xffffffffL;
    Cursor record = take(wide ? unsigned(8) : length);
    record.offsetBytes = wide ? 8 : 4;
    return record;
  }

  int u8() {
    if (position >= end) {
      throw new MalformedException("read past the end");
    }
    sections.spend(1);
    return bytes[base + position++] & 0xff;
  }

  long unsigned(int width) {
    long value = 0;
    for (int i = 0; i < width; i++) {
      value |= (long) u8() << (8 * i);
    }
    return value;
  }

  long signed(int width) {
    int spare = 64 - 8 * width;
    return (unsigned(width) << spare) >> spare;
  }

  long offset() {
    return unsigned(offsetBytes);
  }

  long uleb() {
    return leb(false);
  }

  long sleb() {
    return leb(true);
  }

  /** Seven bits a byte, lowest first, for as long as the top bit is set (7.6). */
  private long leb(boolean signed) {
    long value = 0;
    int shift = 0;
    int next;
    do {
      next = u8();
      if (shift < 64) {
        value |= (long) (next & 0x7f) << shift;
        shift += 7;
      }
    } while (next >= 0x80);
    return signed && shift < 64 && (next & 0x40) != 0 ? value | (-1L << shift) : value;
  }

  /** Steps over a string and its terminator, and gives its length. */
  int skipString() {
    int length = 0;
    while (u8() != 0) {
      length++;
    }
    return length;
  }

  /** A string, with control characters replaced, since it may reach a terminal. */
  String string() {
    int start = base + position;
    int length = Math.min(skipString(), LONGEST_STRING);
    char[] text = new String(bytes, start, length, StandardCharsets.UTF_8).toCharArray();
    for (int i = 0; i < text.length; i++) {
      text[i] = Character.isISOControl(text[i]) ? '?' : text[i];
    }
    return new String(text);
  }
}
