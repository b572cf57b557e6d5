package emu.internal.core.jit;

import emu.internal.core.isa.Instruction;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;

/** A run of nodes with one way in. Sets of registers have a bit for each, as in {@link Node}. */
final class Block {
  final List<Node> nodes = new ArrayList<>();
  final List<Block> successors = new ArrayList<>();
  final List<Block> predecessors = new ArrayList<>();
  final Label label = new Label();

  /** The place in reverse postorder, in which only edges that close a loop go backwards. */
  int order = -1;

  /** Whether an edge from later in the order comes here. */
  boolean headsLoop;

  /**
   * Whether it starts by checking the budget: at the entry, in each loop, and after calling out.
   */
  boolean checksBudget;

  /** The most steps from here to the next check or exit. */
  int longestPath;

  /** The registers that may be read before they are written or the region calls out. */
  long live;

  /** For the head of a loop, the registers that the loop reads. */
  long readInLoop;

  /** The registers that are in locals on entry. */
  long cached = -1;

  /** The steps that the budget does not show yet on entry, or -1 until an edge has decided. */
  int debt = -1;

  /** In a small loop, the registers that it writes: they stay in locals until the loop is left. */
  long deferred;

  /** Null unless the block is on a loop that never calls out. */
  @Nullable Nest nest;

  /** Finds the instructions whose first operand an earlier one in the block left sign-extended. */
  void findWords() {
    long words = 1;
    for (Node node : nodes) {
      Instruction insn = node.insn;
      node.holdsWord = (words >> insn.rs1 & 1) != 0;
      boolean word =
          switch (insn.op) {
            case LUI, LB, LBU, LH, LHU, LW, SLT, SLTI, SLTU, SLTIU -> true;
            case AND, ANDI, OR, ORI, XOR, XORI -> node.holdsWord && (words >> insn.rs2 & 1) != 0;
            case ADDW, ADDIW, SUBW, MULW, SLLW, SLLIW, SRLW, SRLIW, SRAW, SRAIW -> true;
            default -> false;
          };
      words = word ? words | node.writes() : words & ~node.writes();
    }
  }

  Node first() {
    return nodes.get(0);
  }

  Node last() {
    return nodes.get(nodes.size() - 1);
  }
}
