package emu.internal.grader.alloc.check;

import emu.internal.grader.alloc.model.Api;
import emu.internal.grader.alloc.model.Call;
import emu.internal.grader.alloc.model.Fault;
import emu.internal.grader.alloc.model.Fault.Word;
import emu.internal.grader.alloc.model.Policy;
import emu.internal.grader.alloc.model.Span;
import emu.internal.grader.alloc.model.Words;
import emu.internal.mmu.Frame;
import java.util.BitSet;
import java.util.List;

/** A trial of a page allocator. */
final class PageTrial extends Trial {
  /** Enough to cover a list node at the start of a block. */
  private static final int HEAD_BYTES = 64;

  final PageDesign design;
  private final PageModel model;
  private boolean anyFreed;

  PageTrial(PageDesign design) {
    super(design.guest, Api.PAGES);
    this.design = design;
    this.model = new PageModel(design);
  }

  @Override
  long callAlloc(long size) throws Fault {
    try {
      return design.alloc(size, patience);
    } catch (Fault fault) {
      boolean knownLimit =
          (design.panicsIfTooLarge && size > design.largest) || isUnsupported(size);
      if (fault.word == Word.PANIC && knownLimit) {
        throw new Spent();
      }
      throw fault;
    }
  }

  private boolean isUnsupported(long size) {
    return design.onlyPowersOfTwo && Long.bitCount(size) != 1;
  }

  @Override
  void callFree(Block block) throws Fault {
    design.free(block.pointer(), sizeToFree(block), patience);
  }

  @Override
  long sizeToFree(Block block) {
    return design.freesRounded ? PageDesign.roundUp(block.size()) : block.size();
  }

  @Override
  long held(long size) {
    return (design.keepsTail ? PageDesign.roundUp(size) : size) * Frame.SIZE;
  }

  @Override
  long addressOf(long pointer) {
    long page = design.manager.pageOf(pointer);
    return page < 0 ? Call.NOWHERE : page << Frame.SHIFT;
  }

  /** Filling all of RAM would be slow. Stores to the rest of a block are seen all the same. */
  @Override
  void fill(Block block) {
    live.fill(block.address(), HEAD_BYTES);
    int first = design.index(PageModel.firstPage(block));
    BitSet written = design.written.get(first, first + (int) block.size());
    written.stream().forEach(i -> live.fill(block.address() + (long) i * Frame.SIZE, Frame.SIZE));
  }

  @Override
  void judgeRange(Block block) throws Fault {
    boolean isPage = block.address() != Call.NOWHERE;
    if (isPage && design.manager.wasGiven(PageModel.firstPage(block), block.size())) {
      return;
    }
    String what = "a pointer that is not to an element of pages[]";
    if (isPage) {
      boolean inRam = guest.machine.ram.contains(block.address(), block.bytes());
      what = inRam ? "reserved pages" : "pages that are not in RAM";
    }
    List<Span> given = design.manager.given;
    String p = block.name();
    throw new Fault(
        Word.RANGE,
        api.allocCall(block.size()) + " returns " + what,
        "pages that init_memmap was given, from "
            + address(given.get(0).start())
            + " up to "
            + address(given.get(given.size() - 1).end()),
        isPage ? describe(block) : p + " is " + Words.hex(block.pointer()),
        "if (" + p + " != NULL) {",
        "    assert(((char *)" + p + " - (char *)pages) % sizeof(struct Page) == 0);",
        "    assert(page2pa(" + p + ") >= PADDR(pages + (npage - nbase)));",
        "    assert(page2ppn(" + p + ") + " + block.size() + " <= npage);",
        "}");
  }

  @Override
  void judgeChoice(Block block) throws Fault {
    if (minds(Word.POLICY) && design.policy.fitsRuns()) {
      judgeFit(block);
    } else if (minds(Word.POLICY) && design.policy == Policy.BUDDY) {
      judgeAlignment(block);
    }
    model.mark(block, false);
  }

  /** Either end of a run will do, and so will any of several best runs. */
  private void judgeFit(Block block) throws Fault {
    List<Span> choices = model.choices(block.size());
    long page = PageModel.firstPage(block);
    if (choices.isEmpty() || choices.stream().anyMatch(run -> run.contains(page, block.size()))) {
      return;
    }
    Span run = choices.get(0);
    boolean first = design.policy == Policy.FIRST_FIT;
    String start = inC(run.start(), block.id());
    throw new Fault(
        Word.POLICY,
        api.allocCall(block.size()) + " does not take " + (first ? "the first fit" : "a best fit"),
        (first ? "the lowest" : "the smallest") + " free block that fits, " + describe(run),
        describe(block),
        "assert(%1$s >= %2$s && %1$s < %2$s + %3$s);".formatted(block.name(), start, run.length()));
  }

  private void judgeAlignment(Block block) throws Fault {
    long size = PageDesign.roundUp(block.size());
    long offset = model.offsetInBuddyBlock(block);
    if (offset + block.size() > size) {
      String boundary = inC(PageModel.firstPage(block) - offset, block.id());
      throw new Fault(
          Word.POLICY,
          api.allocCall(block.size()) + " returns a misaligned buddy block",
          "a multiple of " + api.amount(size) + " from the start of the block that was split",
          describe(block) + ", which is " + api.amount(offset) + " past such a boundary",
          "assert((%s - %s) %% %s == 0);"
              .formatted(
                  block.name(), boundary.contains(" ") ? "(" + boundary + ")" : boundary, size));
    }
  }

  @Override
  void judgeRefusal(int id, long size) throws Fault {
    Span room = isUnsupported(size) ? null : model.mustServe(size, live.blocks());
    // Once memory is known to go missing, further refusals are no news.
    if (room == null || (looksForMore && !(minds(Word.LEAK) && minds(Word.REFUSAL)))) {
      return;
    }
    String call = api.allocCall(size);
    Word word = Word.REFUSAL;
    String headline = call + " returns NULL though there is room";
    if (anyFreed && live.blocks().isEmpty()) {
      word = Word.LEAK;
      headline = "with everything freed, " + call + " no longer succeeds";
    } else if (anyFreed && design.policy == Policy.BUDDY && comesInPieces(room)) {
      word = Word.POLICY;
      headline = call + " returns NULL because free buddies were left unmerged";
    }
    throw new Fault(
        word,
        headline,
        "a block, since there are " + describe(room) + " free",
        "NULL",
        "assert(" + Call.name(id) + " != NULL);");
  }

  /** Whether smaller requests get all of these pages. The trial cannot go on afterwards. */
  private boolean comesInPieces(Span room) {
    try {
      BitSet taken = design.takeAll(room.length() / 2);
      return taken.nextClearBit(design.index(room.start())) >= design.index(room.end());
    } catch (Fault another) {
      return false;
    }
  }

  @Override
  void afterFree(Block block) throws Fault {
    anyFreed = true;
    model.mark(block, true);
    if (!live.blocks().isEmpty() || design.count == PageDesign.NO_COUNT || !minds(Word.LEAK)) {
      return;
    }
    long count = design.freeCount();
    if (count != design.count) {
      throw new Fault(
          Word.LEAK,
          "with everything freed, the free count is "
              + api.amount(Math.abs(count - design.count))
              + (count < design.count ? " short" : " too high"),
          "nr_free_pages() is " + design.count + " again",
          "nr_free_pages() is " + count,
          "assert(nr_free_pages() == before);");
    }
  }

  /** A page in C, from the nearest earlier block: pasting code in moves the pages themselves. */
  private String inC(long page, int before) {
    String name = "pages";
    long distance = design.manager.indexOf(page);
    for (Call call : calls) {
      long from = page - (call.address() >> Frame.SHIFT);
      boolean nearer = name.equals("pages") || Math.abs(from) < Math.abs(distance);
      if (call.block() < before && call.address() >= 0 && nearer) {
        name = Call.name(call.block());
        distance = from;
      }
    }
    return distance == 0 ? name : name + (distance < 0 ? " - " : " + ") + Math.abs(distance);
  }

  private String describe(Span pages) {
    return api.amount(pages.length()) + " at " + address(pages.start());
  }

  private static String address(long page) {
    return Words.hex(page << Frame.SHIFT);
  }
}
