package emu.internal.loader.dwarf;

import org.jspecify.annotations.Nullable;

/** Steps from a frame to its caller's. It scans in place, so the first step is cheap too. */
final class Unwinder {
  private Unwinder() {}

  static @Nullable CallFrame callerOf(Sections sections, CallFrame frame, CallFrame.Memory memory) {
    CallFrame caller = step(sections, false, frame, memory);
    return caller != null ? caller : step(sections, true, frame, memory);
  }

  private static @Nullable CallFrame step(
      Sections sections, boolean eh, CallFrame frame, CallFrame.Memory memory) {
    sections.beginQuestion();
    long address = frame.lookupAddress();
    Cursor section = sections.open(eh ? ".eh_frame" : ".debug_frame", 0);
    CommonEntry common = null;
    try {
      while (section.hasMore()) {
        Cursor in = section.takeRecord();
        long commonPosition = in.hasMore() ? commonPosition(in, eh) : -1;
        if (commonPosition < 0) {
          continue;
        } else if (common == null || common.position != commonPosition) {
          common = new CommonEntry(section, commonPosition);
        }
        long start = common.readAddress(in);
        if (Ranges.contains(start, start + common.readLength(in), address)) {
          in.skip(common.augmented ? in.uleb() : 0);
          FrameRules rules = FrameProgram.rulesAt(common, in, start, address);
          return rules.apply(frame, common.returnRegister, memory);
        }
      }
      return null;
    } catch (MalformedException e) {
      return null;
    }
  }

  /** Where the CIE of a record is; negative if the record is itself one. */
  private static long commonPosition(Cursor in, boolean eh) {
    int here = in.position();
    long id = in.signed(in.offsetBytes());
    if (eh) {
      return id == 0 ? -1 : here - id;
    }
    return id;
  }
}
