package emu.internal.grader.alloc;

import emu.internal.grader.alloc.guest.ConsoleTail;
import emu.internal.grader.alloc.guest.Guest;
import emu.internal.grader.alloc.model.Finding;
import emu.internal.grader.alloc.model.Policy;
import emu.internal.grader.alloc.model.Section;
import emu.internal.grader.alloc.model.Span;
import emu.internal.grader.alloc.model.Words;
import emu.internal.grader.alloc.report.HtmlReport;
import emu.internal.grader.alloc.report.TextReport;
import emu.internal.loader.KernelImage;
import emu.internal.machine.Machine;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.SetupException;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the faults in a kernel's allocators, by calling them. */
public final class AllocCheck {
  /** What to check. The defaults suit a ucore kernel. */
  public static final class Settings {
    /** Null to go by the manager's name. {@link Policy#parse} reads one. */
    public @Nullable Policy policy;

    /** The functions of an object allocator; null for {@code kmalloc} and {@code kfree}, if any. */
    public @Nullable String alloc;

    public @Nullable String free;

    /** Needed only where DWARF does not say so. */
    public boolean freeTakesSize;

    /** The function at whose entry to take the kernel over. */
    public @Nullable String startAt;

    public long seed = 1;

    /** How many seeds to try, counting up. */
    public int seeds = 1;

    /** Whether to record the kernel's own calls instead of making any. */
    public boolean watch;
  }

  /** The verdict. */
  public enum Outcome {
    SOUND,
    FAULT,
    CANNOT_CHECK
  }

  /**
   * What a check found.
   *
   * @param summary one line, which for {@link Outcome#CANNOT_CHECK} gives the cause and the cure
   * @param ram in bytes
   */
  public record Result(
      Outcome outcome, String summary, String kernel, Span ram, List<Section> sections) {
    public List<Finding> findings() {
      return sections.stream().flatMap(section -> section.findings.stream()).toList();
    }

    public List<String> warnings() {
      return sections.stream().flatMap(section -> section.warnings.stream()).toList();
    }

    /** Why it earns no points, in lines: each fault with its calls, or why it was not checked. */
    public List<String> problems() {
      return outcome == Outcome.CANNOT_CHECK
          ? List.of("cannot check the allocator: " + summary)
          : sections.stream()
              .flatMap(section -> TextReport.faults(section).stream())
              .filter(line -> !line.isEmpty())
              .toList();
    }

    /** The whole report, for a terminal. */
    public String text() {
      return TextReport.of(sections, summary);
    }

    /** The whole report, as a page that needs no other file. */
    public String html() {
      return HtmlReport.of(kernel, ram, sections, summary);
    }
  }

  private AllocCheck() {}

  /** Checks a kernel. Bad input gives {@link Outcome#CANNOT_CHECK}, not an exception. */
  public static Result run(MachineConfig config, Settings settings) {
    return run(config, settings, Double.POSITIVE_INFINITY);
  }

  /** The same, giving up after so many seconds of real time. */
  public static Result run(MachineConfig config, Settings settings, double timeout) {
    ConsoleTail console = new ConsoleTail();
    try (Machine machine = Machine.create(config, console)) {
      KernelImage kernel = machine.kernel();
      if (kernel == null || kernel.symbols().isEmpty()) {
        throw new SetupException(
            "the kernel has no symbols; give its ELF (bin/kernel in ucore), or add --symbols");
      }
      Guest guest = new Guest(machine, kernel, console, timeout);
      List<Section> sections = new Inspection(guest, settings).run();
      String faults =
          sections.stream()
              .flatMap(section -> section.findings.stream())
              .map(finding -> finding.fault().headline())
              .collect(Collectors.joining("; "));
      return new Result(
          faults.isEmpty() ? Outcome.SOUND : Outcome.FAULT,
          faults.isEmpty() ? soundSummary(sections, settings) : faults,
          kernel.name(),
          new Span(machine.ram.base, machine.ram.size),
          sections);
    } catch (SetupException | IOException | Guest.OutOfTime e) {
      String reason = String.valueOf(e.getMessage());
      return new Result(Outcome.CANNOT_CHECK, reason, "", new Span(0, 0), List.of());
    }
  }

  private static String soundSummary(List<Section> sections, Settings settings) {
    String calls = Words.count(sections.stream().mapToLong(s -> s.callsMade).sum(), "call");
    long warnings = sections.stream().mapToLong(section -> section.warnings.size()).sum();
    return (settings.watch
            ? "watched " + calls + ", and none crashed"
            : "sound: no fault in " + calls)
        + (warnings == 0 ? "" : ", with " + Words.count(warnings, "warning"));
  }
}
