package emu.internal.debugger.lint;

import emu.internal.core.Hart;
import emu.internal.core.HartListener;
import emu.internal.core.isa.Instruction;
import emu.internal.core.isa.Registers;
import emu.internal.core.trap.TrapRecord;
import emu.internal.debugger.trace.Translations;
import emu.internal.machine.Machine;
import emu.internal.machine.board.MemoryMap;
import emu.internal.mmu.Privilege;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Reports what works here but would fail on real hardware. It changes nothing in the run. */
public final class Lint implements HartListener {
  // The SBI calls that fence other harts: three legacy ones, and an extension.
  private static final long LEGACY_FENCE_I = 5;
  private static final long LEGACY_SFENCE_VMA = 6;
  private static final long LEGACY_SFENCE_VMA_ASID = 7;
  private static final long RFENCE = 0x52464e43;

  private final Machine machine;
  private final Writes writes = new Writes();
  private final List<HartLint> checks = new ArrayList<>();
  private final List<Translations> translations = new ArrayList<>();
  private long furthestStep = -1;

  private Lint(Machine machine, Consumer<String> sink) {
    this.machine = machine;
    Findings findings = new Findings(machine, sink);
    for (Hart hart : machine.harts) {
      HartLint check = new HartLint(hart, findings, writes);
      checks.add(check);
      translations.add(new Translations(check));
    }
  }

  /** The sink gets each finding as it is made: a headline and its explanation, as whole lines. */
  public static void attach(Machine machine, Consumer<String> sink) {
    machine.addListener(new Lint(machine, sink));
  }

  @Override
  public boolean watchesInstructions() {
    return true;
  }

  @Override
  public void beforeInstruction(Hart hart, Instruction instruction) {
    // After a debugger has gone back in time, what is remembered here is of the future.
    if (machine.steps() <= furthestStep) {
      return;
    }
    furthestStep = machine.steps();
    HartLint check = checks.get(hart.id);
    if (hart.pc == MemoryMap.BOOT_ROM.base && hart.privilege == Privilege.MACHINE) {
      checks.forEach(HartLint::fenceTranslations);
      check.fenceCode();
    } else if (hart.stalePage != Hart.NO_STALE_PAGE) {
      check.ranUnmapped();
    }
    translations.get(hart.id).beforeInstruction(hart, instruction);
  }

  @Override
  public void trapTaken(Hart hart, TrapRecord trap) {
    if (machine.steps() > furthestStep) {
      translations.get(hart.id).trapTaken(hart, trap);
    }
  }

  /** A remote fence counts for every hart and address, which can only hide a finding. */
  @Override
  public void firmwareCalled(Hart hart) {
    long id = hart.registers[Registers.A7];
    if (id == LEGACY_FENCE_I || (id == RFENCE && hart.registers[Registers.A6] == 0)) {
      checks.forEach(HartLint::fenceCode);
    } else if (id == LEGACY_SFENCE_VMA || id == LEGACY_SFENCE_VMA_ASID || id == RFENCE) {
      checks.forEach(HartLint::fenceTranslations);
    }
    // A hart that the firmware starts has nothing cached.
    for (Hart other : machine.harts) {
      if (other.state == Hart.State.STOPPED) {
        checks.get(other.id).fenceTranslations();
        checks.get(other.id).fenceCode();
      }
    }
  }
}
