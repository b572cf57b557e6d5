package emu.internal.grader.alloc.guest;

import emu.internal.grader.alloc.model.Api;
import emu.internal.loader.KernelImage;
import emu.internal.loader.Symbol;
import emu.internal.loader.dwarf.Type;
import emu.internal.machine.SetupException;
import java.util.List;

/** The two functions of an object allocator. */
public record ObjectFunctions(Api api, long alloc, long free) {
  /** Finds them, and checks their prototypes where the kernel has DWARF. */
  public static ObjectFunctions find(
      KernelImage kernel, String allocName, String freeName, boolean freeTakesSize)
      throws SetupException {
    long alloc = address(kernel, allocName);
    long free = address(kernel, freeName);
    boolean allocTakesSize = true;
    Type allocType = kernel.debugInfo().function(allocName);
    if (allocType != null && allocType.target().kind() != Type.Kind.UNKNOWN) {
      List<Type> parameters = allocType.parameters();
      allocTakesSize = !parameters.isEmpty();
      if (allocType.target().kind() == Type.Kind.VOID
          || allocType.target().target().name().equals("Page")
          || (allocTakesSize && parameters.get(0).kind() != Type.Kind.INTEGER)) {
        throw wrongShape(allocName, "takes a size in bytes and returns the object");
      }
    }
    Type freeType = kernel.debugInfo().function(freeName);
    List<Type> parameters = freeType == null ? List.of() : freeType.parameters();
    if (parameters.size() > 1 && parameters.get(1).kind() != Type.Kind.INTEGER) {
      throw wrongShape(freeName, "takes the object, and perhaps its size");
    }
    boolean sized = freeTakesSize || parameters.size() > 1;
    return new ObjectFunctions(
        new Api(false, allocName, freeName, allocTakesSize, sized), alloc, free);
  }

  private static SetupException wrongShape(String name, String shape) {
    return new SetupException(
        "cannot call " + name + "; name a function that " + shape + ", or write such a wrapper");
  }

  /** Where a function is. The message of a failure says how to keep one that was dropped. */
  public static long address(KernelImage kernel, String name) throws SetupException {
    Symbol symbol = kernel.symbols().find(name);
    if (symbol != null && symbol.function()) {
      return symbol.address();
    }
    String cure =
        "make sure that it is not static, and add `-u " + name + "` to LDFLAGS in the Makefile";
    throw new SetupException(
        kernel.debugInfo().function(name) != null
            ? name + " was inlined, or dropped by the linker as unused; to keep it, " + cure
            : "the kernel has no function " + name + "; if the linker dropped it, " + cure);
  }
}
