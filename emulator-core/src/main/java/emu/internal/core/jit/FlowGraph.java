package emu.internal.core.jit;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Groups a region's nodes into blocks, orders them, and finds their loops and live registers. */
final class FlowGraph {
  /** How many guest registers fit in the host's beside what else a loop needs. */
  private static final int HOST_REGISTERS = 12;

  private final List<Block> blocks = new ArrayList<>();

  private FlowGraph() {}

  /** The blocks in reverse postorder, the entry first. */
  static List<Block> of(Node entry) {
    FlowGraph graph = new FlowGraph();
    graph.visit(entry).checksBudget = true;
    Collections.reverse(graph.blocks);
    for (int i = 0; i < graph.blocks.size(); i++) {
      graph.blocks.get(i).order = i;
    }
    graph.findLoops();
    Nest.find(graph.blocks);
    graph.measurePaths();
    graph.findLiveRegisters();
    return graph.blocks;
  }

  private Block visit(Node first) {
    if (first.block != null) {
      return first.block;
    }
    Block block = new Block();
    first.block = block;
    for (Node node = first; node != null; node = sameBlockSuccessor(node)) {
      block.nodes.add(node);
    }
    // The last visited comes next in the order, and so is fallen into.
    connect(block, block.last().taken);
    connect(block, block.last().next);
    blocks.add(block);
    return block;
  }

  private static @Nullable Node sameBlockSuccessor(Node node) {
    Node next = node.next == null ? null : node.next.target;
    return next == null || next.predecessors > 1 || node.taken != null || node.callsOut()
        ? null
        : next;
  }

  private void connect(Block block, Node.@Nullable Edge edge) {
    if (edge != null && edge.target != null) {
      Block successor = visit(edge.target);
      block.successors.add(successor);
      successor.predecessors.add(block);
      successor.checksBudget |= block.last().callsOut();
    }
  }

  private void findLoops() {
    for (Block head : blocks) {
      Set<Block> body = new HashSet<>(List.of(head));
      ArrayDeque<Block> work = new ArrayDeque<>();
      for (Block predecessor : head.predecessors) {
        if (predecessor.order >= head.order) {
          head.headsLoop = true;
          head.checksBudget = true;
          work.add(predecessor);
        }
      }
      while (!work.isEmpty()) {
        Block block = work.remove();
        if (block.order > head.order && body.add(block)) {
          work.addAll(block.predecessors);
        }
      }
      if (head.headsLoop) {
        studyLoop(head, body);
      }
    }
  }

  private static void studyLoop(Block head, Set<Block> body) {
    long written = 0;
    // A simple loop has one way in, and never calls out.
    boolean simple = true;
    for (Block block : body) {
      for (Node node : block.nodes) {
        head.readInLoop |= node.reads();
        written |= node.writes();
      }
      simple &= !block.last().callsOut();
      for (Block predecessor : block == head ? List.<Block>of() : block.predecessors) {
        simple &= body.contains(predecessor);
      }
    }
    if (simple && Long.bitCount(written | head.readInLoop) <= HOST_REGISTERS) {
      for (Block block : body) {
        block.deferred |= written;
      }
    }
  }

  private void measurePaths() {
    for (int i = blocks.size() - 1; i >= 0; i--) {
      Block block = blocks.get(i);
      int beyond = 0;
      for (Block successor : block.successors) {
        beyond = Math.max(beyond, successor.checksBudget ? 0 : successor.longestPath);
      }
      block.longestPath = block.nodes.size() + beyond;
    }
  }

  private void findLiveRegisters() {
    boolean changed = true;
    while (changed) {
      changed = false;
      for (int i = blocks.size() - 1; i >= 0; i--) {
        Block block = blocks.get(i);
        long live = 0;
        for (Block successor : block.successors) {
          live |= block.last().callsOut() ? 0 : successor.live;
        }
        for (int n = block.nodes.size() - 1; n >= 0; n--) {
          live = (live & ~block.nodes.get(n).writes()) | block.nodes.get(n).reads();
        }
        changed |= live != block.live;
        block.live = live;
      }
    }
  }
}
