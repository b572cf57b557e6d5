package emu.internal.machine.random;

import static emu.internal.core.isa.Registers.RA;
import static emu.internal.core.isa.Registers.SP;
import static emu.internal.machine.random.Layout.PAGE;
import static emu.internal.machine.random.Roles.SCRATCH;

import emu.internal.core.csr.Csr;
import emu.internal.core.csr.Status;
import emu.internal.core.isa.Decoder;
import emu.internal.core.isa.Encoder;
import emu.internal.core.isa.Format;
import emu.internal.core.isa.Instruction;
import emu.internal.core.isa.Op;
import emu.internal.core.isa.Registers;
import emu.internal.mmu.Privilege;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The straight-line pieces of a random program. Instructions come from the {@link Op} table. */
final class Statements {
  private static final List<Op> INTEGER =
      Dice.opsOf(
          Format.REGISTER,
          Format.IMMEDIATE,
          Format.SHIFT,
          Format.SHIFT_WORD,
          Format.UNARY,
          Format.UPPER);
  private static final List<Op> MEMORY =
      Dice.opsOf(Format.LOAD, Format.STORE, Format.FLOAT_LOAD, Format.FLOAT_STORE);
  private static final List<Op> FLOAT =
      Arrays.stream(Op.values()).filter(op -> op.format.isFloat && !MEMORY.contains(op)).toList();
  private static final List<Op> ATOMIC = Dice.opsOf(Format.LOAD_RESERVED, Format.ATOMIC);
  private static final List<Op> CSR = Dice.opsOf(Format.CSR, Format.CSR_IMMEDIATE);

  private final Assembler asm;
  private final Dice dice;
  private final Layout layout;
  private final boolean portable;
  private final List<Long> patchSites = new ArrayList<>();

  Statements(Assembler asm, Dice dice, Layout layout, boolean portable) {
    this.asm = asm;
    this.dice = dice;
    this.layout = layout;
    this.portable = portable;
  }

  /** Half the time, one that compressed instructions can name. */
  int free() {
    return dice.oneIn(2) ? dice.between(8, 15) : dice.pick(Roles.FREE);
  }

  int source() {
    return dice.oneIn(6) ? dice.below(32) : free();
  }

  private int target() {
    return dice.oneIn(20) ? 0 : free();
  }

  private void observe(int register) {
    if (dice.oneIn(2)) {
      asm.register(dice.oneIn(2) ? Op.ADD : Op.XOR, Roles.SUM, Roles.SUM, register);
    }
  }

  /** The operation with random operands. */
  private int randomized(Op op, int rd, int rs1) {
    int bits = (dice.bits() & 0xfe007000) | source() << 20 | rs1 << 15 | rd << 7;
    if (op.format == Format.IMMEDIATE && dice.oneIn(2)) {
      bits = (bits & 0xfffff) | dice.between(-4, 4) << 20;
    } else if (op.format.rounds() && !dice.oneIn(40)) {
      bits = (bits & ~0x7000) | dice.pick(List.of(0, 1, 2, 3, 4, 7, 7, 7, 7)) << 12;
    }
    return op.match | (bits & ~op.format.mask);
  }

  void integer() {
    int rd = target();
    int rs1 = dice.oneIn(3) ? rd : source();
    Op op = dice.pick(INTEGER);
    if (portable && op == Op.CTZW) {
      // QEMU 7.2 wrongly counts on into the upper word when the lower is zero.
      asm.register(Op.ADD_UW, rd, rs1, 0);
      rs1 = rd;
    }
    asm.emit(randomized(op, rd, rs1));
    observe(rd);
  }

  void compressed() {
    while (true) {
      Instruction insn = Decoder.decode(dice.below(1 << 16));
      boolean harmless = insn.rd == Registers.DISCARD || Roles.FREE.contains((int) insn.rd);
      if (insn.length == 2 && harmless && INTEGER.contains(insn.op)) {
        asm.half(insn.bits);
        return;
      }
    }
  }

  void constant() {
    int rd = free();
    asm.load(rd, dice.value());
    if (dice.oneIn(2)) {
      asm.register(Op.FMV_D_X, dice.below(32), rd, 0);
    }
  }

  void floatingPoint() {
    Op op = dice.pick(FLOAT);
    boolean toFloat = op.format.operands.charAt(0) == 'f';
    int rd = toFloat ? dice.below(32) : target();
    int bits = randomized(op, rd, source());
    Instruction insn = Decoder.decode(bits);
    for (int operand : new int[] {insn.rs1, insn.rs2}) {
      if (operand >= Registers.F0 && dice.oneIn(2)) {
        // Left alone, every register soon holds a NaN.
        Op convert = (op.match >> 25 & 1) == 0 ? Op.FCVT_S_W : Op.FCVT_D_L;
        asm.register(convert, operand - Registers.F0, source(), 0);
      }
    }
    asm.emit(bits);
    if (toFloat && dice.oneIn(2)) {
      asm.register(Op.FMV_X_D, SCRATCH, rd, 0);
    }
    observe(toFloat ? SCRATCH : rd);
  }

  private void access(int base, int offset, boolean aligned) {
    Op op = dice.pick(MEMORY);
    int at = aligned ? offset & -op.accessSize() : offset;
    if (op.format.operands.charAt(0) == '-') {
      asm.emitMayTrap(Encoder.store(op, source(), base, at));
    } else {
      int rd = target();
      asm.emitMayTrap(Encoder.immediate(op, rd, base, at));
      observe(rd);
    }
  }

  void globalAccess() {
    access(Roles.DATA, dice.between(-2048, 2047) >> dice.below(8), !dice.oneIn(8));
  }

  void stackAccess(int localBytes) {
    if (localBytes > 0) {
      access(SP, dice.below(localBytes - 7), !dice.oneIn(10));
    }
  }

  /** The address changes from round to round, and mostly stays in the safe pages. */
  void indexedAccess() {
    int base = free();
    asm.immediate(Op.ANDI, base, dice.oneIn(2) ? Roles.SUM : source(), 0x7ff);
    asm.immediate(Op.SLLI, base, base, dice.oneIn(4) ? dice.below(3) : 3);
    asm.register(Op.ADD, base, base, Roles.DATA);
    access(base, dice.below(128), true);
  }

  /** Near the edge of any data page. */
  void riskyAccess() {
    long page = layout.data + (long) dice.between(1, Layout.DATA_PAGES - 1) * PAGE;
    int offset = dice.between(-9, 8);
    if (layout.isPaged() && dice.oneIn(4)) {
      page = layout.superpageAlias();
      offset = dice.below(2048);
    } else if (dice.oneIn(10)) {
      page = 1L << dice.between(40, 55);
      offset &= -8;
    }
    asm.load(SCRATCH, page);
    for (int i = dice.below(3); i >= 0; i--) {
      access(SCRATCH, offset, dice.oneIn(3));
    }
  }

  void atomic() {
    // QEMU reports an AMO's faults as a load's, and lets a failing SC pass unchecked.
    int pages = portable ? Layout.SAFE_PAGES : Layout.DATA_PAGES;
    int skew = !portable && dice.oneIn(10) ? dice.below(8) : 0;
    asm.load(SCRATCH, layout.data + (long) dice.below(pages) * PAGE + 8 * dice.below(4) + skew);
    if (portable) {
      // Whether a failing SC sets A and D is unspecified. Ours does, so they are set beforehand.
      asm.register(Op.AMOOR_W, 0, SCRATCH, 0);
    }
    Op op = dice.pick(dice.oneIn(4) ? List.of(Op.LR_W, Op.LR_D) : ATOMIC);
    int rd = target();
    asm.emit(randomized(op, rd, SCRATCH));
    observe(rd);
    // QEMU's SC compares values, where ours watches for stores, so none may come between.
    if (op.format == Format.LOAD_RESERVED && (portable || !dice.oneIn(4))) {
      integer();
      asm.emit(randomized(op == Op.LR_W ? Op.SC_W : Op.SC_D, rd, SCRATCH));
      observe(rd);
    }
  }

  void csr() {
    List<Csr> choices = new ArrayList<>(List.of(Csr.FFLAGS, Csr.FFLAGS, Csr.STVAL, Csr.MTVAL));
    int rd = target();
    if (dice.oneIn(4)) {
      asm.csr(Op.CSRRWI, rd, Csr.FRM, dice.oneIn(2) ? 0 : dice.below(dice.oneIn(8) ? 8 : 5));
    } else if (dice.oneIn(2)) {
      choices.addAll(List.of(Csr.FCSR, Csr.SEPC, Csr.SATP, Csr.MHARTID));
      if (!portable) {
        // Time is the host's on QEMU, and when FS turns dirty is a choice.
        choices.addAll(List.of(Csr.CYCLE, Csr.TIME, Csr.INSTRET, Csr.SSTATUS, Csr.SIP));
      }
      asm.csr(Op.CSRRS, rd, dice.pick(choices), 0);
    } else {
      asm.csr(dice.pick(CSR), rd, dice.pick(choices), source());
    }
    observe(rd);
  }

  /** Flips a bit of the status register around some other code. */
  void statusChange(Runnable inside) {
    boolean machine = layout.privilege == Privilege.MACHINE;
    Csr status = machine ? Csr.MSTATUS : Csr.SSTATUS;
    long enable = machine ? Status.MIE : Status.SIE;
    long bit = dice.pick(List.of(enable, enable, Status.FS, Status.SUM, Status.MXR));
    boolean usuallySet = bit == enable || bit == Status.FS;
    changeStatus(status, bit, !usuallySet);
    inside.run();
    if (!portable && bit == Status.FS) {
      // Initial, so that the next floating-point instruction has to mark it dirty.
      bit = 1L << Status.FS_SHIFT;
    }
    changeStatus(status, bit, usuallySet);
  }

  private void changeStatus(Csr status, long bits, boolean set) {
    int rd = portable ? 0 : target();
    if (bits < 32 && dice.oneIn(2)) {
      asm.csr(set ? Op.CSRRSI : Op.CSRRCI, rd, status, (int) bits);
    } else {
      asm.load(SCRATCH, bits);
      asm.csr(set ? Op.CSRRS : Op.CSRRC, rd, status, SCRATCH);
    }
  }

  void trap() {
    switch (dice.below(portable ? 5 : 6)) {
      case 0 -> asm.emit(Op.ECALL.match);
      case 1 -> asm.word(dice.pick(List.of(0x0000007b, 0xffffffff, 0x7c002073)));
      case 2 -> asm.csr(Op.CSRRSI, 0, Csr.SIP, 2);
      case 3 -> {
        asm.load(SCRATCH, dice.oneIn(2) && layout.isPaged() ? layout.data : 1L << 40);
        asm.immediate(Op.JALR, RA, SCRATCH, 0);
      }
      case 4 -> asm.emit(dice.pick(List.of(Op.FENCE, Op.FENCE_I, Op.SFENCE_VMA)).match);
      // Either the pc or zero may go to tval. We write the pc, and QEMU 7.2 zero.
      default -> asm.emitMayTrap(Op.EBREAK.match);
    }
  }

  void pageTableChange() {
    if (!layout.isPaged()) {
      return;
    }
    int value = free();
    if (layout.privilege == Privilege.SUPERVISOR && dice.oneIn(3)) {
      asm.load(value, Layout.satp(dice.below(2)));
      asm.csr(Op.CSRRW, 0, Csr.SATP, value);
    } else {
      int page = dice.between(Layout.SAFE_PAGES, Layout.DATA_PAGES - 1);
      asm.load(SCRATCH, layout.entryAddress(page));
      asm.load(value, layout.randomEntry());
      asm.store(Op.SD, value, SCRATCH, 0);
    }
    // Only we promise to need no flush. A user program has the handler do it.
    if (portable || dice.oneIn(4)) {
      asm.emit((layout.privilege == Privilege.USER ? Op.ECALL : Op.SFENCE_VMA).match);
    }
  }

  /** An addition to the sum, whose immediate {@link #patch} may rewrite. */
  void patchSite() {
    patchSites.add(asm.here());
    asm.word(Encoder.immediate(Op.ADDI, Roles.SUM, Roles.SUM, 1));
  }

  /** Now and then rewrites an earlier instruction, or the very next one. */
  void patch() {
    boolean next = patchSites.isEmpty() || dice.oneIn(2);
    int value = free();
    asm.immediate(Op.ANDI, value, Roles.ROUND, dice.pick(List.of(7, 15, 31)));
    asm.skipIf(
        Op.BNE,
        value,
        0,
        () -> {
          asm.immediate(Op.SLLI, value, Roles.SUM, 4);
          asm.immediate(Op.ORI, value, value, Roles.SUM >> 1);
          if (next) {
            asm.word(Encoder.upper(Op.AUIPC, SCRATCH, 0));
          } else {
            asm.load(SCRATCH, dice.pick(patchSites));
          }
          asm.word(Encoder.store(Op.SH, value, SCRATCH, next ? 14 : 2));
          asm.word(portable ? Op.FENCE_I.match : Op.ADDI.match);
        });
    patchSite();
  }
}
