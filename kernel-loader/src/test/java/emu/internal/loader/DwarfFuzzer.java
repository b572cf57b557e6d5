package emu.internal.loader;

import static emu.internal.loader.Samples.HIGH_ADDRESS;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.loader.dwarf.CallFrame;
import emu.internal.loader.dwarf.DebugInfo;
import emu.internal.loader.dwarf.SourceFrame;
import emu.internal.loader.dwarf.Type;
import java.io.IOException;
import java.util.List;
import java.util.OptionalLong;

/** Any debug data answers every question, if only with "unknown". */
public final class DwarfFuzzer {
  private DwarfFuzzer() {}

  public static List<byte[]> seeds() throws IOException {
    return List.of(
        Samples.compactKernel("-gdwarf-2", "-gstrict-dwarf"),
        Samples.compactKernel("-gdwarf-4", "-ffunction-sections", "-fasynchronous-unwind-tables"),
        Samples.compactKernel("-gdwarf-5", "-ffunction-sections"),
        Samples.compactKernel("-gdwarf-5", "-gdwarf64"),
        Samples.compactKernel("-gz"));
  }

  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    DebugInfo debug;
    try {
      debug = Samples.load(bytes).debugInfo();
    } catch (BadImageException | Refusal e) {
      return;
    }
    for (long address = HIGH_ADDRESS; address < HIGH_ADDRESS + 400; address += 26) {
      List<SourceFrame> frames = debug.framesAt(address);
      assertTrue(frames.isEmpty() || !frames.get(frames.size() - 1).inlined());
      CallFrame frame = new CallFrame(address, new long[32]);
      for (int step = 0; step < 3 && frame != null; step++) {
        frame = debug.callerOf(frame, at -> OptionalLong.of(HIGH_ADDRESS + (at & 0xfe)));
      }
    }
    explore(debug.struct("Page"), 2);
    explore(debug.variable("manager"), 3);
    explore(debug.variable("handle"), 1);
    explore(debug.function("print"), 1);
    explore(debug.functionAt(HIGH_ADDRESS), 1);
  }

  private static void explore(Type type, int depth) {
    if (type != null && depth >= 0) {
      assertTrue(type.size() >= 0);
      type.isVariadic();
      explore(type.target(), depth - 1);
      type.members().stream().limit(8).forEach(member -> explore(member.type(), depth - 1));
      type.parameters().stream().limit(2).forEach(parameter -> explore(parameter, depth - 1));
    }
  }
}
