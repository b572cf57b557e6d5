/**
 * The JIT: it compiles hot regions of guest code to JVM classes, for HotSpot to compile in turn.
 *
 * <p>{@link emu.internal.core.jit.Jit} finds what is hot and runs it. {@code Explorer} picks a
 * region's instructions, {@code FlowGraph} orders them, and the emitters write the bytecode.
 *
 * <p>Compiled code never traps. At anything unusual, such as a TLB miss or a budget too small for
 * the path ahead, it leaves before the instruction and the interpreter runs that instead. So the
 * two engines cannot disagree about traps, or about the step at which an interrupt arrives.
 */
package emu.internal.core.jit;
