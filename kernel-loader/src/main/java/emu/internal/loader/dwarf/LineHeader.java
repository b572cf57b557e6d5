package emu.internal.loader.dwarf;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What precedes a line-number program: its encoding and its files (6.2.4). */
final class LineHeader {
  private static final int LNCT_PATH = 1;
  private static final int LNCT_DIRECTORY_INDEX = 2;

  /** Roughly the bytes of heap that a name takes, besides its characters. */
  private static final int NAME_COST = 64;

  final int instructionBytes;
  final int lineBase;
  final int lineRange;
  final int opcodeBase;
  final int[] operandCounts;

  private final Sections sections;
  private final List<String> directories = new ArrayList<>();
  private final List<String> files = new ArrayList<>();

  /** Reads the header, and leaves {@code program} at the first opcode. */
  LineHeader(Sections sections, Cursor program) {
    this.sections = sections;
    int version = (int) program.unsigned(2);
    program.skip(version >= 5 ? 2 : 0); // The sizes of an address and a segment selector.
    Cursor in = program.take(program.offset());
    instructionBytes = in.u8();
    in.skip(version >= 4 ? 2 : 1); // Operations per instruction, and the default of is_stmt.
    lineBase = (int) in.signed(1);
    lineRange = in.u8();
    opcodeBase = in.u8();
    if (version < 2 || version > 5 || lineRange == 0) {
      throw new MalformedException("unsupported line program");
    }
    operandCounts = new int[opcodeBase];
    for (int opcode = 1; opcode < opcodeBase; opcode++) {
      operandCounts[opcode] = in.u8();
    }
    if (version >= 5) {
      readTable(in, directories);
      readTable(in, files);
    } else {
      readOldTables(in);
    }
  }

  /** Null for line 0, which the compiler gives to code that belongs to no line. */
  @Nullable SourceLine place(long file, long line) {
    boolean known = file >= 0 && file < files.size() && line > 0 && line <= Integer.MAX_VALUE;
    return known ? new SourceLine(files.get((int) file), (int) line) : null;
  }

  /** Up to version 4, both tables count from 1 and end with an empty name. */
  private void readOldTables(Cursor in) {
    directories.add("");
    files.add("?");
    for (String name = in.string(); !name.isEmpty(); name = in.string()) {
      add(directories, 0, name);
    }
    for (String name = in.string(); !name.isEmpty(); name = in.string()) {
      add(files, in.uleb(), name);
      in.uleb(); // The time of modification.
      in.uleb(); // The length.
    }
  }

  private void readTable(Cursor in, List<String> table) {
    int[] contents = new int[in.u8()];
    int[] forms = new int[contents.length];
    for (int i = 0; i < contents.length; i++) {
      contents[i] = (int) in.uleb();
      forms[i] = (int) in.uleb();
    }
    for (long left = in.uleb(); left != 0; left--) {
      String name = "?";
      long directory = 0;
      sections.spend(contents.length);
      for (int i = 0; i < contents.length; i++) {
        long value = Form.read(in, forms[i], 5);
        if (contents[i] == LNCT_PATH) {
          name = Form.string(sections, in, forms[i], value);
        } else if (contents[i] == LNCT_DIRECTORY_INDEX) {
          directory = value;
        }
      }
      add(table, directory, name);
    }
  }

  /** Directory 0 is where the compiler ran, and is left off. */
  private void add(List<String> table, long directory, String name) {
    boolean prefixed = directory > 0 && directory < directories.size() && !name.startsWith("/");
    String path = prefixed ? directories.get((int) directory) + "/" + name : name;
    sections.spend(NAME_COST + path.length());
    table.add(path);
  }
}
