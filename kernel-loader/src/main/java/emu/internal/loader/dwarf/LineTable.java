package emu.internal.loader.dwarf;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Maps addresses to lines, by running every program in {@code .debug_line} once (6.2). */
final class LineTable {
  private static final int EXTENDED = 0;
  private static final int COPY = 1;
  private static final int ADVANCE_PC = 2;
  private static final int ADVANCE_LINE = 3;
  private static final int SET_FILE = 4;
  private static final int CONST_ADD_PC = 8;
  private static final int FIXED_ADVANCE_PC = 9;
  private static final int END_SEQUENCE = 1;
  private static final int SET_ADDRESS = 2;

  /** Roughly the bytes of heap that each takes. */
  private static final int ROW_COST = 48;

  private static final int SEQUENCE_COST = 128;

  private record Row(long address, int file, int line) {}

  /** The rows for one stretch of code, in rising order. */
  private record Sequence(LineHeader header, List<Row> rows, long end) {}

  /** Not a lambda, which is slow to start: a panic's backtrace comes this way. */
  private static final class Unsigned implements Comparator<Long> {
    @Override
    public int compare(Long first, Long second) {
      return Long.compareUnsigned(first, second);
    }
  }

  private final Sections sections;
  private final TreeMap<Long, Sequence> byStart = new TreeMap<>(new Unsigned());

  LineTable(Sections sections) {
    this.sections = sections;
    Cursor in = sections.open(".debug_line", 0);
    while (in.hasMore() && !sections.isExhausted()) {
      Cursor program = null;
      try {
        program = in.takeRecord();
        new Machine(new LineHeader(sections, program), program).run();
      } catch (MalformedException e) {
        if (program == null) {
          break; // With no length, the next program cannot be found.
        }
      }
    }
  }

  @Nullable SourceLine lineAt(long address) {
    Map.Entry<Long, Sequence> found = byStart.floorEntry(address);
    if (found == null || !Ranges.contains(found.getKey(), found.getValue().end(), address)) {
      return null;
    }
    List<Row> rows = found.getValue().rows();
    int low = 0;
    int high = rows.size();
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (Long.compareUnsigned(rows.get(middle).address(), address) <= 0) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return found.getValue().header().place(rows.get(low).file(), rows.get(low).line());
  }

  /** The state machine of 6.2.2, with the three registers that we need. */
  private final class Machine {
    private final LineHeader header;
    private final Cursor in;
    private final List<Row> rows = new ArrayList<>();
    private long address;
    private int file = 1;
    private int line = 1;

    Machine(LineHeader header, Cursor in) {
      this.header = header;
      this.in = in;
    }

    void run() {
      while (in.hasMore()) {
        int opcode = in.u8();
        if (opcode == EXTENDED) {
          extended(in.take(in.uleb()));
        } else if (opcode < header.opcodeBase) {
          standard(opcode);
        } else {
          advanceAs(opcode);
          line += header.lineBase + (opcode - header.opcodeBase) % header.lineRange;
          addRow();
        }
      }
    }

    private void standard(int opcode) {
      switch (opcode) {
        case COPY -> addRow();
        case ADVANCE_PC -> address += in.uleb() * header.instructionBytes;
        case ADVANCE_LINE -> line += (int) in.sleb();
        case SET_FILE -> file = (int) in.uleb();
        case CONST_ADD_PC -> advanceAs(255);
        case FIXED_ADVANCE_PC -> address += in.unsigned(2);
        default -> {
          for (int i = 0; i < header.operandCounts[opcode]; i++) {
            in.uleb();
          }
        }
      }
    }

    private void extended(Cursor operation) {
      int opcode = operation.u8();
      if (opcode == SET_ADDRESS) {
        address = operation.unsigned(Form.ADDRESS_BYTES);
      } else if (opcode == END_SEQUENCE) {
        if (!rows.isEmpty() && rows.get(0).address() != address) {
          sections.spend(SEQUENCE_COST);
          byStart.put(rows.get(0).address(), new Sequence(header, List.copyOf(rows), address));
        }
        rows.clear();
        address = 0;
        file = 1;
        line = 1;
      }
    }

    private void advanceAs(int specialOpcode) {
      int instructions = (specialOpcode - header.opcodeBase) / header.lineRange;
      address += (long) instructions * header.instructionBytes;
    }

    /** Of several rows at one address, only the last describes any code. */
    private void addRow() {
      Row row = new Row(address, file, line);
      if (!rows.isEmpty() && rows.get(rows.size() - 1).address() == address) {
        rows.set(rows.size() - 1, row);
      } else {
        sections.spend(ROW_COST);
        rows.add(row);
      }
    }
  }
}
