package emu.internal.machine.board;

import static emu.internal.core.isa.Registers.A0;
import static emu.internal.core.isa.Registers.A1;
import static emu.internal.core.isa.Registers.A2;
import static emu.internal.core.isa.Registers.T0;

import emu.internal.core.csr.Csr;
import emu.internal.core.isa.Encoder;
import emu.internal.core.isa.Op;
import emu.internal.mmu.Privilege;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The reset code at 0x1000. It puts the hart id in a0 and a device tree in a1, and jumps. */
@SuppressWarnings("ByteBufferBackingArray") // The buffers all come from allocate.
final class BootRom {
  private static final int TARGET = 24;
  private static final int DATA = 32;

  /** "OSBI", which starts the block that OpenSBI's fw_dynamic reads. */
  private static final long DYNAMIC_INFO_MAGIC = 0x4942534f;

  private static final long DYNAMIC_INFO_VERSION = 2;

  private BootRom() {}

  /** The five instructions that lab1 has students step through, with the tree right after them. */
  static byte[] plain(long target, byte[] deviceTree) {
    ByteBuffer rom = begin(DATA + deviceTree.length);
    rom.putInt(Encoder.immediate(Op.ADDI, A1, T0, DATA));
    rom.putInt(readHartId());
    jump(rom, target);
    return rom.put(deviceTree).array();
  }

  /** For real firmware, which edits the tree in RAM and may look in a2 for what to run next. */
  static byte[] forFirmware(long target, long deviceTree, long kernel) {
    ByteBuffer rom = begin(DATA + 7 * Long.BYTES);
    rom.putInt(Encoder.immediate(Op.ADDI, A2, T0, DATA + Long.BYTES));
    rom.putInt(readHartId());
    rom.putInt(Encoder.immediate(Op.LD, A1, T0, DATA));
    jump(rom, target);
    rom.putLong(deviceTree);
    // The options and the boot hart, which follow, are both zero.
    rom.putLong(DYNAMIC_INFO_MAGIC).putLong(DYNAMIC_INFO_VERSION);
    return rom.putLong(kernel).putLong(Privilege.SUPERVISOR).array();
  }

  private static ByteBuffer begin(int size) {
    ByteBuffer rom = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    return rom.putInt(Encoder.upper(Op.AUIPC, T0, 0));
  }

  private static int readHartId() {
    return Encoder.immediate(Op.CSRRS, A0, 0, Csr.MHARTID.number);
  }

  private static void jump(ByteBuffer rom, long target) {
    rom.putInt(Encoder.immediate(Op.LD, T0, T0, TARGET));
    rom.putInt(Encoder.immediate(Op.JALR, 0, T0, 0));
    rom.position(TARGET);
    rom.putLong(target);
  }
}
