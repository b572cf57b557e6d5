package emu.internal.core.jit;

import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.IF_ICMPGE;
import static org.objectweb.asm.Opcodes.LAND;
import static org.objectweb.asm.Opcodes.LCMP;
import static org.objectweb.asm.Opcodes.LOR;
import static org.objectweb.asm.Opcodes.LRETURN;
import static org.objectweb.asm.Opcodes.LSUB;
import static org.objectweb.asm.Opcodes.LXOR;
import static org.objectweb.asm.Opcodes.POP;

import emu.internal.core.Hart;
import emu.internal.core.csr.CsrFile;
import emu.internal.core.isa.Format;
import emu.internal.core.isa.Instruction;
import emu.internal.core.isa.Op;
import emu.internal.core.jit.Code.Local;
import emu.internal.core.jit.Compiler.Constant;
import emu.internal.mmu.AddressSpace;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;

/** Writes a region's blocks and all that joins them: branches, calls, returns and budget checks. */
final class RegionEmitter {
  private final Code code;
  private final List<Block> blocks;
  private final RegionState guest;
  private final IntegerEmitter integers;
  private final FloatEmitter floats;
  private final MemoryEmitter memory;
  private final Local target;
  private final Local callee;
  private final List<BulkLoop> bulkLoops = new ArrayList<>();
  private final Label detour = new Label();
  private @Nullable Nest nest;

  RegionEmitter(Code code, List<Block> blocks, int storeCapacity) {
    this.code = code;
    this.blocks = blocks;
    long registers = 0;
    int groups = 0;
    for (Block block : blocks) {
      block.findWords();
      groups = Math.max(groups, AccessGroup.assign(block));
      for (Node node : block.nodes) {
        registers |= node.reads() | node.writes();
      }
    }
    guest = new RegionState(code, registers);
    integers = new IntegerEmitter(code, guest);
    floats = new FloatEmitter(code, guest);
    memory = new MemoryEmitter(code, guest, groups, storeCapacity);
    target = code.declare(long.class);
    callee = code.declare(Region.class);
  }

  /** Writes the whole method, and returns its exits. */
  Exit[] emit() {
    code.forbidOnStackReplacement();
    guest.reload();
    enter(blocks.get(0));
    for (Block block : blocks) {
      emit(block);
    }
    code.mark(detour).pushLong(Region.DETOUR).op(LRETURN);
    return guest.finishExits();
  }

  private void emit(Block block) {
    code.mark(block.label);
    nest = block.nest;
    guest.deferred = block.deferred;
    guest.cached = block.cached;
    guest.debt = block.debt;
    BulkLoop bulk = BulkLoop.recognise(block);
    if (bulk != null) {
      runInBulk(bulk);
    }
    if (block.checksBudget) {
      guest.requireBudget(block.longestPath, block.first().pc);
    }
    boolean floatsReady = false;
    for (int i = 0; i < block.nodes.size(); i++) {
      Node node = block.nodes.get(i);
      if (node.insn.op.format.isFloat && node.kind != Node.Kind.SLOW && !floatsReady) {
        floats.requireReady(node);
        floatsReady = true;
      }
      guest.nextWriteIsPrivate = isOverwrittenUnseen(block, i);
      emit(node);
    }
    Node.Edge next = block.last().next;
    if (next != null) {
      follow(next, block.order + 1);
    }
  }

  BulkLoop[] bulkLoops() {
    return bulkLoops.toArray(new BulkLoop[0]);
  }

  private void runInBulk(BulkLoop loop) {
    Label plain = new Label();
    guest.read(loop.limit);
    guest.read(loop.cursor).op(LSUB).pushLong(loop.leastDistance()).op(LCMP).jump(IFLT, plain);
    long cached = guest.cached;
    int debt = guest.debt;
    guest.settleDebt(0);
    guest.writeBack(guest.deferred);
    code.get(Code.THIS).get(Code.HART).pushInt(bulkLoops.size()).get(guest.budget);
    code.call(Region.class, "runInBulk", int.class, Hart.class, int.class, int.class);
    code.set(guest.budget);
    bulkLoops.add(loop);
    guest.settleDebt(debt);
    guest.cached = 0;
    guest.cache(cached);
    code.mark(plain);
  }

  /** Whether a later instruction writes the same register, with no way out in between. */
  private static boolean isOverwrittenUnseen(Block block, int index) {
    for (Node later : block.nodes.subList(index + 1, block.nodes.size())) {
      boolean sharesLookup =
          later.group != null && later.group.leader != later && !later.insn.op.format.isFloat;
      if (later.kind != Node.Kind.INTEGER && later.kind != Node.Kind.JUMP && !sharesLookup) {
        return false;
      }
      if (later.insn.rd == block.nodes.get(index).insn.rd) {
        return true;
      }
    }
    return false;
  }

  private void emit(Node node) {
    switch (node.kind) {
      case INTEGER -> integers.emit(node);
      case FLOAT -> floats.emit(node.insn);
      case MEMORY -> memory.emit(node);
      case STATUS -> accessStatus(node);
      case JUMP -> link(node);
      case GUARDED -> {
        long expected = Objects.requireNonNull(node.next).pc - node.insn.imm;
        guest.read(node.insn.rs1).pushLong(expected).op(LCMP);
        code.jump(IFNE, guest.exit(Exit.Kind.INTERPRET, node.pc));
        link(node);
      }
      case BRANCH -> {
        branch(node);
        return;
      }
      case CALL -> {
        call(node);
        return;
      }
      case LEAVE -> {
        jumpAway(node);
        code.get(target).op(LRETURN);
        return;
      }
      case SLOW -> {
        runSlowly(node);
        return;
      }
    }
    guest.debt++;
  }

  private void link(Node node) {
    code.pushLong(node.nextPc());
    guest.write(node.insn.rd);
  }

  private void branch(Node node) {
    Label notTaken = new Label();
    code.jump(integers.compareForSkipping(node.insn), notTaken);
    long cached = guest.cached;
    int debt = ++guest.debt;
    follow(Objects.requireNonNull(node.taken), -1);
    code.mark(notTaken);
    guest.cached = cached;
    guest.debt = debt;
  }

  /** Goes along an edge. The block at the given place in the order needs no jump. */
  private void follow(Node.Edge edge, int fallsInto) {
    if (edge.target == null) {
      code.jump(GOTO, guest.exit(edge.exit, edge.pc));
      return;
    }
    Block block = Objects.requireNonNull(edge.target.block);
    enter(block);
    if (block.order != fallsInto) {
      code.jump(GOTO, block.label);
    }
  }

  /** Brings the locals into the state that a block starts from. Its first edge decides the debt. */
  private void enter(Block block) {
    if (block.debt < 0) {
      block.debt = guest.debt;
    }
    guest.settleDebt(block.debt);
    guest.writeBack(guest.deferred & ~block.deferred);
    if (block.nest != null && block.nest != nest) {
      memory.clearMemos(block.nest);
    }
    if (block.headsLoop) {
      block.cached = (block.live & block.readInLoop) | block.deferred;
      guest.cache(block.cached);
    } else {
      block.cached &= guest.cached;
    }
  }

  /** Runs a JAL or JALR, leaving its destination in {@link #target} and the hart up to date. */
  private void jumpAway(Node node) {
    Instruction insn = node.insn;
    if (insn.op == Op.JAL) {
      code.pushLong(node.pc + insn.imm);
    } else {
      guest.read(insn.rs1).plus(insn.imm).pushLong(~1).op(LAND);
    }
    code.set(target);
    link(node);
    guest.debt++;
    guest.publishBudget();
  }

  private void call(Node node) {
    Label unfinished = new Label();
    Label returned = new Label();
    jumpAway(node);
    code.get(Code.DEPTH).pushInt(Jit.DEEPEST_CALL).jump(IF_ICMPGE, unfinished);
    code.constant(Constant.BINDINGS).get(Code.SPACE).get(target);
    code.callStatic(
        Bindings.class,
        "find",
        Region.class,
        Bindings.Binding[].class,
        AddressSpace.class,
        long.class);
    code.set(callee).get(callee).jump(IFNULL, unfinished);
    // The call stands here and not in a helper, so that HotSpot learns each site's callee.
    code.get(callee).get(Code.HART).get(Code.SPACE).get(Code.DEPTH).pushInt(1).op(IADD);
    code.call(Region.class, "run", long.class, Hart.class, AddressSpace.class, int.class);
    code.set(target).get(target).pushLong(node.nextPc()).op(LCMP).jump(IFEQ, returned);

    code.mark(unfinished).constant(Constant.JIT).get(target).pushLong(node.nextPc());
    code.get(Code.HART).get(Code.SPACE).get(Code.DEPTH);
    code.call(
        Jit.class,
        "finishCall",
        boolean.class,
        long.class,
        long.class,
        Hart.class,
        AddressSpace.class,
        int.class);
    code.jump(IFEQ, detour).mark(returned);
    guest.reload();
  }

  private void runSlowly(Node node) {
    guest.publishBudget();
    code.get(Code.THIS).get(Code.HART).get(Code.SPACE).pushInt(node.index);
    code.call(Region.class, "execute", boolean.class, Hart.class, AddressSpace.class, int.class);
    if (node.next == null) {
      code.op(POP).jump(GOTO, detour);
    } else {
      code.jump(IFEQ, detour);
      guest.reload();
    }
  }

  private void accessStatus(Node node) {
    Instruction insn = node.insn;
    code.get(Code.HART).getField(Hart.class, "csrs", CsrFile.class);
    code.call(CsrFile.class, "supervisorStatus", long.class).set(target);
    if (insn.writesCsr()) {
      code.get(Code.HART).getField(Hart.class, "csrs", CsrFile.class);
      if (insn.op.format == Format.CSR) {
        guest.read(insn.rs1);
      } else {
        code.pushLong(insn.csrImmediate());
      }
      switch (insn.op) {
        case CSRRS, CSRRSI -> code.get(target).op(LOR);
        case CSRRC, CSRRCI -> code.pushLong(-1).op(LXOR).get(target).op(LAND);
        default -> {}
      }
      code.call(CsrFile.class, "setSupervisorStatusQuietly", boolean.class, long.class);
      code.jump(IFEQ, guest.exit(Exit.Kind.INTERPRET, node.pc));
    }
    code.get(target);
    guest.write(insn.rd);
  }
}
