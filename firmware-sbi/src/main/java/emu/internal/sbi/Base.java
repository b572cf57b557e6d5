package emu.internal.sbi;

/** The Base extension: versions, and probing for the others. */
final class Base implements Extension {
  private static final long SPECIFICATION_VERSION = 2 << 24;

  /**
   * No id is registered for this firmware; this one, "emu" in ASCII, is far from those that are.
   */
  private static final long IMPLEMENTATION_ID = 0x656d75;

  private static final long IMPLEMENTATION_VERSION = 1;
  private static final int LAST_FUNCTION = 6;

  @Override
  public long serve(Call call) {
    if (call.function() < 0 || call.function() > LAST_FUNCTION) {
      return NOT_SUPPORTED;
    }
    long probed = call.argument(0);
    return call.succeed(
        switch ((int) call.function()) {
          case 0 -> SPECIFICATION_VERSION;
          case 1 -> IMPLEMENTATION_ID;
          case 2 -> IMPLEMENTATION_VERSION;
          case 3 -> Legacy.has(probed) || Sbi.extension(probed) != null ? 1 : 0;
          // mvendorid, marchid and mimpid.
          default -> 0;
        });
  }
}
