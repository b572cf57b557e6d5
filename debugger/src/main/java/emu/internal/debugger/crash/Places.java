package emu.internal.debugger.crash;

import emu.internal.loader.KernelImage;
import emu.internal.loader.Symbol;
import emu.internal.loader.dwarf.SourceFrame;
import emu.internal.loader.dwarf.SourceLine;
import emu.internal.machine.Machine;
import emu.internal.mmu.Privilege;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Names addresses by the kernel's symbols and lines. Code that runs at its load address, before
 * paging is on, is named too. User code never is: its addresses mean nothing in the kernel's table.
 */
public final class Places {
  private final @Nullable KernelImage kernel;

  public Places(Machine machine) {
    kernel = machine.kernel();
  }

  public static String hex(long value) {
    return "0x" + Long.toHexString(value);
  }

  public boolean hasSymbols() {
    return kernel != null && !kernel.symbols().isEmpty();
  }

  public @Nullable Symbol find(String name) {
    return kernel == null ? null : kernel.symbols().find(name);
  }

  /** The address as the ELF knows it. */
  public long linked(long address) {
    if (kernel == null || kernel.virtualOffset() == 0 || kernel.symbols().at(address) != null) {
      return address;
    }
    long high = address + kernel.virtualOffset();
    return kernel.symbols().at(high) != null ? high : address;
  }

  public @Nullable Symbol symbolAt(long address) {
    return kernel == null ? null : kernel.symbols().at(linked(address));
  }

  public @Nullable Symbol functionAt(long address) {
    Symbol symbol = symbolAt(address);
    return symbol != null && symbol.function() ? symbol : null;
  }

  /** {@code kern_init+0x1c}, or the bare address. */
  public String name(long address, int privilege) {
    return kernel == null || privilege == Privilege.USER
        ? hex(address)
        : printable(kernel.symbols().describe(linked(address)));
  }

  /** {@code 0x8020001c (kern_init+0x1c)}, or the bare address. */
  public String address(long address, int privilege) {
    String name = name(address, privilege);
    return name.startsWith("0x") ? name : hex(address) + " (" + name + ")";
  }

  /**
   * The functions active at a kernel address, as {@code alloc_pages (kern/mm/pmm.c:31)}: those that
   * were inlined, and last the real one. Empty without symbols.
   */
  public List<String> functions(long address) {
    Symbol symbol = symbolAt(address);
    if (kernel == null || symbol == null) {
      return List.of();
    }
    long linked = linked(address);
    List<String> functions = new ArrayList<>();
    String inner = null;
    for (SourceFrame frame : kernel.debugInfo().framesAt(linked)) {
      // GCC describes the cold part of a function as inlined in that same function.
      if (!frame.function().equals(inner)) {
        functions.add(withLine(frame.function(), frame.line()));
      }
      inner = frame.function();
    }
    if (functions.isEmpty()) {
      SourceLine line = symbol.function() ? kernel.debugInfo().lineAt(linked) : null;
      functions.add(withLine(symbol.name(), line));
    }
    return functions;
  }

  /** The best words for where some code is, to follow a verb: {@code in f (a.c:3)}. */
  public String source(long address, int privilege) {
    if (privilege == Privilege.USER) {
      return "in user code at " + hex(address);
    }
    List<String> functions = functions(address);
    if (functions.isEmpty()) {
      return "at pc " + hex(address);
    }
    String outermost = functions.get(functions.size() - 1);
    return "in " + (functions.size() == 1 ? "" : functions.get(0) + ", inlined in ") + outermost;
  }

  private static String withLine(String function, @Nullable SourceLine line) {
    return printable(line == null ? function : function + " (" + line + ")");
  }

  /** Names come from the guest's file, and must not steer the user's terminal. */
  static String printable(String text) {
    char[] characters = text.toCharArray();
    for (int i = 0; i < characters.length; i++) {
      if (Character.isISOControl(characters[i])) {
        characters[i] = '?';
      }
    }
    return new String(characters);
  }
}
