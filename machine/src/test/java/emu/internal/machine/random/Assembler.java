package emu.internal.machine.random;

import emu.internal.core.csr.Csr;
import emu.internal.core.isa.Decoder;
import emu.internal.core.isa.Encoder;
import emu.internal.core.isa.Instruction;
import emu.internal.core.isa.Op;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.IntUnaryOperator;

/** Writes machine code, in compressed form where there is one and a coin says so. */
final class Assembler {
  private static final int NOP = 1;
  private static final Map<List<Object>, Integer> COMPRESSED = compressedForms();

  private final long origin;
  private final BooleanSupplier compress;
  private final ByteBuffer code;

  Assembler(long origin, int capacity, BooleanSupplier compress) {
    this.origin = origin;
    this.compress = compress;
    code = ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN);
  }

  long here() {
    return origin + code.position();
  }

  byte[] bytes() {
    return Arrays.copyOf(code.array(), code.position());
  }

  void half(int bits) {
    code.putShort((short) bits);
  }

  void word(int bits) {
    code.putInt(bits);
  }

  void emit(int bits) {
    Integer compressed = COMPRESSED.get(meaning(bits));
    if (compressed != null && compress.getAsBoolean()) {
      half(compressed);
    } else {
      word(bits);
    }
  }

  /** Handlers skip four bytes, so a compressed instruction that may trap is padded. */
  void emitMayTrap(int bits) {
    long start = here();
    emit(bits);
    padTo(start + 4);
  }

  void padTo(long address) {
    while (here() != address) {
      half(NOP);
    }
  }

  void register(Op op, int rd, int rs1, int rs2) {
    emit(Encoder.register(op, rd, rs1, rs2));
  }

  void immediate(Op op, int rd, int rs1, int imm) {
    emit(Encoder.immediate(op, rd, rs1, imm));
  }

  void store(Op op, int source, int base, int offset) {
    emit(Encoder.store(op, source, base, offset));
  }

  void csr(Op op, int rd, Csr csr, int source) {
    immediate(op, rd, source, csr.number);
  }

  void load(int rd, long value) {
    int low = (int) value << 20 >> 20;
    if (value == low) {
      immediate(Op.ADDI, rd, 0, low);
    } else if (value == (int) value) {
      emit(Encoder.upper(Op.LUI, rd, (int) value - low));
      immediate(Op.ADDIW, rd, rd, low);
    } else {
      load(rd, (value - low) >> 12);
      immediate(Op.SLLI, rd, rd, 12);
      immediate(Op.ADDI, rd, rd, low);
    }
  }

  void branchTo(Op op, int rs1, int rs2, long target) {
    emit(Encoder.branch(op, rs1, rs2, (int) (target - here())));
  }

  void jumpTo(int link, long target) {
    emit(Encoder.jump(link, (int) (target - here())));
  }

  /** A branch over the code that {@code skipped} writes. */
  void skipIf(Op op, int rs1, int rs2, Runnable skipped) {
    forward(offset -> Encoder.branch(op, rs1, rs2, offset)).after(skipped);
  }

  Forward jumpForward() {
    return forward(offset -> Encoder.jump(0, offset));
  }

  private Forward forward(IntUnaryOperator encoding) {
    Forward forward = new Forward(code.position(), encoding);
    word(0);
    return forward;
  }

  /** A branch or jump whose target is not yet written. */
  final class Forward {
    private final int position;
    private final IntUnaryOperator encoding;

    private Forward(int position, IntUnaryOperator encoding) {
      this.position = position;
      this.encoding = encoding;
    }

    void after(Runnable skipped) {
      skipped.run();
      land();
    }

    void land() {
      int bits = encoding.applyAsInt(code.position() - position);
      Integer compressed = COMPRESSED.get(meaning(bits));
      boolean shorten = compressed != null && compress.getAsBoolean();
      code.putInt(position, shorten ? NOP << 16 | compressed : bits);
    }
  }

  private static List<Object> meaning(int bits) {
    Instruction insn = Decoder.decode(bits);
    return List.of(insn.op, insn.rd, insn.rs1, insn.rs2, insn.imm);
  }

  private static Map<List<Object>, Integer> compressedForms() {
    Map<List<Object>, Integer> forms = new HashMap<>();
    for (int bits = 0; bits <= 0xffff; bits++) {
      if (Decoder.length(bits) == 2 && Decoder.decode(bits).op != Op.ILLEGAL) {
        forms.put(meaning(bits), bits);
      }
    }
    return forms;
  }
}
