package emu.internal.core.jit;

import emu.internal.core.isa.Format;
import emu.internal.core.isa.Instruction;
import emu.internal.core.isa.Op;
import emu.internal.core.isa.Registers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Loads and stores in one block that lie close together around one pointer, such as a stack frame
 * or the fields of a struct. The first looks the page up for all of them.
 */
final class AccessGroup {
  /** The wider a group, the more often it straddles two pages and leaves the region. */
  private static final int WIDEST = 288;

  final Node leader;

  /** Which pair of locals holds the page and the offset in it. */
  final int number;

  /** The offsets of the first byte and just past the last, from the pointer. */
  private long low;

  private long high;

  /** The largest access. If that is aligned, they all are. */
  int alignment;

  /** Whether to look in the store TLB, whose pages may also be read. */
  boolean stores;

  /** Which of its nest's memos is this group's; -1 if it has none. */
  int memo = -1;

  private AccessGroup(Node leader, int number) {
    this.leader = leader;
    this.number = number;
    low = leader.groupOffset;
    high = low;
  }

  /** Puts each of a block's loads and stores in a group, and returns how many groups that made. */
  static int assign(Block block) {
    // Each register is some unknown value, named by a number, plus a known offset.
    int[] values = new int[Registers.DISCARD + 1];
    long[] offsets = new long[values.length];
    for (int register = 0; register < values.length; register++) {
      values[register] = register;
    }
    int nextValue = values.length;
    int groups = 0;
    Map<Integer, List<AccessGroup>> byPointer = new HashMap<>();
    for (Node node : block.nodes) {
      Instruction insn = node.insn;
      if (node.kind == Node.Kind.MEMORY) {
        node.groupOffset = offsets[insn.rs1] + insn.imm;
        byPointer.putIfAbsent(values[insn.rs1], new ArrayList<>());
        List<AccessGroup> candidates = byPointer.getOrDefault(values[insn.rs1], List.of());
        for (AccessGroup group : candidates) {
          node.group = node.group == null && group.admits(node) ? group : node.group;
        }
        AccessGroup group = node.group == null ? new AccessGroup(node, groups++) : node.group;
        if (node.group == null) {
          candidates.add(group);
          if (block.nest != null && block.nest.memos < Nest.MOST_MEMOS) {
            group.memo = block.nest.memos++;
          }
        }
        group.add(node);
      }
      boolean copies = insn.op == Op.ADD && insn.rs1 == 0;
      int source = copies ? insn.rs2 : insn.rs1;
      boolean known = copies || insn.op == Op.ADDI;
      offsets[insn.rd] = known ? offsets[source] + insn.imm : 0;
      values[insn.rd] = known ? values[source] : nextValue++;
    }
    return groups;
  }

  private boolean admits(Node node) {
    int size = node.insn.op.accessSize();
    return isNaturallyPlaced(leader)
        && isNaturallyPlaced(node)
        && Math.max(high, node.groupOffset + size) - Math.min(low, node.groupOffset) <= WIDEST;
  }

  private static boolean isNaturallyPlaced(Node node) {
    return node.groupOffset % node.insn.op.accessSize() == 0;
  }

  private void add(Node node) {
    Format format = node.insn.op.format;
    node.group = this;
    low = Math.min(low, node.groupOffset);
    high = Math.max(high, node.groupOffset + node.insn.op.accessSize());
    alignment = Math.max(alignment, node.insn.op.accessSize());
    stores |= format != Format.LOAD && format != Format.FLOAT_LOAD;
  }

  /** The offset of the first aligned unit that the group touches. */
  long firstUnit() {
    return isNaturallyPlaced(leader) ? low & -alignment : low;
  }

  /** How far the last unit is from the first. */
  long span() {
    return isNaturallyPlaced(leader) ? ((high - 1) & -alignment) - firstUnit() : 0;
  }
}
