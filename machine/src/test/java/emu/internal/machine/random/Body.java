package emu.internal.machine.random;

import static emu.internal.core.isa.Registers.RA;
import static emu.internal.core.isa.Registers.SP;
import static emu.internal.machine.random.Layout.PAGE;
import static emu.internal.machine.random.Roles.SCRATCH;

import emu.internal.core.isa.Encoder;
import emu.internal.core.isa.Format;
import emu.internal.core.isa.Op;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The control flow of a random program: functions, and a main loop that calls them. */
final class Body {
  private static final List<Op> BRANCHES = Dice.opsOf(Format.BRANCH);
  private static final List<Op> LOADS = Dice.opsOf(Format.LOAD);
  private static final List<Op> STORES = Dice.opsOf(Format.STORE);

  /** No block starts a statement after this many bytes, which keeps branches in range. */
  private static final int BLOCK_BYTES = 2000;

  private static final int STEPS_PER_ROUND = 4000;

  private record Function(long address, long steps) {}

  final Assembler asm;
  private final Dice dice;
  private final Layout layout;
  private final Statements statements;
  private final List<Function> functions = new ArrayList<>();

  /** Each seed has a mix of its own, so that some run long with no trap and others trap a lot. */
  private final List<Runnable> mix = new ArrayList<>();

  private long endOfFunction;
  private int localBytes;
  private int depth;
  private int nesting;

  /** How often the code being written runs in one call of its function. */
  private long repeats;

  /** An estimate for one call of the function being written. */
  private long steps;

  Body(Dice dice, Layout layout, boolean portable) {
    this.dice = dice;
    this.layout = layout;
    int compression = dice.below(4);
    asm = new Assembler(layout.code, Layout.CODE_PAGES * PAGE, () -> dice.below(3) < compression);
    statements = new Statements(asm, dice, layout, portable);
    mix.addAll(Collections.nCopies(8, statements::integer));
    offer(8, statements::compressed, statements::globalAccess, statements::floatingPoint);
    offer(6, statements::indexedAccess, () -> statements.stackAccess(localBytes), this::call);
    offer(4, statements::constant, this::loop, this::conditional);
    offer(2, statements::atomic, statements::csr, statements::riskyAccess, this::memoryLoop);
    offer(1, statements::trap, statements::pageTableChange, statements::patchSite, this::jumpTable);
    offer(1, () -> statements.statusChange(() -> block(4)));
    if (dice.oneIn(3)) {
      mix.add(statements::patch);
    }
  }

  private void offer(int weight, Runnable... kinds) {
    for (Runnable kind : kinds) {
      mix.addAll(Collections.nCopies(dice.oneIn(4) ? 0 : dice.between(1, weight), kind));
    }
  }

  /** Writes the whole program, and returns its entry point. */
  long write() {
    for (int i = dice.between(2, 7); i > 0; i--) {
      begin();
      long address = asm.here();
      switch (dice.below(5)) {
        case 0, 1 -> leaf();
        case 2 -> recursive();
        default -> framed(() -> block(20));
      }
      functions.add(new Function(address, steps));
    }
    begin();
    long entry = asm.here();
    localBytes = 64;
    asm.load(Roles.ROUND, dice.between(20, 70));
    long top = asm.here();
    for (int i = 0; i < 3; i++) {
      call();
      block(25);
    }
    asm.immediate(Op.ADDI, Roles.ROUND, Roles.ROUND, -1);
    asm.branchTo(Op.BNE, Roles.ROUND, 0, top);
    asm.load(Roles.DATA, 0);
    asm.emit(Op.ECALL.match);
    return entry;
  }

  private void begin() {
    long nextPage = (asm.here() | (PAGE - 1)) + 1;
    if (dice.oneIn(3) && nextPage - layout.code < 4 * PAGE) {
      // The function, and perhaps an instruction, will lie across two pages.
      asm.padTo(Math.max(asm.here(), nextPage - 2 * dice.between(1, 40)));
    }
    endOfFunction = asm.here() + BLOCK_BYTES;
    repeats = 1;
    steps = 10;
  }

  private void leaf() {
    for (int i = dice.below(6); i >= 0; i--) {
      dice.<Runnable>pick(List.of(statements::integer, statements::globalAccess)).run();
      if (dice.oneIn(4)) {
        skipSometimes(() -> asm.immediate(Op.JALR, 0, RA, 0));
      }
    }
    asm.immediate(Op.JALR, 0, RA, 0);
  }

  private void recursive() {
    int levels = dice.between(2, 60);
    int counter = Roles.COUNTERS.get(0);
    Assembler.Forward start = asm.jumpForward();
    long self = asm.here();
    framed(
        () -> {
          statements.integer();
          asm.immediate(Op.ADDI, counter, counter, -1);
          asm.skipIf(Op.BEQ, counter, 0, () -> asm.jumpTo(RA, self));
          statements.stackAccess(localBytes);
        });
    start.land();
    framed(
        () -> {
          asm.load(counter, levels);
          asm.jumpTo(RA, self);
        });
    steps += 20L * levels;
  }

  private void framed(Runnable inside) {
    List<Integer> saved = new ArrayList<>(Roles.COUNTERS);
    saved.add(RA);
    localBytes = 16 * dice.below(7);
    int size = localBytes + 8 * saved.size();
    asm.immediate(Op.ADDI, SP, SP, -size);
    for (int i = 0; i < saved.size(); i++) {
      asm.store(Op.SD, saved.get(i), SP, localBytes + 8 * i);
    }
    inside.run();
    for (int i = 0; i < saved.size(); i++) {
      asm.immediate(Op.LD, saved.get(i), SP, localBytes + 8 * i);
    }
    asm.immediate(Op.ADDI, SP, SP, size);
    if (!functions.isEmpty() && functions.get(0).steps < 20 && dice.oneIn(4)) {
      asm.jumpTo(0, functions.get(0).address);
    } else {
      asm.immediate(Op.JALR, 0, RA, 0);
    }
  }

  private void block(int longest) {
    nesting++;
    for (int i = dice.between(1, longest); i > 0 && asm.here() < endOfFunction; i--) {
      steps += 4 * repeats;
      (nesting > 5 ? mix.get(0) : dice.pick(mix)).run();
    }
    nesting--;
  }

  /** Whether the code being written can take so many more steps. If so, they are counted. */
  private boolean afford(long more) {
    boolean affordable = steps + more * repeats <= STEPS_PER_ROUND;
    steps += affordable ? more * repeats : 0;
    return affordable;
  }

  private void call() {
    Function callee = functions.isEmpty() ? null : dice.pick(functions);
    if (callee == null || !afford(callee.steps)) {
      return;
    }
    Function other = dice.pick(functions);
    switch (dice.below(4)) {
      case 0 -> {
        int distance = (int) (callee.address - asm.here());
        asm.word(Encoder.upper(Op.AUIPC, RA, distance + 0x800));
        asm.immediate(Op.JALR, RA, RA, distance << 20 >> 20);
      }
      case 1 -> {
        // JALR drops the low bit of its target.
        asm.load(SCRATCH, callee.address + dice.below(2));
        if (afford(other.steps)) {
          skipSometimes(() -> asm.load(SCRATCH, other.address));
        }
        asm.immediate(Op.JALR, RA, SCRATCH, 0);
      }
      default -> asm.jumpTo(RA, callee.address);
    }
  }

  private void loop() {
    int rounds = dice.between(2, 12);
    if (depth == Roles.COUNTERS.size() || !afford(4L * rounds)) {
      return;
    }
    int counter = Roles.COUNTERS.get(depth++);
    boolean up = dice.oneIn(2);
    asm.load(counter, up ? -rounds : rounds);
    long top = asm.here();
    repeats *= rounds;
    block(8);
    repeats /= rounds;
    depth--;
    asm.immediate(dice.oneIn(2) ? Op.ADDI : Op.ADDIW, counter, counter, up ? 1 : -1);
    asm.branchTo(up ? Op.BLT : Op.BNE, counter, 0, top);
  }

  private void skipSometimes(Runnable skipped) {
    int tested = statements.source();
    if (dice.oneIn(2)) {
      tested = statements.free();
      asm.immediate(Op.ANDI, tested, dice.oneIn(2) ? Roles.ROUND : Roles.SUM, dice.between(1, 15));
    }
    asm.skipIf(dice.pick(BRANCHES), tested, dice.oneIn(2) ? 0 : statements.source(), skipped);
  }

  private void conditional() {
    List<Assembler.Forward> overElse = new ArrayList<>();
    skipSometimes(
        () -> {
          block(5);
          if (dice.oneIn(2)) {
            overElse.add(asm.jumpForward());
          }
        });
    overElse.forEach(jump -> jump.after(() -> block(5)));
  }

  /** A computed jump into a run of four instructions. */
  private void jumpTable() {
    int index = statements.free();
    asm.immediate(Op.ANDI, index, Roles.SUM, 12);
    asm.word(Encoder.upper(Op.AUIPC, SCRATCH, 0));
    asm.word(Encoder.register(Op.ADD, SCRATCH, SCRATCH, index));
    asm.word(Encoder.immediate(Op.JALR, dice.oneIn(2) ? 0 : SCRATCH, SCRATCH, 12));
    for (int i = 0; i < 4; i++) {
      asm.word(Encoder.immediate(Op.ADDI, Roles.SUM, Roles.SUM, dice.below(999)));
    }
  }

  /** A fill or copy, in the shapes that compilers give {@code memset} and {@code memmove}. */
  private void memoryLoop() {
    Op store = dice.oneIn(2) ? Op.SB : dice.pick(STORES);
    int size = store.accessSize();
    int count = dice.oneIn(3) ? dice.between(100, 700) : dice.between(1, 40);
    if (!afford(4L * count)) {
      return;
    }
    int to = dice.between(10, 11);
    int from = dice.between(12, 13);
    int end = dice.between(14, 15);
    int value = dice.pick(List.of(0, 8, 9, 16));
    int bytes = count * size;
    int stride = dice.oneIn(4) ? -size : size;
    long start = span(bytes, size) + (stride < 0 ? bytes - size : 0);
    boolean copy = value != 0 && dice.oneIn(2);
    long source = dice.oneIn(3) ? start + dice.between(-9, 9) : span(bytes, size);
    boolean counted = dice.oneIn(3);
    boolean stepFirst = dice.oneIn(2);
    asm.load(to, start);
    asm.load(from, source);
    asm.load(end, counted ? count : start + (long) count * stride);
    long top = asm.here();
    if (copy) {
      Op load = dice.pick(LOADS.stream().filter(op -> op.accessSize() == size).toList());
      asm.emitMayTrap(Encoder.immediate(load, value, from, 0));
      asm.immediate(Op.ADDI, from, from, stride);
    }
    if (stepFirst) {
      asm.immediate(Op.ADDI, to, to, stride);
    }
    asm.emitMayTrap(Encoder.store(store, value, to, stepFirst ? -stride : 0));
    if (!stepFirst) {
      asm.immediate(Op.ADDI, to, to, stride);
    }
    if (counted) {
      asm.immediate(Op.ADDI, end, end, -1);
      asm.branchTo(Op.BNE, end, 0, top);
    } else {
      asm.branchTo(stride > 0 && dice.oneIn(2) ? Op.BLTU : Op.BNE, to, end, top);
    }
  }

  /** Where a run of bytes starts. It often crosses a page, and may just leave the safe ones. */
  private long span(int bytes, int size) {
    int safe = Layout.SAFE_PAGES * PAGE;
    int offset = dice.between(2, Layout.SAFE_PAGES - 1) * PAGE - dice.below(bytes + 64);
    int inside = dice.oneIn(8) ? safe - bytes + 2 * size : Math.min(offset, safe - bytes);
    return layout.data + (dice.oneIn(6) ? inside : inside & -size);
  }
}
