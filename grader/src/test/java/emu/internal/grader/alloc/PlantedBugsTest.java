package emu.internal.grader.alloc;

import static emu.internal.grader.alloc.Kernels.assertHas;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.grader.alloc.model.Api;
import emu.internal.grader.alloc.model.Fault.Word;
import emu.internal.grader.alloc.model.Finding;
import emu.internal.grader.alloc.model.Section;
import emu.internal.grader.alloc.report.Reproduction;
import emu.internal.guests.Guests;
import emu.internal.guests.Programs;
import emu.internal.machine.Clock;
import emu.internal.machine.Machine;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.RunLimits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PlantedBugsTest {
  private static final Path IMAGES = Guests.root().resolve("test-images");
  private static final String SURVIVED = "the pasted code ran to its end";

  record Bug(String name, String allocator, Word word, int mostCalls) {
    Bug(String name, String allocator, Word word) {
      this(name, allocator, word, 10);
    }
  }

  static List<Bug> bugs() {
    return List.of(
        new Bug("short-remainder", "first-fit", Word.OVERLAP),
        new Bug("one-sided-merge", "first-fit", Word.LEAK),
        new Bug("wrong-count", "first-fit", Word.LEAK),
        new Bug("past-ram", "first-fit", Word.RANGE),
        new Bug("stale-flag", "first-fit", Word.PANIC),
        new Bug("stuck-search", "first-fit", Word.HANG),
        new Bug("no-exact-fit", "first-fit", Word.REFUSAL),
        new Bug("last-fit", "first-fit", Word.POLICY),
        new Bug("worst-fit", "best-fit", Word.POLICY),
        new Bug("unchecked-null", "best-fit", Word.TRAP),
        new Bug("unaligned-base", "buddy", Word.POLICY),
        new Bug("any-neighbour", "buddy", Word.POLICY),
        // The block is missed only once the 30 others of the largest order are taken.
        new Bug("merges-upwards", "buddy", Word.POLICY, 40),
        new Bug("rounds-down", "buddy", Word.OVERLAP),
        new Bug("endless-order", "buddy", Word.HANG),
        new Bug("reserved-page", "buddy", Word.RANGE),
        new Bug("boundary-tag", "buddy", Word.CORRUPTION),
        new Bug("forgotten-header", "slub", Word.OVERLAP),
        new Bug("header-in-page", "slub", Word.RANGE),
        new Bug("small-node", "slub", Word.CORRUPTION),
        new Bug("large-leak", "slub", Word.LEAK),
        new Bug("lost-slab", "slub", Word.LEAK),
        new Bug("odd-header", "slub", Word.POLICY),
        new Bug("size-gap", "slub", Word.REFUSAL));
  }

  @Test
  void everyPlantedBugAndEveryWordHasATest() throws IOException {
    Set<String> tested = new TreeSet<>(List.of("few-pages.sed", "pool-leak.sed"));
    bugs().forEach(bug -> tested.add(bug.name() + ".sed"));
    try (Stream<Path> files = Files.list(IMAGES.resolve("planted/bugs"))) {
      assertEquals(
          List.copyOf(tested), files.map(file -> file.getFileName().toString()).sorted().toList());
    }
    assertEquals(Word.values().length, bugs().stream().map(Bug::word).distinct().count());
  }

  @ParameterizedTest
  @MethodSource("bugs")
  void aBugIsFoundAndShrunkToCodeThatOnlyItFails(Bug bug) throws Exception {
    AllocCheck.Result result = Kernels.check("bug-" + bug.name());
    assertEquals(AllocCheck.Outcome.FAULT, result.outcome(), result.text());
    assertHas(result.text(), "\n" + bug.word() + ": ", "// expected: ", "// actual: ");
    for (Section section : result.sections()) {
      for (Finding finding : section.findings) {
        assertTrue(finding.length() <= bug.mostCalls(), result.text());
        if (finding.fault().word == bug.word()) {
          buildWithPastedCode(bug, section.api, finding);
          assertFalse(boot("pasted-bug").contains(SURVIVED), result.text());
          assertHas(boot("pasted-sound"), SURVIVED);
        }
      }
    }
  }

  @Test
  void managingFewPagesIsOnlyAWarning() {
    AllocCheck.Result result = Kernels.check("bug-few-pages");
    assertEquals(AllocCheck.Outcome.SOUND, result.outcome());
    assertHas(result.text(), "warning: it only ever hands out 1,024 of the 31,9");
  }

  @Test
  void aPoolThatNeverReusesIsShrunkToALoop() {
    assertHas(
        Kernels.check("bug-pool-leak", Kernels::usePool).text(),
        "leak: freed objects are never used again",
        "static char *p[1];",
        "round < 257;",
        "pool_free(p[0], 4096);");
  }

  @Test
  void aCrashOrAStrayStoreIsGivenItsSourceLine() {
    assertHas(Kernels.check("bug-unchecked-null").summary(), "free_list_take (lab2/free_list.c:");
    assertHas(Kernels.check("bug-boundary-tag").summary(), "buddy_free_pages (", "buddy.c:");
    assertHas(Kernels.check("bug-stale-flag").text(), "assertion failed: ");
  }

  /** Builds the kernel with and without the bug, with the finding's C in place of its check. */
  private static void buildWithPastedCode(Bug bug, Api api, Finding finding) throws IOException {
    Path folder = Files.createDirectories(IMAGES.resolve("target/pasted"));
    Files.writeString(
        folder.resolve("pasted.c"),
        """
        #include "pmm.h"
        #include "slub.h"
        #include "stdio.h"
        #include "string.h"
        void __wrap_check_alloc_page(void) {
        %s
        cprintf("%s");
        }
        """
            .formatted(String.join("\n", Reproduction.of(api, finding)), SURVIVED));
    Files.writeString(
        folder.resolve("pasted.mk"),
        """
        EDITED := $(wildcard $(OBJ)/planted/bugs/%2$s/*.c)
        $(call kernel,pasted-bug,%1$s,target/pasted/pasted.c $(EDITED),,--wrap=check_alloc_page)
        $(call kernel,pasted-sound,%1$s,target/pasted/pasted.c,,--wrap=check_alloc_page)
        """
            .formatted(bug.allocator(), bug.name()));
    String make = "make -f Makefile -f target/pasted/pasted.mk OUT=target/pasted";
    ProcessBuilder builder = new ProcessBuilder((make + " pasted-bug pasted-sound").split(" "));
    Programs.run(builder.directory(IMAGES.toFile()), "", Programs.DEFAULT_TIMEOUT).checkedOutput();
  }

  private static String boot(String guest) throws Exception {
    MachineConfig config = new MachineConfig();
    config.image = IMAGES.resolve("target/pasted/" + guest + ".elf");
    ByteArrayOutputStream console = new ByteArrayOutputStream();
    try (Machine machine = Machine.create(config, console)) {
      RunLimits limits = new RunLimits();
      limits.cycles = Clock.cyclesIn(0.05);
      machine.run(limits);
    }
    return console.toString(UTF_8);
  }
}
