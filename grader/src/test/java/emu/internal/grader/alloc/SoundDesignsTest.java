package emu.internal.grader.alloc;

import static emu.internal.grader.alloc.Kernels.assertHas;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import emu.internal.grader.alloc.model.Call;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SoundDesignsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          first-fit             | policy first-fit, from its name
          best-fit              | policy best-fit, from its name
          buddy                 | the largest block is 1,024 pages (order 10)
          slub                  | size classes end at 16, 32, 64, 96, 128, 192, 256, 512, 1024 bytes
          sound-from-the-top    | policy first-fit
          sound-order-18        | the largest block is 16,384 pages
          sound-relative        | blocks are aligned from the first managed page
          sound-rounded-free    | free_pages takes the rounded size
          sound-tail-returned   | the unused tail of a block is given back
          sound-tree            | it manages 16,384 of the
          sound-keeps-slabs     | Objects: kmalloc and kfree
          sound-small-only      | the largest object is 1,024 bytes
          sound-no-dwarf        | Objects: kmalloc and kfree
          sound-packed-dwarf2   | it manages all
          sound-packed-no-dwarf | it manages all
          """)
  void aCorrectDesignIsInferredAndNotAccused(String guest, String inferred) {
    AllocCheck.Result result = Kernels.check(guest, settings -> settings.seeds = 4);
    assertEquals(AllocCheck.Outcome.SOUND, result.outcome(), result.text());
    assertEquals(List.of(), result.warnings());
    assertHas(result.text(), inferred, "instructions a call, at most", "mean fragmentation: ");
  }

  @Test
  void aPoolWhoseFreeTakesTheSizeNeedsNoPageAllocator() {
    AllocCheck.Result result = Kernels.check("sound-pool", Kernels::usePool);
    assertEquals(AllocCheck.Outcome.SOUND, result.outcome(), result.text());
    assertHas(result.text(), "pool_free takes the size", "the largest object is 4,096 bytes");
  }

  @Test
  void allocatorsAreComparedOnOneWorkloadWhichTheSeedChooses() {
    assertEquals(measuredSizes("first-fit", 1), measuredSizes("buddy", 1));
    assertNotEquals(measuredSizes("buddy", 1), measuredSizes("buddy", 2));
  }

  private static List<Long> measuredSizes(String guest, long seed) {
    AllocCheck.Result result = Kernels.check(guest, settings -> settings.seed = seed);
    return result.sections().get(0).timelines.get(0).calls().stream()
        .filter(call -> !call.frees())
        .map(Call::size)
        .toList();
  }
}
