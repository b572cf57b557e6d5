package emu.internal.sbi;

import static emu.internal.core.isa.Registers.A1;
import static emu.internal.core.isa.Registers.SP;
import static emu.internal.core.isa.Registers.T0;
import static emu.internal.core.isa.Registers.TP;

import emu.internal.core.Hart;
import emu.internal.core.csr.Csr;
import emu.internal.core.csr.CsrFile;
import emu.internal.core.csr.Status;
import emu.internal.core.isa.Encoder;
import emu.internal.core.isa.Op;
import emu.internal.mmu.Privilege;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The firmware's only real code, which students step through on the way to their kernel. It leaves
 * the hart as OpenSBI 0.4 does, since kernels print those registers and use that stack.
 */
public final class BootStub {
  /** The room at the start of RAM that belongs to the firmware. */
  public static final int RESERVED_BYTES = 0x20000;

  private static final int STACK_OFFSET = 0x1bd80;
  private static final int SCRATCH_OFFSET = 0x1be00;
  private static final int CONSTANTS_OFFSET = 0x100;

  private record Setting(Csr csr, long value) {}

  private static final Setting[] SETTINGS = {
    // Every exception but an ecall from S-mode or M-mode, and every supervisor interrupt.
    new Setting(Csr.MEDELEG, 0xb1ff),
    new Setting(Csr.MIDELEG, 0x222),
    new Setting(Csr.MIE, 0),
    new Setting(Csr.MCOUNTEREN, -1),
    new Setting(Csr.SCOUNTEREN, -1),
    new Setting(Csr.MENVCFG, CsrFile.SSTC_ENABLE),
    new Setting(Csr.MSTATUS, Status.FS | (long) Privilege.SUPERVISOR << Status.MPP_SHIFT)
  };

  private final ByteBuffer image =
      ByteBuffer.allocate(2 * CONSTANTS_OFFSET).order(ByteOrder.LITTLE_ENDIAN);
  private int nextConstant = CONSTANTS_OFFSET;

  private BootStub() {}

  /** The stub for the start of RAM, at {@code base}. */
  public static byte[] assemble(long base, long kernelEntry, long deviceTree) {
    BootStub stub = new BootStub();
    stub.emit(Encoder.upper(Op.AUIPC, T0, 0));
    for (Setting setting : SETTINGS) {
      stub.setCsr(setting.csr, setting.value);
    }
    stub.setCsr(Csr.STVEC, kernelEntry);
    stub.setCsr(Csr.MEPC, kernelEntry);
    stub.load(SP, base + STACK_OFFSET);
    stub.load(TP, base + SCRATCH_OFFSET);
    stub.load(A1, deviceTree);
    stub.emit(Op.MRET.match);
    return stub.image.array();
  }

  /** Does for a hart that another starts what the stub does for the first. */
  static void applySettings(Hart hart) {
    for (Setting setting : SETTINGS) {
      hart.csrs.write(setting.csr.number, setting.value);
    }
  }

  private void setCsr(Csr csr, long value) {
    load(A1, value);
    emit(Encoder.immediate(Op.CSRRW, 0, A1, csr.number));
  }

  private void load(int register, long value) {
    image.putLong(nextConstant, value);
    emit(Encoder.immediate(Op.LD, register, T0, nextConstant));
    nextConstant += Long.BYTES;
  }

  private void emit(int instruction) {
    image.putInt(instruction);
  }
}
