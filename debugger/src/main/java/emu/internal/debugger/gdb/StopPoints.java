package emu.internal.debugger.gdb;

import emu.internal.core.Hart;
import emu.internal.debugger.rewind.Rewinder;
import emu.internal.loader.KernelImage;
import emu.internal.loader.Segment;
import emu.internal.machine.Machine;
import emu.internal.machine.VirtualMemory;
import emu.internal.mmu.Watchpoint;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * GDB's breakpoints and watchpoints. GDB removes and inserts them all at every stop, so the machine
 * hears of them only when it is about to run and they differ.
 *
 * <p>A kernel that is linked high starts out running where it was loaded. A breakpoint on a link
 * address therefore holds for the load address too.
 */
final class StopPoints implements Rewinder.Targets {
  /** Of each kind. */
  static final int MOST = 4096;

  private final Machine machine;
  private final Set<Long> breakpoints = new HashSet<>();
  private final Set<Long> hardwareBreakpoints = new HashSet<>();
  private final Set<Watchpoint> watchpoints = new LinkedHashSet<>();
  private Set<Long> armedBreakpoints = Set.of();
  private List<Watchpoint> armedWatchpoints = List.of();

  StopPoints(Machine machine) {
    this.machine = machine;
  }

  /** Inserts or removes one of a {@code Z} packet's types, 0 to 4. False if there is no room. */
  boolean set(int type, long address, long length, boolean present) {
    if (type < 2) {
      return set(type == 0 ? breakpoints : hardwareBreakpoints, address, present);
    }
    return set(watchpoints, new Watchpoint(address, length, type != 2, type != 3), present);
  }

  private static <T> boolean set(Set<T> points, T point, boolean present) {
    if (!present) {
      points.remove(point);
    } else if (points.size() < MOST) {
      points.add(point);
    }
    return points.contains(point) == present;
  }

  void clear() {
    breakpoints.clear();
    hardwareBreakpoints.clear();
    watchpoints.clear();
    arm(false, false);
  }

  @Override
  public boolean arm(boolean withBreakpoints, boolean withWatchpoints) {
    Set<Long> addresses = new HashSet<>();
    if (withBreakpoints) {
      addresses.addAll(breakpoints);
      addresses.addAll(hardwareBreakpoints);
      for (long address : List.copyOf(addresses)) {
        addresses.add(loadAddress(address));
      }
    }
    if (!addresses.equals(armedBreakpoints)) {
      armedBreakpoints = addresses;
      machine.setBreakpoints(addresses);
    }
    List<Watchpoint> watched = withWatchpoints ? List.copyOf(watchpoints) : List.of();
    if (!watched.equals(armedWatchpoints)) {
      armedWatchpoints = watched;
      machine.setWatchpoints(watched);
    }
    return !addresses.isEmpty() || !watched.isEmpty();
  }

  @Override
  public boolean isAtBreakpoint(Hart hart) {
    return hasBreakpoint(hart.pc) || hasBreakpoint(linkedPc(hart));
  }

  boolean hasBreakpoint(long address) {
    return breakpoints.contains(address) || hardwareBreakpoints.contains(address);
  }

  boolean hasWatchpoint(Watchpoint watchpoint) {
    return watchpoints.contains(watchpoint);
  }

  /** The link address of the pc, if the hart runs the kernel where it was loaded; else the pc. */
  long linkedPc(Hart hart) {
    KernelImage kernel = machine.kernel();
    boolean asLoaded =
        isLoaded(hart.pc) && new VirtualMemory(machine, hart).physical(hart.pc) == hart.pc;
    return kernel != null && asLoaded ? hart.pc + kernel.virtualOffset() : hart.pc;
  }

  /** Where a link address was loaded. Any other address stays as it is. */
  long loadAddress(long address) {
    KernelImage kernel = machine.kernel();
    long physical = kernel == null ? address : address - kernel.virtualOffset();
    return isLoaded(physical) ? physical : address;
  }

  private boolean isLoaded(long physical) {
    KernelImage kernel = machine.kernel();
    for (Segment segment : kernel == null ? List.<Segment>of() : kernel.segments()) {
      if (Long.compareUnsigned(physical - segment.address(), segment.memorySize()) < 0) {
        return true;
      }
    }
    return false;
  }
}
