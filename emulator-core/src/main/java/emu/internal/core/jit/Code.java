package emu.internal.core.jit;

import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.BIPUSH;
import static org.objectweb.asm.Opcodes.F_FULL;
import static org.objectweb.asm.Opcodes.F_SAME1;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.INTEGER;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.LADD;
import static org.objectweb.asm.Opcodes.LCONST_0;
import static org.objectweb.asm.Opcodes.LONG;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.SIPUSH;

import emu.internal.core.Hart;
import emu.internal.mmu.AddressSpace;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * A terse way to write the bytecode of {@link Region#run}. Every local has one type throughout and
 * the stack is the same at every label, so one stack-map frame serves all and none need be
 * computed.
 */
final class Code {
  /** A local variable, by its slot and the opcode that loads it. */
  record Local(int slot, int loadOpcode) {}

  static final Local THIS = new Local(0, ALOAD);
  static final Local HART = new Local(1, ALOAD);
  static final Local SPACE = new Local(2, ALOAD);
  static final Local DEPTH = new Local(3, Opcodes.ILOAD);

  private static final Object[] STACK_AT_LABELS = {INTEGER};

  private final ClassVisitor owningClass;
  private final MethodVisitor out;
  private final Set<String> ownFields = new HashSet<>();
  private final List<Object> frame =
      new ArrayList<>(
          List.of(Compiler.CLASS_NAME, name(Hart.class), name(AddressSpace.class), INTEGER));
  private int slots = frame.size();
  private int lastFrameAt = -1;

  Code(ClassVisitor owningClass, MethodVisitor out) {
    this.owningClass = owningClass;
    this.out = out;
  }

  static String name(Class<?> type) {
    return Type.getInternalName(type);
  }

  /** Declares a local and clears it. All must be declared before the first label. */
  Local declare(Class<?> type) {
    Local local = new Local(slots, Type.getType(type).getOpcode(Opcodes.ILOAD));
    slots += type == long.class ? 2 : 1;
    frame.add(type == long.class ? LONG : type == int.class ? INTEGER : name(type));
    op(type == long.class ? LCONST_0 : type == int.class ? ICONST_0 : ACONST_NULL).set(local);
    return local;
  }

  /**
   * Leaves a value on the stack for good; call it before the first label. HotSpot then compiles no
   * extra version of the method for each of its loops, which would take a third of its time.
   */
  void forbidOnStackReplacement() {
    op(ICONST_0);
  }

  Code op(int opcode) {
    out.visitInsn(opcode);
    return this;
  }

  Code get(Local local) {
    out.visitVarInsn(local.loadOpcode, local.slot);
    return this;
  }

  Code set(Local local) {
    out.visitVarInsn(local.loadOpcode + (ISTORE - Opcodes.ILOAD), local.slot);
    return this;
  }

  Code increment(Local local, int amount) {
    if (amount != 0) {
      out.visitIincInsn(local.slot, amount);
    }
    return this;
  }

  Code pushInt(int value) {
    if (value >= -1 && value <= 5) {
      out.visitInsn(ICONST_0 + value);
    } else if (value == (short) value) {
      out.visitIntInsn(value == (byte) value ? BIPUSH : SIPUSH, value);
    } else {
      out.visitLdcInsn(value);
    }
    return this;
  }

  Code pushLong(long value) {
    if (value == 0 || value == 1) {
      out.visitInsn(LCONST_0 + (int) value);
    } else {
      out.visitLdcInsn(value);
    }
    return this;
  }

  /** Adds a constant to the long on the stack. */
  Code plus(long value) {
    return value == 0 ? this : pushLong(value).op(LADD);
  }

  Code getField(Class<?> owner, String field, Class<?> type) {
    out.visitFieldInsn(GETFIELD, name(owner), field, Type.getDescriptor(type));
    return this;
  }

  Code setField(Class<?> owner, String field, Class<?> type) {
    out.visitFieldInsn(PUTFIELD, name(owner), field, Type.getDescriptor(type));
    return this;
  }

  /** Reads a field of the generated class, which gains it if need be. */
  Code getOwnField(String field, Class<?> type) {
    return accessOwnField(GETFIELD, field, type.descriptorString());
  }

  Code setOwnField(String field, Class<?> type) {
    return accessOwnField(PUTFIELD, field, type.descriptorString());
  }

  private Code accessOwnField(int opcode, String field, String descriptor) {
    if (ownFields.add(field)) {
      owningClass.visitField(0, field, descriptor, null, null);
    }
    out.visitFieldInsn(opcode, Compiler.CLASS_NAME, field, descriptor);
    return this;
  }

  Code constant(Compiler.Constant constant) {
    out.visitFieldInsn(GETSTATIC, Compiler.CLASS_NAME, constant.name(), constant.descriptor);
    return this;
  }

  Code callStatic(Class<?> owner, String method, Class<?> result, Class<?>... parameters) {
    out.visitMethodInsn(INVOKESTATIC, name(owner), method, descriptor(result, parameters), false);
    return this;
  }

  Code call(Class<?> owner, String method, Class<?> result, Class<?>... parameters) {
    out.visitMethodInsn(INVOKEVIRTUAL, name(owner), method, descriptor(result, parameters), false);
    return this;
  }

  static String descriptor(Class<?> result, Class<?>... parameters) {
    StringBuilder text = new StringBuilder("(");
    for (Class<?> parameter : parameters) {
      text.append(parameter.descriptorString());
    }
    return text.append(')').append(result.descriptorString()).toString();
  }

  Code jump(int opcode, Label target) {
    out.visitJumpInsn(opcode, target);
    return this;
  }

  Code mark(Label label) {
    out.visitLabel(label);
    if (lastFrameAt < 0) {
      out.visitFrame(F_FULL, frame.size(), frame.toArray(), 1, STACK_AT_LABELS);
    } else if (lastFrameAt != label.getOffset()) {
      out.visitFrame(F_SAME1, 0, null, 1, STACK_AT_LABELS);
    }
    lastFrameAt = label.getOffset();
    return this;
  }

  /** Ends the method, and returns its size in bytes. */
  int finish() {
    Label end = new Label();
    out.visitLabel(end);
    // No expression that the emitters write nests deeper than this.
    out.visitMaxs(16, slots);
    out.visitEnd();
    return end.getOffset();
  }
}
