package emu.internal.core.jit;

import emu.internal.core.interpreter.CodeCache;
import emu.internal.core.isa.Instruction;
import emu.internal.core.isa.Op;
import emu.internal.mmu.Mmu;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a region's instructions: those reachable from its entry by branches that are often taken,
 * nearest first, with small callees inlined. So a hot inner loop becomes a small region, which
 * HotSpot compiles at once, and the code around it follows only if that proves hot too.
 */
final class Explorer {
  /** The chain of inlined calls that an instruction is in. Each knows the nodes made within it. */
  private static final class Scope {
    final @Nullable Scope caller;
    final long entry;
    final long returnPc;
    final Map<Long, Node> nodes = new HashMap<>();

    Scope(@Nullable Scope caller, long entry, long returnPc) {
      this.caller = caller;
      this.entry = entry;
      this.returnPc = returnPc;
    }

    boolean isInside(long function) {
      return entry == function || (caller != null && caller.isInside(function));
    }
  }

  /** No instruction has an odd address. */
  private static final long UNKNOWN = -1;

  private record Pending(Node.Edge edge, Scope scope, int fewestVisits) {}

  private final CodeCache code;
  private final Mmu mmu;
  private final int mostNodes;
  private final int largestCallee;
  private final int fewestVisits;
  private final List<Node> nodes = new ArrayList<>();
  private final ArrayDeque<Pending> pending = new ArrayDeque<>();
  private final Map<Long, Boolean> smallCallees = new HashMap<>();
  private boolean complete = true;

  /** While set, nodes are for the way in alone, and a loop that comes by gets its own. */
  private boolean peeling;

  Explorer(CodeCache code, Mmu mmu, int mostNodes, int largestCallee, int fewestVisits) {
    this.fewestVisits = fewestVisits;
    this.code = code;
    this.mmu = mmu;
    this.mostNodes = mostNodes;
    this.largestCallee = largestCallee;
  }

  /** The nodes, the entry first; none if there is nothing to compile at the pc. */
  List<Node> explore(long pc) {
    exploreFrom(pc);
    if (entersMidBlock()) {
      nodes.clear();
      complete = true;
      peeling = true;
      exploreFrom(pc);
    }
    return nodes;
  }

  /** Whether the entry cuts a straight run of some loop in two. */
  private boolean entersMidBlock() {
    for (Node node : nodes) {
      if (!node.isBranchOrJump() && node.next != null && node.next.target == nodes.get(0)) {
        return true;
      }
    }
    return false;
  }

  private void exploreFrom(long pc) {
    follow(pc, new Scope(null, pc, 0));
    while (!pending.isEmpty()) {
      Pending next = pending.remove();
      resolve(next.edge, next.scope, next.fewestVisits);
    }
  }

  /** Whether everything that was reachable fitted. */
  boolean isComplete() {
    return complete;
  }

  private Node.Edge follow(long pc, Scope scope) {
    return follow(pc, scope, 0);
  }

  private Node.Edge follow(long pc, Scope scope, int ifVisited) {
    Node.Edge edge = new Node.Edge(pc);
    pending.add(new Pending(edge, scope, ifVisited));
    return edge;
  }

  private void resolve(Node.Edge edge, Scope scope, int ifVisited) {
    Node node = scope.nodes.get(edge.pc);
    if (node == null) {
      Instruction insn = code.visits(mmu, edge.pc) < ifVisited ? null : code.decode(mmu, edge.pc);
      if (insn == null) {
        edge.exit = Exit.Kind.RARE;
        return;
      }
      if (nodes.size() == mostNodes) {
        complete = false;
        return;
      }
      node = new Node(nodes.size(), edge.pc, insn, mmu.fetchSpace.regime.privilege());
      nodes.add(node);
      if (!peeling) {
        scope.nodes.put(edge.pc, node);
      }
      peeling &= !node.isBranchOrJump();
      link(node, scope);
    }
    edge.target = node;
    node.predecessors++;
  }

  private void link(Node node, Scope scope) {
    boolean far = node.insn.op == Op.JALR;
    long target = far ? farTarget(node, scope) : node.pc + node.insn.imm;
    Node.Kind followed = far ? Node.Kind.GUARDED : Node.Kind.JUMP;
    if (node.isReturn() && scope.caller != null) {
      node.kind = Node.Kind.GUARDED;
      node.next = follow(scope.returnPc, scope.caller);
    } else if (node.kind == Node.Kind.JUMP || (node.kind == Node.Kind.LEAVE && target != UNKNOWN)) {
      node.kind = followed;
      node.next = follow(target, scope);
    } else if (node.kind == Node.Kind.CALL
        && target != UNKNOWN
        && !scope.isInside(target)
        && isSmall(target)) {
      node.kind = followed;
      node.next = follow(target, new Scope(scope, target, node.nextPc()));
    } else if (node.kind == Node.Kind.BRANCH) {
      // Leaving an inlined callee early would lose the way back, so those are taken whole.
      int ifVisited = scope.caller == null ? fewestVisits : 0;
      node.next = follow(node.nextPc(), scope, ifVisited);
      node.taken = follow(target, scope, ifVisited);
    } else if (!node.isDeadEnd()) {
      node.next = follow(node.nextPc(), scope);
    }
  }

  /** Where a JALR goes if it follows an AUIPC, as in every call that the linker did not shorten. */
  private static long farTarget(Node jump, Scope scope) {
    Node before = scope.nodes.get(jump.pc - Integer.BYTES);
    if (before == null || before.insn.op != Op.AUIPC || before.insn.rd != jump.insn.rs1) {
      return UNKNOWN;
    }
    long target = before.pc + before.insn.imm + jump.insn.imm;
    return (target & 1) == 0 ? target : UNKNOWN;
  }

  /** Whether a function is small even with its own small callees, and ends only by returning. */
  private boolean isSmall(long function) {
    Boolean known = smallCallees.get(function);
    if (known == null) {
      Explorer trial = new Explorer(code, mmu, largestCallee, largestCallee / 2, 0);
      List<Node> body = trial.explore(function);
      known = trial.complete && !body.isEmpty();
      for (Node node : body) {
        known &= node.kind != Node.Kind.CALL && (!node.isDeadEnd() || node.isReturn());
      }
      smallCallees.put(function, known);
    }
    return known;
  }
}
