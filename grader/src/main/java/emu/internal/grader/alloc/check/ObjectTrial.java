package emu.internal.grader.alloc.check;

import emu.internal.grader.alloc.model.Call;
import emu.internal.grader.alloc.model.Fault;
import emu.internal.grader.alloc.model.Fault.Word;
import emu.internal.grader.alloc.model.Words;
import emu.internal.loader.Segment;
import emu.internal.loader.Symbol;
import emu.internal.machine.Snapshot;
import emu.internal.mmu.Frame;
import java.util.BitSet;
import java.util.List;

/** A trial of an object allocator. */
final class ObjectTrial extends Trial {
  private final ObjectDesign design;

  ObjectTrial(ObjectDesign design) {
    super(design.guest, design.functions.api());
    this.design = design;
  }

  @Override
  long callAlloc(long size) throws Fault {
    return design.alloc(size, patience);
  }

  @Override
  void callFree(Block block) throws Fault {
    design.free(block.pointer(), block.size(), patience);
  }

  @Override
  long held(long size) {
    return design.footprint(size);
  }

  @Override
  long addressOf(long pointer) {
    long address = guest.memory().physical(pointer);
    return guest.machine.ram.contains(address, 1) ? address : Call.NOWHERE;
  }

  @Override
  void fill(Block block) {
    live.fill(block.address(), block.bytes());
  }

  @Override
  void judgeRange(Block block) throws Fault {
    long last = block.size() - 1;
    String p = block.name();
    if (block.address() == Call.NOWHERE || addressOf(block.pointer() + last) == Call.NOWHERE) {
      throw new Fault(
          Word.RANGE,
          api.allocCall(block.size()) + " returns an address that is not mapped to RAM",
          "memory that the kernel can use",
          p + " is " + Words.hex(block.pointer()),
          "memset(" + p + ", 0, " + block.size() + ");");
    }
    if (addressOf(block.pointer() + last) != block.address() + last) {
      // Its pages are physically apart, which the model cannot follow.
      throw new Spent();
    }
    if (!mayBeItsOwn(block)) {
      Symbol around = guest.kernel.symbols().at(block.pointer());
      throw new Fault(
          Word.RANGE,
          api.allocCall(block.size()) + " returns reserved memory",
          "memory from the page allocator, or from within one static array",
          describe(block) + (around == null ? "" : ", in " + guest.place(block.pointer())),
          design.pages == null
              ? "assert(" + p + " != (char *)" + Words.hex(block.pointer()) + ");"
              : "assert(" + p + " >= (char *)(pages + (npage - nbase)));");
    }
  }

  private boolean mayBeItsOwn(Block block) {
    for (Segment segment : guest.kernel.segments()) {
      long end = segment.address() + segment.memorySize();
      if (block.address() < end && block.end() > segment.address()) {
        Symbol pool = guest.kernel.symbols().at(block.pointer());
        return pool == null
            || pool.size() == 0
            || (!pool.function() && block.pointer() + block.size() <= pool.address() + pool.size());
      }
    }
    long first = block.address() >> Frame.SHIFT;
    long last = (block.end() - 1) >> Frame.SHIFT;
    return design.pages == null || design.pages.manager.wasGiven(first, last - first + 1);
  }

  /** An object must suit the widest scalar that fits in it. */
  @Override
  void judgeChoice(Block block) throws Fault {
    long alignment = Math.min(Long.BYTES, Long.highestOneBit(block.size()));
    if (minds(Word.POLICY) && block.address() % alignment != 0) {
      throw new Fault(
          Word.POLICY,
          api.allocCall(block.size()) + " returns a misaligned object",
          "an address that is a multiple of " + alignment,
          describe(block),
          "assert((size_t)" + block.name() + " % " + alignment + " == 0);");
    }
  }

  /** Only the first call is sure to find room: a pool of slabs may be as small as it likes. */
  @Override
  void judgeRefusal(int id, long size) throws Fault {
    if (id == 0 && size <= design.largest && minds(Word.REFUSAL)) {
      throw new Fault(
          Word.REFUSAL,
          api.allocCall(size) + " returns NULL though there is room",
          "an object, since " + api.allocCall(design.largest) + " would get one",
          "NULL",
          "assert(" + Call.name(id) + " != NULL);");
    }
  }

  @Override
  void afterFree(Block block) {}

  /**
   * Asks the page allocator for every page that it has. However the slabs were got, a page that
   * comes out is not the object allocator's.
   */
  @Override
  void audit() throws Fault {
    steps.add(new Step(Step.Kind.AUDIT, -1, 0));
    PageDesign pages = design.pages;
    if (pages == null || pages.roots.isEmpty() || live.blocks().isEmpty()) {
      return;
    }
    Snapshot before = guest.machine.snapshot();
    BitSet free;
    try {
      free = pages.takeAll(pages.largest);
    } catch (Fault pageAllocatorsOwn) {
      return;
    } finally {
      before.restore();
    }
    for (Block block : live.blocks()) {
      int index = free.nextSetBit(pages.index(block.address() >> Frame.SHIFT));
      long page = (pages.base + index) << Frame.SHIFT;
      if (index >= 0 && page < block.end()) {
        throw inFreePage(block, page, pages.largest);
      }
    }
  }

  private Fault inFreePage(Block block, long page, long largest) {
    String p = block.name();
    long inside = block.end() - Math.max(page, block.address());
    return new Fault(
        Word.RANGE,
        "an object from " + api.allocCall(block.size()) + " reaches into a free page",
        p + " lies wholly in pages that the allocator has taken",
        describe(block)
            + ", and its last "
            + api.amount(inside)
            + " are from "
            + Words.hex(page)
            + " on, a page that alloc_pages still hands out",
        "for (size_t n = " + largest + "; n > 0; n /= 2)",
        "    for (struct Page *page; (page = alloc_pages(n)) != NULL;) {",
        "        char *start = (char *)(page2pa(page) + va_pa_offset);",
        "        assert(%1$s + %2$s <= start || start + n * PGSIZE <= %1$s);"
            .formatted(p, block.size()),
        "    }");
  }

  @Override
  void repeat() throws Fault {
    List<Step> round = steps.stream().filter(step -> step.block() >= 0).toList();
    boolean refused = calls.stream().anyMatch(call -> call.address() == Call.NULL);
    steps.add(new Step(Step.Kind.REPEAT, -1, 0));
    if (minds(Word.LEAK) && live.blocks().isEmpty() && !round.isEmpty() && !refused) {
      new LeakTest(this, design.pages, round).run();
    }
  }
}
