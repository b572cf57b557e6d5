package emu.internal.grader.alloc.model;

/** So many pages or bytes, from a start. */
public record Span(long start, long length) {
  public long end() {
    return start + length;
  }

  public boolean contains(long first, long count) {
    return first >= start && first <= end() - count;
  }
}
