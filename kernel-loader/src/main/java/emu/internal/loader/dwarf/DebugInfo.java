package emu.internal.loader.dwarf;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The lines, types and call frames of a kernel. Addresses are link addresses.
 *
 * <p>Nothing is parsed until it is asked for. Where data is missing or damaged, the answer is null
 * or empty, never an exception. Several threads may share one.
 */
public final class DebugInfo {
  private final Sections sections;
  private @Nullable Units units;
  private @Nullable LineTable lines;

  /** Reads from the sections of one ELF. */
  public DebugInfo(DebugSection.Source source) {
    sections = new Sections(source);
  }

  /** Whether the kernel was built without {@code -g}. It may have call frames even so. */
  public boolean isEmpty() {
    synchronized (sections) {
      return sections.get(".debug_info").size() == 0 && sections.get(".debug_line").size() == 0;
    }
  }

  /** The line that the instruction at an address came from; the innermost, if it was inlined. */
  public @Nullable SourceLine lineAt(long address) {
    synchronized (sections) {
      if (lines == null) {
        sections.beginQuestion();
        lines = new LineTable(sections);
      }
      return lines.lineAt(address);
    }
  }

  /**
   * The functions that are active at an address, innermost first: any inlined calls, then the real
   * function. Empty where none is described, as in most assembly.
   */
  public List<SourceFrame> framesAt(long address) {
    SourceLine innermost = lineAt(address);
    // Not through ask: lambdas are slow to start, and a panic's backtrace comes this way.
    synchronized (sections) {
      try {
        return frames(beginQuestion().scopesAt(address), innermost);
      } catch (MalformedException e) {
        return List.of();
      }
    }
  }

  /** A struct or union, by its tag ({@code Page}) or by a typedef ({@code list_entry_t}). */
  public @Nullable Type struct(String name) {
    Type type =
        ask(
            all -> {
              Entry found =
                  all.best(name, e -> e.tag() == Tag.TYPEDEF ? 0 : Types.definesStruct(e));
              return found == null ? null : Types.describe(found);
            });
    boolean fits =
        type != null && (type.kind() == Type.Kind.STRUCT || type.kind() == Type.Kind.UNION);
    return fits ? type : null;
  }

  /** The type of a variable outside any function. */
  public @Nullable Type variable(String name) {
    return ask(
        all -> {
          Entry found = all.best(name, entry -> score(entry, Tag.VARIABLE));
          return found == null ? null : Types.typeOf(found);
        });
  }

  /** The type of a function, with its {@link Type#parameters} and its result as the target. */
  public @Nullable Type function(String name) {
    return ask(
        all -> {
          Entry found = all.best(name, entry -> score(entry, Tag.SUBPROGRAM));
          return found == null ? null : Types.describe(found);
        });
  }

  /** The type of the function whose code is at an address, as the source declares it. */
  public @Nullable Type functionAt(long address) {
    return ask(
        all -> {
          List<Entry> scopes = all.scopesAt(address);
          return scopes.isEmpty() ? null : Types.describe(scopes.get(0).origin());
        });
  }

  /**
   * One step of a backtrace; null at the outermost frame, or where there is no call-frame data. A
   * corrupt stack can lead in a circle, so limit the number of steps.
   */
  public @Nullable CallFrame callerOf(CallFrame frame, CallFrame.Memory memory) {
    synchronized (sections) {
      return Unwinder.callerOf(sections, frame, memory);
    }
  }

  /** Prefers what has a prototype, which assembly lacks; then a global; then a definition. */
  private static int score(Entry entry, int tag) {
    if (entry.tag() != tag) {
      return -1;
    }
    return (entry.flag(Attribute.PROTOTYPED) ? 4 : 0)
        + (entry.flag(Attribute.DECLARATION) ? 0 : 1)
        + (entry.flag(Attribute.EXTERNAL) ? 2 : 0);
  }

  private List<SourceFrame> frames(List<Entry> scopes, @Nullable SourceLine innermost) {
    List<SourceFrame> frames = new ArrayList<>();
    SourceLine line = innermost;
    LineHeader files = null;
    for (int i = scopes.size() - 1; i >= 0; i--) {
      Entry scope = scopes.get(i);
      frames.add(new SourceFrame(scope.origin().name(), line, i > 0));
      if (i > 0) {
        if (files == null) {
          long program = scope.unit.root.number(Attribute.STMT_LIST, -1);
          files = new LineHeader(sections, sections.open(".debug_line", program).takeRecord());
        }
        line =
            files.place(
                scope.number(Attribute.CALL_FILE, -1), scope.number(Attribute.CALL_LINE, 0));
      }
    }
    return frames;
  }

  private <T> @Nullable T ask(Function<Units, @Nullable T> question) {
    synchronized (sections) {
      try {
        return question.apply(beginQuestion());
      } catch (MalformedException e) {
        return null;
      }
    }
  }

  private Units beginQuestion() {
    if (units == null) {
      sections.beginQuestion();
      units = new Units(sections);
    }
    sections.beginQuestion();
    return units;
  }
}
