package emu.internal.debugger.monitor;

import emu.internal.core.Hart;
import emu.internal.core.csr.Csr;
import emu.internal.core.csr.Status;
import emu.internal.machine.Machine;
import emu.internal.mmu.Access;
import emu.internal.mmu.Privilege;
import emu.internal.mmu.Regime;
import java.util.List;

/** The commands behind GDB's {@code monitor} and Ctrl-A C. None of them changes the guest. */
public final class Monitor {
  private static final String HELP =
      """
      translate ADDRESS [load|store|fetch] [s|u]
                        walk the page table, level by level
      info mem          the page table, as merged ranges
      info tlb          the cached translations of this address space
      info registers    registers and CSRs, with their bits decoded
      info harts        where each hart is
      hart N            look through another hart
      xp [/NFU] ADDRESS physical memory: N units of size U (b h w g) in format F (x d u c)
      stop, cont        hold the guest, and let it run on
      quit              end the run
      An ADDRESS is a number, a symbol or a register such as $sp, with an optional +OFFSET.
      """;

  private final RunControl control;
  private final Machine machine;
  private Hart hart;

  public Monitor(RunControl control) {
    this.control = control;
    this.machine = control.machine;
    this.hart = machine.harts.get(0);
  }

  /** Chooses the hart whose registers and page table the commands use. */
  public void select(Hart chosen) {
    hart = chosen;
  }

  /** Runs one command line on the machine's thread, and returns whole lines of text. */
  public String execute(String line) {
    List<String> words = List.of(line.strip().replaceFirst("^\\s*xp/", "xp /").split("\\s+", -1));
    try {
      return execute(words.get(0), words.subList(1, words.size()));
    } catch (BadCommandException e) {
      return e.getMessage() + "\n";
    }
  }

  private String execute(String command, List<String> arguments) throws BadCommandException {
    return switch (command) {
      case "" -> "";
      case "help", "h", "?" -> HELP;
      case "translate" -> translate(arguments);
      case "info", "i" -> info(String.join(" ", arguments));
      case "hart", "cpu" -> chooseHart(arguments);
      case "xp" -> MemoryDump.of(machine, hart, arguments);
      case "stop" -> hold(true);
      case "cont", "c" -> hold(false);
      case "quit", "q" -> {
        control.quit();
        yield "";
      }
      default -> throw new BadCommandException("unknown command '" + command + "'; try 'help'");
    };
  }

  private String info(String subject) throws BadCommandException {
    return switch (subject) {
      case "mem" -> MappingText.ranges(machine.ram, hart.csrs.get(Csr.SATP));
      case "tlb" -> MappingText.cached(machine, hart);
      case "registers", "reg", "r" -> RegisterText.of(machine, hart);
      case "harts", "cpus" -> harts();
      default -> throw new BadCommandException("info takes mem, tlb, registers or harts");
    };
  }

  private String translate(List<String> arguments) throws BadCommandException {
    if (arguments.isEmpty()) {
      throw new BadCommandException("translate needs an address, as in 'translate $pc'");
    }
    long address = Addresses.parse(machine, hart, arguments.get(0));
    Regime now = hart.mmu.dataSpace().regime;
    Access access = Access.LOAD;
    int privilege = -1;
    for (String word : arguments.subList(1, arguments.size())) {
      switch (word) {
        case "load" -> access = Access.LOAD;
        case "store" -> access = Access.STORE;
        case "fetch" -> access = Access.FETCH;
        case "s" -> privilege = Privilege.SUPERVISOR;
        case "u" -> privilege = Privilege.USER;
        default ->
            throw new BadCommandException("'" + word + "' is not load, store, fetch, s or u");
      }
    }
    if (privilege < 0) {
      privilege = access == Access.FETCH ? hart.privilege : now.privilege();
    }
    boolean sum = (hart.csrs.status & Status.SUM) != 0;
    Regime regime = new Regime(hart.csrs.get(Csr.SATP), privilege, sum, now.mxr(), now.pmp());
    return String.join("\n", WalkText.lines(machine.ram, regime, address, access)) + "\n";
  }

  private String harts() {
    StringBuilder text = new StringBuilder();
    for (Hart each : machine.harts) {
      text.append(each == hart ? "* " : "  ").append(RegisterText.summary(each));
      text.append(", at ").append(Addresses.describe(machine, each.pc)).append('\n');
    }
    return text.toString();
  }

  private String chooseHart(List<String> arguments) throws BadCommandException {
    for (Hart each : machine.harts) {
      if (arguments.equals(List.of(Integer.toString(each.id)))) {
        hart = each;
        return "";
      }
    }
    throw new BadCommandException("hart needs a number from 0 to " + (machine.harts.size() - 1));
  }

  private String hold(boolean held) throws BadCommandException {
    if (control.isDebuggerAttached()) {
      throw new BadCommandException("GDB is in control; use its Ctrl-C and 'continue'");
    }
    control.setHeld(held);
    return "";
  }
}
