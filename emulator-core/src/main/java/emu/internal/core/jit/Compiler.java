package emu.internal.core.jit;

import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V17;

import emu.internal.core.Hart;
import emu.internal.core.interpreter.CodeCache;
import emu.internal.mmu.AddressSpace;
import emu.internal.mmu.Mmu;
import emu.internal.mmu.Tlb;
import java.lang.invoke.MethodHandles;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;

/** Turns the code at a pc into a hidden class, which the JVM can unload once it is dropped. */
final class Compiler {
  /** jit.options names it too. */
  static final String CLASS_NAME = "emu/internal/core/jit/Compiled";

  /** HotSpot never compiles a longer method. */
  private static final int MOST_BYTES = 7999;

  private static final int MOST_NODES = 300;

  /** Functions of up to this many instructions are inlined; tiny ones even if room is short. */
  private static final int LARGEST_CALLEE = 64;

  private static final int TINY_CALLEE = 12;

  /** A path is left out if it runs this many times less often than the entry. */
  private static final int RARE = 200;

  /** The static finals of a generated class. HotSpot folds them, and knows the arrays' lengths. */
  enum Constant {
    TABLE(long[].class),
    WORDS(long[].class),
    BINDINGS(Bindings.Binding[].class),
    JIT(Jit.class);

    final String descriptor;
    private final String typeName;

    Constant(Class<?> type) {
      descriptor = type.descriptorString();
      typeName = Code.name(type);
    }
  }

  private static final Class<?>[] CONSTRUCTOR = {
    Jit.class, Source.class, Exit[].class, BulkLoop[].class
  };

  private final Jit jit;
  private final CodeCache code;

  private final Tlb tlb;

  Compiler(Jit jit, Tlb tlb, CodeCache code) {
    this.jit = jit;
    this.code = code;
    this.tlb = tlb;
  }

  /** The largest region that fits; null if the instruction at the pc cannot be compiled. */
  @Nullable Region compile(Mmu mmu, long pc, int hot) {
    int fewestVisits = Math.min(hot, code.visits(mmu, pc)) / RARE;
    int mostNodes = MOST_NODES;
    int largestCallee = LARGEST_CALLEE;
    while (true) {
      Explorer explorer = new Explorer(code, mmu, mostNodes, largestCallee, fewestVisits);
      List<Node> nodes = explorer.explore(pc);
      if (nodes.isEmpty()) {
        return null;
      }
      // A whole function with calls beats part of one with its callees inlined.
      boolean mayInlineLess = largestCallee > TINY_CALLEE;
      if (explorer.isComplete() || !mayInlineLess) {
        ClassWriter writer = beginClass();
        String descriptor = Code.descriptor(long.class, Hart.class, AddressSpace.class, int.class);
        Code body = new Code(writer, writer.visitMethod(0, "run", descriptor, null, null));
        RegionEmitter emitter =
            new RegionEmitter(body, FlowGraph.of(nodes.get(0)), tlb.store.capacity());
        Exit[] exits = emitter.emit();
        int size = body.finish();
        if (size <= MOST_BYTES) {
          Source source = new Source(nodes, mmu.fetchSpace.regime.privilege());
          return load(writer.toByteArray(), source, exits, emitter.bulkLoops());
        }
        if (!mayInlineLess) {
          mostNodes = nodes.size() * MOST_BYTES / size * 9 / 10;
        }
      }
      largestCallee = Math.max(TINY_CALLEE, largestCallee / 2);
    }
  }

  private static ClassWriter beginClass() {
    ClassWriter writer = new ClassWriter(0);
    String parent = Code.name(Region.class);
    writer.visit(V17, ACC_FINAL | ACC_SUPER, CLASS_NAME, null, parent, null);

    String descriptor = Code.descriptor(void.class, CONSTRUCTOR);
    MethodVisitor constructor = writer.visitMethod(0, "<init>", descriptor, null, null);
    for (int argument = 0; argument <= CONSTRUCTOR.length; argument++) {
      constructor.visitVarInsn(ALOAD, argument);
    }
    constructor.visitMethodInsn(INVOKESPECIAL, parent, "<init>", descriptor, false);
    constructor.visitInsn(RETURN);
    constructor.visitMaxs(CONSTRUCTOR.length + 1, CONSTRUCTOR.length + 1);

    MethodVisitor initializer = writer.visitMethod(ACC_STATIC, "<clinit>", "()V", null, null);
    Code init = new Code(writer, initializer);
    init.callStatic(MethodHandles.class, "lookup", MethodHandles.Lookup.class);
    init.callStatic(Compiler.class, "constantsOf", Object[].class, MethodHandles.Lookup.class);
    int index = 0;
    for (Constant constant : Constant.values()) {
      writer.visitField(ACC_STATIC | ACC_FINAL, constant.name(), constant.descriptor, null, null);
      init.op(DUP).pushInt(index++).op(AALOAD);
      initializer.visitTypeInsn(CHECKCAST, constant.typeName);
      initializer.visitFieldInsn(PUTSTATIC, CLASS_NAME, constant.name(), constant.descriptor);
    }
    init.op(RETURN).finish();
    return writer;
  }

  /** Called by each generated class as it initialises. */
  static Object[] constantsOf(MethodHandles.Lookup generated) throws IllegalAccessException {
    return MethodHandles.classData(generated, "_", Object[].class);
  }

  private Region load(byte[] bytes, Source source, Exit[] exits, BulkLoop[] bulkLoops) {
    // In the order of Constant.
    Object[] constants = {tlb.table, tlb.store.words, jit.bindings.table, jit};
    try {
      Class<?> type =
          MethodHandles.lookup()
              .defineHiddenClassWithClassData(bytes, constants, true)
              .lookupClass();
      return (Region)
          type.getDeclaredConstructor(CONSTRUCTOR).newInstance(jit, source, exits, bulkLoops);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("the JIT wrote a class that does not load", e);
    }
  }
}
