package emu.internal.grader.alloc;

import emu.internal.grader.alloc.check.ObjectCheck;
import emu.internal.grader.alloc.check.PageCheck;
import emu.internal.grader.alloc.check.Watch;
import emu.internal.grader.alloc.guest.Guest;
import emu.internal.grader.alloc.guest.ObjectFunctions;
import emu.internal.grader.alloc.guest.ObjectStart;
import emu.internal.grader.alloc.guest.PageManager;
import emu.internal.grader.alloc.model.Section;
import emu.internal.machine.SetupException;
import emu.internal.machine.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Decides which of a kernel's allocators to check, and from where. */
final class Inspection {
  private final Guest guest;
  private final AllocCheck.Settings settings;

  /** Whether the user asked for objects, so that failing to check them is no mere warning. */
  private final boolean objectsNamed;

  private final List<String> warnings = new ArrayList<>();

  Inspection(Guest guest, AllocCheck.Settings settings) {
    this.guest = guest;
    this.settings = settings;
    objectsNamed = settings.alloc != null || settings.free != null;
  }

  List<Section> run() throws SetupException {
    ObjectFunctions functions = objectsNamed ? findFunctions() : null;
    PageManager manager = PageManager.bootToCheck(guest);
    if (!objectsNamed) {
      functions = defaultFunctions(manager);
    }
    if (settings.startAt != null) {
      ObjectStart.at(guest, settings.startAt);
    }
    PageManager checked = !objectsNamed || settings.policy != null ? manager : null;
    List<Section> sections =
        settings.watch ? watch(checked, functions, manager) : check(checked, functions, manager);
    sections.get(0).warnings.addAll(warnings);
    return sections;
  }

  private ObjectFunctions findFunctions() throws SetupException {
    return ObjectFunctions.find(
        guest.kernel,
        Objects.requireNonNullElse(settings.alloc, "kmalloc"),
        Objects.requireNonNullElse(settings.free, "kfree"),
        settings.freeTakesSize);
  }

  private @Nullable ObjectFunctions defaultFunctions(@Nullable PageManager manager)
      throws SetupException {
    boolean written =
        guest.kernel.symbols().find("kmalloc") != null
            || guest.kernel.debugInfo().function("kmalloc") != null;
    if (!written && manager == null) {
      throw new SetupException(
          "the kernel has neither pmm_manager nor kmalloc; name its allocator's functions with"
              + " --alloc and --free");
    }
    if (!written) {
      String name = Objects.requireNonNull(manager).name.toLowerCase(Locale.ROOT);
      if (name.contains("slub") || name.contains("slab")) {
        warnings.add("objects were not checked; name their functions with --alloc and --free");
      }
      return null;
    }
    try {
      return findFunctions();
    } catch (SetupException e) {
      skipObjects(e, manager);
      return null;
    }
  }

  private void skipObjects(SetupException reason, @Nullable PageManager manager)
      throws SetupException {
    if (objectsNamed || manager == null) {
      throw reason;
    }
    warnings.add("objects were not checked: " + reason.getMessage());
  }

  private List<Section> check(
      @Nullable PageManager checked,
      @Nullable ObjectFunctions functions,
      @Nullable PageManager manager)
      throws SetupException {
    List<Section> sections = new ArrayList<>();
    if (checked != null) {
      Snapshot untouched = guest.machine.snapshot();
      sections.add(PageCheck.run(guest, checked, settings.policy, settings.seed, settings.seeds));
      untouched.restore();
    }
    if (functions == null) {
      return sections;
    }

    boolean inUse =
        settings.startAt == null && ObjectStart.atFirstUse(guest, functions, manager != null);
    try {
      ObjectCheck objects = new ObjectCheck(guest, functions, manager, inUse);
      Section section = objects.run(settings.seed, settings.seeds);
      if (!section.findings.isEmpty() && sections.stream().anyMatch(s -> !s.findings.isEmpty())) {
        section.warnings.add("the page allocator's faults may be the cause of these");
      }
      sections.add(section);
    } catch (SetupException e) {
      skipObjects(e, manager);
    }
    return sections;
  }

  private List<Section> watch(
      @Nullable PageManager watched,
      @Nullable ObjectFunctions functions,
      @Nullable PageManager manager)
      throws SetupException {
    Watch watch = new Watch(guest);
    if (watched != null) {
      watch.add(watched, settings.policy);
    }
    if (functions != null) {
      watch.add(functions, manager);
    }
    return watch.run();
  }
}
