package emu.internal.machine;

import emu.internal.mmu.Restorable;
import java.util.ArrayList;
import java.util.List;

/** Joins the checkpoints of several parts into one. */
public final class Checkpoints {
  private Checkpoints() {}

  public static Runnable of(Restorable... parts) {
    return of(List.of(parts));
  }

  public static Runnable of(List<? extends Restorable> parts) {
    List<Runnable> saved = new ArrayList<>();
    for (Restorable part : parts) {
      saved.add(part.checkpoint());
    }
    return () -> saved.forEach(Runnable::run);
  }
}
