package emu.internal.core.jit;

import emu.internal.core.isa.Alu;
import emu.internal.core.isa.Format;
import emu.internal.core.isa.Instruction;
import emu.internal.core.isa.Op;
import emu.internal.mmu.Frame;
import emu.internal.mmu.Tlb;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A loop that only fills or copies memory upwards, run a page at a time. Teaching kernels write
 * {@code memset} and {@code memmove} a byte at a time, and spend much of their lives there.
 *
 * <p>It always leaves the last round to the loop itself, which so ends with the right registers.
 */
final class BulkLoop {
  /** With fewer rounds to go, the plain loop is as quick. */
  private static final int FEWEST_ROUNDS = 12;

  /** An access at {@code base + offset}, with the base as it is when a round starts. */
  private record Stream(int base, int offset) {}

  /** The loop ends when this register, which grows by {@link #size} a round, reaches the limit. */
  final int cursor;

  final int limit;

  private final int size;
  private final int steps;
  private final List<Instruction> increments;
  private final Stream destination;
  private final @Nullable Stream origin;
  private final int value;
  private final boolean signExtends;

  private BulkLoop(Block block, Instruction store, @Nullable Instruction load, int cursor) {
    Instruction branch = block.last().insn;
    this.cursor = cursor;
    limit = cursor == branch.rs1 ? branch.rs2 : branch.rs1;
    size = store.op.accessSize();
    steps = block.nodes.size();
    increments = increments(block);
    destination = stream(block, store);
    origin = load == null ? null : stream(block, load);
    value = store.rs2;
    signExtends = load != null && load.op.signExtends();
  }

  /** The block as such a loop, or null if it is anything else. */
  static @Nullable BulkLoop recognise(Block block) {
    Node last = block.last();
    if (last.insn.op != Op.BNE || last.taken == null || last.taken.target != block.first()) {
      return null;
    }
    Instruction load = null;
    Instruction store = null;
    int[] strides = new int[Long.SIZE + 1];
    long written = 0;
    for (Node node : block.nodes.subList(0, block.nodes.size() - 1)) {
      Instruction insn = node.insn;
      if ((written & node.writes()) != 0) {
        return null;
      }
      written |= node.writes();
      if (insn.op == Op.ADDI && insn.rd == insn.rs1) {
        strides[insn.rd] = insn.imm;
      } else if (insn.op.format == Format.LOAD && load == null && store == null) {
        load = insn;
      } else if (insn.op.format == Format.STORE && store == null) {
        store = insn;
      } else {
        return null;
      }
    }
    if (store == null) {
      return null;
    }
    int size = store.op.accessSize();
    int cursor = strides[last.insn.rs1] == size ? last.insn.rs1 : last.insn.rs2;
    int limit = cursor == last.insn.rs1 ? last.insn.rs2 : last.insn.rs1;
    boolean valueFits =
        load == null
            ? (written >> store.rs2 & 1) == 0
            : load.rd == store.rs2 && load.op.accessSize() == size && strides[load.rs1] == size;
    boolean counted = strides[cursor] == size && (written >> limit & 1) == 0;
    return valueFits && counted && strides[store.rs1] == size
        ? new BulkLoop(block, store, load, cursor)
        : null;
  }

  private static List<Instruction> increments(Block block) {
    List<Instruction> found = new ArrayList<>();
    for (Node node : block.nodes) {
      if (node.insn.op == Op.ADDI) {
        found.add(node.insn);
      }
    }
    return found;
  }

  private static Stream stream(Block block, Instruction access) {
    int offset = access.imm;
    for (int i = 0; block.nodes.get(i).insn.op.format != access.op.format; i++) {
      Instruction earlier = block.nodes.get(i).insn;
      offset += earlier.op == Op.ADDI && earlier.rd == access.rs1 ? earlier.imm : 0;
    }
    return new Stream(access.rs1, offset);
  }

  /** How far the cursor must be from the limit for {@link #run} to be worth calling. */
  int leastDistance() {
    return FEWEST_ROUNDS * size;
  }

  /** Runs as many rounds as the budget and the TLB allow, and returns the steps that they took. */
  int run(long[] x, Tlb tlb, long salt, int budget) {
    int spent = 0;
    while (true) {
      long rounds = Math.min((x[limit] - x[cursor]) / size - 1, (budget - spent) / steps - 1L);
      long to = x[destination.base] + destination.offset;
      long from = origin == null ? to : x[origin.base] + origin.offset;
      int target = tlb.find(Tlb.STORE, to, size, salt);
      int source = origin == null ? target : tlb.find(Tlb.LOAD, from, size, salt);
      if (rounds <= 0 || target < 0 || source < 0) {
        return spent;
      }
      long room = Frame.SIZE - Math.max(to & Frame.OFFSET_MASK, from & Frame.OFFSET_MASK);
      int done = (int) Math.min(rounds, room / size);
      long targetByte = (long) target << 3 | (to & 7);
      if (origin == null) {
        Bytes.fill(tlb.store.words, targetByte, done * size, x[value], size);
      } else {
        Bytes.copyUpwards(
            tlb.store.words, (long) source << 3 | (from & 7), targetByte, done * size);
        // The next round's load may fault, and the handler then sees what this one loaded.
        long last = targetByte + (done - 1L) * size;
        long loaded = tlb.store.words[(int) (last >> 3)] >>> (last << 3);
        x[value] = signExtends ? Alu.signExtend(loaded, size) : loaded & Frame.mask(size);
      }
      for (Instruction increment : increments) {
        x[increment.rd] += (long) increment.imm * done;
      }
      spent += done * steps;
    }
  }
}
