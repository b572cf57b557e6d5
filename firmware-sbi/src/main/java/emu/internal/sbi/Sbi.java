package emu.internal.sbi;

import emu.internal.core.Firmware;
import emu.internal.core.Hart;
import emu.internal.core.isa.Registers;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** The built-in firmware: SBI 2.0, served in Java. It prints nothing of its own. */
public final class Sbi implements Firmware {
  // An extension's id is its name in ASCII.
  private static final int BASE = 0x10;
  private static final int TIME = 0x54494d45;
  private static final int IPI = 0x735049;
  private static final int RFENCE = 0x52464e43;
  private static final int HSM = 0x48534d;
  private static final int SRST = 0x53525354;
  private static final int DBCN = 0x4442434e;

  private final SbiPlatform platform;

  public Sbi(SbiPlatform platform) {
    this.platform = platform;
  }

  @Override
  public void call(Hart hart) {
    long[] x = hart.registers;
    long id = x[Registers.A7];
    Call call = new Call(hart, platform);
    if (Legacy.has(id)) {
      // Only a0 may change: ucore's wrapper declares no other register clobbered.
      x[Registers.A0] = Legacy.serve((int) id, call);
      return;
    }
    Extension extension = extension(id);
    long error = extension == null ? Extension.NOT_SUPPORTED : extension.serve(call);
    if (!call.neverReturns) {
      x[Registers.A0] = error;
      x[Registers.A1] = call.value;
    }
  }

  static @Nullable Extension extension(long id) {
    return switch (id == (int) id ? (int) id : -1) {
      case BASE -> new Base();
      case TIME -> new Timer();
      case IPI -> new Ipi();
      case RFENCE -> new RemoteFence();
      case HSM -> new HartStates();
      case SRST -> new SystemReset();
      case DBCN -> new DebugConsole();
      default -> null;
    };
  }

  /** A name for the call with these values in a7 and a6, for traces. */
  public static String describe(long id, long function) {
    if (Legacy.has(id)) {
      return Legacy.name((int) id);
    }
    if (extension(id) == null) {
      return "unknown extension 0x" + Long.toHexString(id);
    }
    byte[] name = {(byte) (id >> 24), (byte) (id >> 16), (byte) (id >> 8), (byte) id};
    String ascii = new String(name, StandardCharsets.US_ASCII).trim();
    return (id == BASE ? "BASE" : ascii) + " function " + function;
  }
}
