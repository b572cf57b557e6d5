package emu.internal.machine.random;

import static emu.internal.core.isa.Op.ADD;
import static emu.internal.core.isa.Op.ADDI;
import static emu.internal.core.isa.Op.ANDI;
import static emu.internal.core.isa.Op.BEQ;
import static emu.internal.core.isa.Op.BGE;
import static emu.internal.core.isa.Op.BLT;
import static emu.internal.core.isa.Op.BNE;
import static emu.internal.core.isa.Op.CSRRCI;
import static emu.internal.core.isa.Op.CSRRS;
import static emu.internal.core.isa.Op.CSRRW;
import static emu.internal.core.isa.Op.LD;
import static emu.internal.core.isa.Op.RORI;
import static emu.internal.core.isa.Op.SD;
import static emu.internal.core.isa.Op.SLLI;
import static emu.internal.core.isa.Registers.RA;
import static emu.internal.core.isa.Registers.SP;
import static emu.internal.machine.random.Layout.PAGE;

import emu.internal.core.csr.Csr;
import emu.internal.core.csr.CsrFile;
import emu.internal.core.csr.Status;
import emu.internal.core.isa.Op;
import emu.internal.core.trap.Cause;
import emu.internal.machine.board.MemoryMap;
import emu.internal.machine.device.TestFinisher;

/**
 * What runs around a random program: start-up, the trap handlers and the final report.
 *
 * <p>A handler records the trap and the registers, and resumes four bytes on; after a fetch fault
 * it returns to the caller. An {@code ecall} also switches to the other address space.
 */
final class Kernel {
  // Offsets in a page of records. The first four words are the handler's spill area.
  static final int TRAP_COUNT = 0x20;
  private static final int HASH = 0x28;
  private static final int FINISHED_HARTS = 0x30;
  private static final int FCSR = 0x38;
  private static final int REGISTERS = 0x100;
  private static final int CHECKSUMS = 0x300;
  private static final int LOG = 0x500;
  private static final int LOG_ENTRIES = 64;

  private static final int BASE = 5;
  private static final int A = 6;
  private static final int B = 7;
  private static final int C = 28;
  private static final int D = 29;

  private final Assembler asm = new Assembler(MemoryMap.RAM_BASE, PAGE, () -> false);
  private final Dice dice;
  private final Layout layout;
  private final boolean portable;
  private final int harts;

  Kernel(Dice dice, Layout layout, boolean portable, int harts) {
    this.dice = dice;
    this.layout = layout;
    this.portable = portable;
    this.harts = harts;
  }

  /** What the word at this index of the printed report is. */
  static String describe(int index) {
    int offset = index * Long.BYTES % PAGE;
    String mode = index * Long.BYTES < PAGE ? "M-mode " : "S-mode ";
    if (offset >= LOG) {
      String field = new String[] {"cause", "pc", "value", "hash"}[offset / 8 % 4];
      return mode + "trap " + (offset - LOG) / 32 + " " + field;
    }
    if (offset >= CHECKSUMS) {
      return "page " + Long.toHexString(Layout.TABLES + (offset - CHECKSUMS) / 8L * PAGE);
    }
    return offset >= REGISTERS ? "register " + (offset - REGISTERS) / 8 : mode + "record " + offset;
  }

  byte[] assemble(long entry) {
    Assembler.Forward start = asm.jumpForward();
    long machineHandler = asm.here();
    asm.skipIf(BNE, Roles.DATA, 0, this::finish);
    handler(true);
    long supervisorHandler = asm.here();
    asm.skipIf(BNE, Roles.DATA, 0, () -> asm.emit(Op.ECALL.match));
    handler(false);
    start.land();
    set(Csr.MTVEC, machineHandler);
    set(Csr.STVEC, supervisorHandler);
    set(Csr.MEPC, entry);
    startUp();
    return asm.bytes();
  }

  private void startUp() {
    set(Csr.PMPADDR, -1L >>> 10);
    set(Csr.PMPCFG0, 0x1f);
    set(Csr.MEDELEG, dice.bits() & 0xb1ff);
    set(Csr.MIDELEG, dice.oneIn(3) ? 0x20 : 0x22);
    set(Csr.SATP, Layout.satp(0));
    set(Csr.MIE, portable ? 2 : 2 | (dice.bits() & 0xa0));
    if (!portable) {
      set(Csr.MENVCFG, CsrFile.SSTC_ENABLE);
      set(Csr.MCOUNTEREN, 7);
      set(Csr.SCOUNTEREN, dice.below(8));
      armTimer(true);
      armTimer(false);
    }
    long enabled = Status.MPIE | Status.SIE | Status.FS;
    set(Csr.MSTATUS, enabled | (long) layout.privilege << Status.MPP_SHIFT);
    perHart(A, Layout.RECORDS, 2 * PAGE);
    asm.csr(CSRRW, 0, Csr.MSCRATCH, A);
    perHart(A, Layout.RECORDS + PAGE, 2 * PAGE);
    asm.csr(CSRRW, 0, Csr.SSCRATCH, A);
    // Just above a page boundary, so that some frames straddle it.
    long top = layout.stacks + (Layout.STACK_PAGES - 1) * PAGE + 16 * dice.below(24);
    perHart(SP, top, Layout.STACK_PAGES * PAGE);
    asm.load(Roles.DATA, layout.data + PAGE);
    for (int f = 0; f < 32; f++) {
      asm.load(A, dice.value());
      asm.register(Op.FMV_D_X, f, A, 0);
    }
    Roles.FREE.forEach(x -> asm.load(x, dice.value()));
    asm.emit(Op.MRET.match);
  }

  private void set(Csr csr, long value) {
    asm.load(A, value);
    asm.csr(CSRRW, 0, csr, A);
  }

  private void perHart(int rd, long first, int stride) {
    asm.csr(CSRRS, B, Csr.MHARTID, 0);
    asm.immediate(SLLI, B, B, Integer.numberOfTrailingZeros(stride));
    asm.load(rd, first);
    asm.register(ADD, rd, rd, B);
  }

  private void armTimer(boolean machine) {
    asm.csr(CSRRS, C, Csr.TIME, 0);
    asm.immediate(ADDI, C, C, dice.between(40, 900));
    if (machine) {
      perHart(A, MemoryMap.CLINT.base + 0x4000, Long.BYTES);
      asm.store(SD, C, A, 0);
    } else {
      asm.csr(CSRRW, 0, Csr.STIMECMP, C);
    }
  }

  private void handler(boolean machine) {
    Csr scratch = machine ? Csr.MSCRATCH : Csr.SSCRATCH;
    Csr epc = machine ? Csr.MEPC : Csr.SEPC;
    Csr cause = machine ? Csr.MCAUSE : Csr.SCAUSE;
    int[] spilled = {A, B, C};
    asm.csr(CSRRW, BASE, scratch, BASE);
    for (int i = 0; i < spilled.length; i++) {
      asm.store(SD, spilled[i], BASE, 8 * i);
    }
    record(cause, epc, machine ? Csr.MTVAL : Csr.STVAL);
    asm.csr(CSRRS, A, cause, 0);
    asm.skipIf(BLT, A, 0, () -> resumeAfterException(epc));
    asm.skipIf(BGE, A, 0, () -> clearInterrupt(machine));
    for (int i = 0; i < spilled.length; i++) {
      asm.immediate(LD, spilled[i], BASE, 8 * i);
    }
    asm.csr(CSRRW, BASE, scratch, BASE);
    asm.emit((machine ? Op.MRET : Op.SRET).match);
  }

  private void record(Csr... fields) {
    asm.immediate(LD, A, BASE, HASH);
    asm.immediate(RORI, A, A, 7);
    for (int x = 1; x < 32; x++) {
      asm.register(x % 2 == 0 ? Op.XOR : ADD, A, A, x == A ? 0 : x);
    }
    asm.immediate(LD, B, BASE, TRAP_COUNT);
    asm.immediate(ADDI, C, B, 1);
    asm.store(SD, C, BASE, TRAP_COUNT);
    asm.load(C, LOG_ENTRIES - 1);
    asm.register(Op.MINU, B, B, C);
    asm.immediate(SLLI, B, B, 5);
    asm.register(ADD, B, B, BASE);
    for (int i = 0; i < fields.length; i++) {
      asm.csr(CSRRS, C, fields[i], 0);
      asm.store(SD, C, B, LOG + 8 * i);
      asm.register(ADD, A, A, C);
    }
    asm.store(SD, A, B, LOG + 8 * fields.length);
    asm.store(SD, A, BASE, HASH);
  }

  private void resumeAfterException(Csr epc) {
    asm.csr(CSRRS, B, epc, 0);
    asm.immediate(ADDI, B, B, 4);
    for (int fetchFault : new int[] {Cause.FETCH_ACCESS, Cause.FETCH_PAGE_FAULT}) {
      asm.load(C, fetchFault);
      asm.skipIf(BNE, A, C, () -> asm.immediate(ADDI, B, RA, 0));
    }
    asm.csr(CSRRW, 0, epc, B);
    asm.immediate(Op.SRLI, B, A, 2);
    asm.immediate(ADDI, B, B, -Cause.ECALL / 4);
    asm.skipIf(BNE, B, 0, this::switchSpace);
  }

  private void switchSpace() {
    asm.csr(CSRRS, B, Csr.SATP, 0);
    asm.load(C, Layout.satp(0) ^ Layout.satp(1));
    asm.register(Op.XOR, B, B, C);
    asm.csr(CSRRW, 0, Csr.SATP, B);
    asm.emit(Op.SFENCE_VMA.match);
  }

  private void clearInterrupt(boolean machine) {
    asm.csr(CSRRCI, 0, machine ? Csr.MIP : Csr.SIP, 2);
    if (!portable) {
      armTimer(machine);
    }
  }

  /** The last hart to finish powers off. */
  private void finish() {
    asm.csr(CSRRW, 0, Csr.MIE, 0);
    asm.csr(CSRRS, Roles.DATA, Csr.MSCRATCH, 0);
    asm.load(Roles.SCRATCH, Status.FS);
    asm.csr(CSRRS, 0, Csr.MSTATUS, Roles.SCRATCH);
    for (int i = 0; i < 32; i++) {
      asm.store(SD, i, Roles.DATA, REGISTERS + 8 * i);
      asm.store(Op.FSD, i, Roles.DATA, REGISTERS + 8 * (32 + i));
    }
    asm.csr(CSRRS, A, Csr.FCSR, 0);
    asm.store(SD, A, Roles.DATA, FCSR);
    asm.load(A, Layout.RECORDS + FINISHED_HARTS);
    asm.load(B, 1);
    asm.register(Op.AMOADD_D, A, A, B);
    asm.load(B, harts - 1);
    asm.skipIf(BEQ, A, B, () -> asm.emit(Op.WFI.match));
    if (portable) {
      checksumPages();
      printRecords();
    }
    asm.load(A, MemoryMap.TEST_FINISHER.base);
    asm.load(B, TestFinisher.PASS);
    asm.store(Op.SW, B, A, 0);
    asm.jumpTo(0, asm.here());
  }

  private void checksumPages() {
    asm.load(A, Layout.TABLES);
    asm.load(D, MemoryMap.RAM_BASE + Layout.SIZE);
    long nextPage = asm.here();
    asm.load(B, 0);
    long nextWord = asm.here();
    asm.immediate(LD, C, A, 0);
    asm.immediate(RORI, B, B, 7);
    asm.register(ADD, B, B, C);
    asm.immediate(ADDI, A, A, 8);
    asm.immediate(SLLI, C, A, 52);
    asm.branchTo(BNE, C, 0, nextWord);
    asm.store(SD, B, Roles.DATA, CHECKSUMS);
    asm.immediate(ADDI, Roles.DATA, Roles.DATA, 8);
    asm.branchTo(BNE, A, D, nextPage);
  }

  /** Prints hart 0's two pages of records, a word to a line, in hex without leading zeros. */
  private void printRecords() {
    asm.load(BASE, MemoryMap.UART.base);
    asm.load(A, Layout.RECORDS);
    asm.load(D, Layout.RECORDS + 2 * PAGE);
    long nextWord = asm.here();
    asm.immediate(LD, B, A, 0);
    asm.immediate(Op.ORI, SP, B, 1);
    asm.register(Op.CLZ, SP, SP, 0);
    asm.immediate(Op.XORI, SP, SP, 63);
    asm.immediate(ANDI, SP, SP, 60);
    long nextDigit = asm.here();
    asm.register(Op.SRL, C, B, SP);
    asm.immediate(ANDI, C, C, 15);
    asm.immediate(ADDI, C, C, -10);
    asm.skipIf(BGE, C, 0, () -> asm.immediate(ADDI, C, C, '0' + 10 - 'a'));
    asm.immediate(ADDI, C, C, 'a');
    asm.store(Op.SB, C, BASE, 0);
    asm.immediate(ADDI, SP, SP, -4);
    asm.branchTo(BGE, SP, 0, nextDigit);
    asm.load(C, '\n');
    asm.store(Op.SB, C, BASE, 0);
    asm.immediate(ADDI, A, A, 8);
    asm.branchTo(BNE, A, D, nextWord);
  }
}
