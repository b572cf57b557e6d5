package emu.internal.core.jit;

import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.ISHL;
import static org.objectweb.asm.Opcodes.IUSHR;
import static org.objectweb.asm.Opcodes.IXOR;
import static org.objectweb.asm.Opcodes.L2I;
import static org.objectweb.asm.Opcodes.LADD;
import static org.objectweb.asm.Opcodes.LALOAD;
import static org.objectweb.asm.Opcodes.LAND;
import static org.objectweb.asm.Opcodes.LASTORE;
import static org.objectweb.asm.Opcodes.LCMP;
import static org.objectweb.asm.Opcodes.LOR;
import static org.objectweb.asm.Opcodes.LSHL;
import static org.objectweb.asm.Opcodes.LSHR;
import static org.objectweb.asm.Opcodes.LUSHR;
import static org.objectweb.asm.Opcodes.LXOR;
import static org.objectweb.asm.Opcodes.SWAP;

import emu.internal.core.interpreter.FloatOps;
import emu.internal.core.isa.Format;
import emu.internal.core.isa.Instruction;
import emu.internal.core.isa.Op;
import emu.internal.core.jit.Code.Local;
import emu.internal.core.jit.Compiler.Constant;
import emu.internal.mmu.Frame;
import emu.internal.mmu.Tlb;
import java.util.Objects;
import org.objectweb.asm.Label;

/** Writes loads, stores and simple atomics: a TLB lookup for each group, then array accesses. */
final class MemoryEmitter {
  private static final int NO_OPCODE = -1;

  /** No masked address has this bit. */
  private static final long NO_PAGE = Frame.SIZE / 2;

  private final Code code;
  private final RegionState guest;

  private final int indexMask;

  /** For each group, the index of its first word if it is word-aligned; else its TLB offset. */
  private final Local[] places;

  /** For each group that is not word-aligned, the low half of its first unit's address. */
  private final Local[] starts;

  private final Local address;
  private final Local loaded;
  private final Local slot;
  private final Local value;

  MemoryEmitter(Code code, RegionState guest, int groups, int storeCapacity) {
    this.code = code;
    this.guest = guest;
    indexMask = storeCapacity - 1;
    address = code.declare(long.class);
    loaded = code.declare(long.class);
    slot = code.declare(int.class);
    value = code.declare(long.class);
    places = new Local[groups];
    starts = new Local[groups];
    for (int i = 0; i < groups; i++) {
      places[i] = code.declare(int.class);
      starts[i] = code.declare(int.class);
    }
  }

  static boolean inlinesAtomic(Op op) {
    return op == Op.AMOSWAP_W || op == Op.AMOSWAP_D || combiningOpcode(op) != NO_OPCODE;
  }

  private static int combiningOpcode(Op op) {
    return switch (op) {
      case AMOADD_W, AMOADD_D -> LADD;
      case AMOAND_W, AMOAND_D -> LAND;
      case AMOOR_W, AMOOR_D -> LOR;
      case AMOXOR_W, AMOXOR_D -> LXOR;
      default -> NO_OPCODE;
    };
  }

  void emit(Node node) {
    AccessGroup group = Objects.requireNonNull(node.group);
    if (group.leader == node) {
      lookUp(group);
    }
    Instruction insn = node.insn;
    Access access = new Access(group, (int) (node.groupOffset - group.firstUnit()), insn.op);
    Format format = insn.op.format;
    if (format == Format.LOAD || format == Format.FLOAT_LOAD) {
      load(access);
      guest.write(insn.rd);
    } else if (format == Format.ATOMIC) {
      load(access);
      code.set(loaded);
      guest.read(insn.rs2);
      if (combiningOpcode(insn.op) != NO_OPCODE) {
        code.get(loaded).op(combiningOpcode(insn.op));
      }
      store(access);
      code.get(loaded);
      guest.write(insn.rd);
    } else {
      guest.read(insn.rs2);
      store(access);
    }
  }

  /** An access so many bytes after its group's first unit. */
  private record Access(AccessGroup group, int offset, Op op) {
    /** If so, the access's position within its word is known now. */
    boolean isWordAligned() {
      return group.alignment == Long.BYTES;
    }
  }

  private void lookUp(AccessGroup group) {
    Node leader = group.leader;
    guest.read(leader.insn.rs1).plus(leader.insn.imm + group.firstUnit() - leader.groupOffset);
    code.set(address);
    if (group.memo < 0) {
      pushOffsetFromTlb(group);
    } else {
      pushOffsetFromMemo(group);
    }
    if (group.alignment == Long.BYTES) {
      code.get(address).op(L2I);
      indexFromOffsetAndAddress();
    } else {
      code.get(address).op(L2I).set(starts[group.number]);
    }
    code.set(places[group.number]);
  }

  private Code pushOffsetFromTlb(AccessGroup group) {
    // The slot is the first unit's and the tag the last one's: they match only within one page.
    code.get(address).op(L2I).get(guest.salt).op(L2I).op(IXOR).pushInt(Tlb.SLOT_SHIFT).op(IUSHR);
    code.pushInt(Tlb.SLOT_MASK).op(IAND).set(slot);
    int entry = group.stores ? Tlb.STORE : Tlb.LOAD;
    pushPage(group, group.span()).get(guest.salt).op(LXOR);
    pushFromSlot(entry).op(LCMP).jump(IFNE, guest.exit(Exit.Kind.INTERPRET, group.leader.pc));
    return pushFromSlot(entry + Tlb.OFFSET).op(L2I);
  }

  /** Reading a memo need not wait for the address, which halves the cost of chasing pointers. */
  private void pushOffsetFromMemo(AccessGroup group) {
    String page = "page" + group.memo;
    String offset = "offset" + group.memo;
    Label miss = new Label();
    Label hit = new Label();
    if (group.span() != 0) {
      pushPage(group, group.span()).get(Code.THIS).getOwnField(page, long.class);
      code.op(LCMP).jump(IFNE, miss);
    }
    pushPage(group, 0).get(Code.THIS).getOwnField(page, long.class).op(LCMP).jump(IFEQ, hit);
    code.mark(miss);
    pushOffsetFromTlb(group).get(Code.THIS).op(SWAP).setOwnField(offset, int.class);
    code.get(Code.THIS);
    pushPage(group, 0).setOwnField(page, long.class);
    code.mark(hit).get(Code.THIS).getOwnField(offset, int.class);
  }

  void clearMemos(Nest nest) {
    for (int memo = 0; memo < nest.memos; memo++) {
      code.get(Code.THIS).pushLong(NO_PAGE).setOwnField("page" + memo, long.class);
    }
  }

  /** The page of a byte so far past the address, and the bits that make that misaligned. */
  private Code pushPage(AccessGroup group, long distance) {
    return code.get(address).plus(distance).pushLong(Tlb.tagMask(group.alignment)).op(LAND);
  }

  private Code pushFromSlot(int index) {
    return code.constant(Constant.TABLE).get(slot).pushInt(index).op(IADD).op(LALOAD);
  }

  /** The mask changes no index. It shows HotSpot that none is out of bounds. */
  private Code indexFromOffsetAndAddress() {
    return code.pushInt(3).op(IUSHR).op(IADD).pushInt(indexMask).op(IAND);
  }

  private void load(Access access) {
    pushArrayAndIndex(access).op(LALOAD);
    if (access.op == Op.LB || access.op == Op.LH) {
      // Up to the top of the word and back down is quicker than Java's narrowing casts.
      int spare = Long.SIZE - (access.op.accessSize() << 3);
      pushShift(access).pushInt(spare).op(IXOR).op(LSHL).pushInt(spare).op(LSHR);
      return;
    }
    if (access.op.accessSize() < Long.BYTES) {
      pushShift(access).op(LUSHR);
    }
    switch (access.op) {
      case LBU, LHU, LWU -> code.pushLong(Frame.mask(access.op.accessSize())).op(LAND);
      case FLW -> code.pushLong(FloatOps.SINGLE_BOX).op(LOR);
      default -> {
        if (access.op.accessSize() == Integer.BYTES) {
          code.op(L2I).op(I2L);
        }
      }
    }
  }

  /** Pops the value to store. */
  private void store(Access access) {
    code.set(value);
    pushArrayAndIndex(access);
    int size = access.op.accessSize();
    if (size == Long.BYTES) {
      code.get(value).op(LASTORE);
      return;
    }
    // word ^ ((word >>> shift ^ value) & mask) << shift
    code.op(DUP2).op(LALOAD).op(DUP2);
    pushShift(access).op(LUSHR).get(value).op(LXOR).pushLong(Frame.mask(size)).op(LAND);
    pushShift(access).op(LSHL).op(LXOR).op(LASTORE);
  }

  private Code pushArrayAndIndex(Access access) {
    code.constant(Constant.WORDS);
    if (access.isWordAligned()) {
      return pushPlus(places[access.group.number], access.offset >> 3);
    }
    code.get(places[access.group.number]);
    pushPlus(starts[access.group.number], access.offset);
    return indexFromOffsetAndAddress();
  }

  private Code pushShift(Access access) {
    if (access.isWordAligned()) {
      return code.pushInt((access.offset & 7) << 3);
    }
    return pushPlus(starts[access.group.number], access.offset).pushInt(3).op(ISHL);
  }

  private Code pushPlus(Local local, int plus) {
    code.get(local);
    return plus == 0 ? code : code.pushInt(plus).op(IADD);
  }
}
