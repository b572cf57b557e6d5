package emu.internal.debugger.trace;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.core.csr.Csr;
import emu.internal.core.isa.Decoder;
import emu.internal.core.isa.Disassembler;
import emu.internal.core.isa.Format;
import emu.internal.core.isa.Instruction;
import emu.internal.core.isa.Op;
import emu.internal.guests.CrossCompiler;
import emu.internal.guests.Guests;
import emu.internal.guests.Programs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DisassemblerTest {
  /** Address, bits and text, without objdump's symbol or comment. Data has a dot for a mnemonic. */
  private static final Pattern LINE =
      Pattern.compile("(?m)^ *(\\p{XDigit}+):\\t(\\p{XDigit}{4,8}) +\\t([a-z][^<#\\n]*)");

  /** Binutils 2.40 alone writes {@code add} for {@code addi}; the operand shows which it is. */
  private static final Pattern IMMEDIATE_FORM =
      Pattern.compile(
          "^(add|and|or|xor|sll|srl|sra|ror|bclr|bext|binv|bset|csr[wsc]|csrr[wsc])i(w? )");

  @Test
  void agreesWithObjdumpOnEveryGuest() throws Exception {
    try (Stream<Path> files = Files.list(Guests.built("hello.elf").resolveSibling("."))) {
      List<String> elves = files.map(Path::toString).filter(f -> f.endsWith(".elf")).toList();
      assertTrue(compare(elves) > 100_000);
    }
  }

  @Test
  void agreesWithObjdumpOnEveryOperation(@TempDir Path directory) {
    Random random = new Random(1);
    StringBuilder source = new StringBuilder();
    int count = 0;
    for (Op op : Op.values()) {
      for (int i = 0; i < 60 && op != Op.ILLEGAL; i++, count++) {
        source.append(".insn 4, 0x" + Integer.toHexString(encoding(op, random)) + "\n");
      }
    }
    CrossCompiler compiler = CrossCompiler.in(directory).march("rv64g_zba_zbb_zbs");
    assertEquals(
        count, compare(List.of(compiler.assembleElf("all", source.toString()).toString())));
  }

  /** Fields are often 0, 1 or all ones, which is where the pseudo-instructions are. */
  private static int encoding(Op op, Random random) {
    int bits = random.nextInt();
    for (int field : new int[] {0xf80, 0xf8000, 0xfff00000}) {
      int[] choices = {0, Integer.lowestOneBit(field), field, bits & field};
      bits = (bits & ~field) | choices[random.nextInt(choices.length)];
    }
    if (op.format == Format.CSR || op.format == Format.CSR_IMMEDIATE) {
      bits = (bits & 0xfffff) | Csr.values()[random.nextInt(Csr.values().length)].number << 20;
    } else if (op.format == Format.FENCE) {
      bits = op == Op.FENCE ? (1 + random.nextInt(15)) << 24 | (1 + random.nextInt(15)) << 20 : 0;
    } else if (op.format.rounds()) {
      boolean exact = op == Op.FCVT_D_S || op == Op.FCVT_D_W || op == Op.FCVT_D_WU;
      bits = (bits & ~0x7000) | (exact ? 0 : random.nextBoolean() ? 7 : random.nextInt(5)) << 12;
    }
    return (bits & ~op.format.mask) | op.match;
  }

  private static int compare(List<String> files) {
    List<String> command = new ArrayList<>(List.of("riscv64-unknown-elf-objdump", "-d"));
    command.addAll(files);
    Matcher line = LINE.matcher(Programs.run(command.toArray(String[]::new)).checkedOutput());
    Set<String> differences = new TreeSet<>();
    int count = 0;
    while (line.find()) {
      Instruction insn = Decoder.decode(Integer.parseUnsignedInt(line.group(2), 16));
      String ours = Disassembler.text(insn, Long.parseUnsignedLong(line.group(1), 16));
      String theirs = line.group(3).trim().replace('\t', ' ');
      if (insn.op.format == Format.JUMP || insn.op.format == Format.BRANCH) {
        ours = ours.replace("0x", "");
      }
      // Objdump knows CSRs that this machine lacks, and those have no name here.
      boolean foreign = insn.op.name().startsWith("CSR") && Csr.find(insn.imm) == null;
      if (!foreign && !ours.equals(theirs) && !shortened(ours).equals(theirs)) {
        differences.add(theirs + " <> " + ours);
      }
      count++;
    }
    assertEquals(Set.of(), differences);
    return count;
  }

  private static String shortened(String text) {
    return IMMEDIATE_FORM.matcher(text).replaceFirst("$1$2");
  }
}
