package emu.internal.core.isa;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.guests.CrossCompiler;
import emu.internal.guests.Programs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks the encoding table and the compressed forms against GNU objdump. */
class DecoderTest {
  /** The manual's expansion of each compressed instruction, as a pattern and its replacement. */
  private static final Map<String, String> EXPANSIONS =
      Map.of(
          "c.(addi4spn|lw|ld|fld|sw|sd|fsd|lui) (.*)", "$1 $2",
          "c.(lw|ld|fld|sw|sd|fsd)sp (.*)", "$1 $2",
          "c.(addi|addiw|andi|s..i|add|addw|sub|subw|and|or|xor)(?:16sp)? (\\w+),(.*)",
              "$1 $2,$2,$3",
          "c.(s..i)64 (.*)", "$1 $2,$2,0x0",
          "c.li (\\w+),(.*)", "addi $1,x0,$2",
          "c.mv (\\w+),(.*)", "add $1,x0,$2",
          "c.(beq|bne)z (\\w+),(.*)", "$1 $2,x0,$3",
          "c.j (.*)", "jal x0,$1",
          "c.jr (.*)", "jalr x0,0($1)",
          "c.jalr (.*)", "jalr x1,0($1)");

  private final Map<String, Pattern> patterns = new HashMap<>();

  @TempDir Path directory;

  @Test
  void noTwoRowsMatchTheSameBits() {
    for (Op op : Op.values()) {
      assertEquals(0, op.match & ~op.format.mask, op + " fixes a bit of an operand");
      for (Op other : Op.values()) {
        int common = op.format.mask & other.format.mask;
        assertTrue(op == other || ((op.match ^ other.match) & common) != 0, op + " and " + other);
      }
    }
  }

  @Test
  void everyCompressedEncodingMeansWhatObjdumpSays() {
    int[] halves = IntStream.range(0, 1 << 16).filter(bits -> Decoder.length(bits) == 2).toArray();
    List<String> shortForms = objdump(halves);
    List<String> longForms =
        objdump(Arrays.stream(halves).map(bits -> Compressed.expand(bits) | 3).toArray());
    for (int i = 0; i < halves.length; i++) {
      Instruction insn = Decoder.decode(halves[i] | 0xffff0000);
      assertEquals(halves[i], insn.bits);
      // The manual reserves C.ADDI16SP with an immediate of zero, but objdump accepts it.
      String expected = halves[i] == 0x6101 ? "illegal" : expand(shortForms.get(i));
      String actual = insn.op == Op.ILLEGAL ? "illegal" : longForms.get(i);
      assertEquals(expected, actual, shortForms.get(i));
    }
  }

  private String expand(String shortForm) {
    if (shortForm.startsWith(".") || shortForm.equals("c.unimp")) {
      return "illegal";
    }
    for (Map.Entry<String, String> rule : EXPANSIONS.entrySet()) {
      Matcher matcher =
          patterns.computeIfAbsent(rule.getKey(), Pattern::compile).matcher(shortForm);
      if (matcher.matches()) {
        return matcher.replaceFirst(rule.getValue()).replace("addi4spn", "addi");
      }
    }
    return shortForm.substring("c.".length());
  }

  @Test
  void eachRowAndItsNeighboursDecodeAsObjdumpSays() {
    Random random = new Random(1);
    List<Integer> words = new ArrayList<>();
    for (Op op : Op.values()) {
      for (int bit = 2; bit < 64 && op != Op.ILLEGAL; bit++) {
        int word = op.match | (random.nextInt() & ~op.format.mask);
        word ^= bit < 32 ? 1 << bit : 0;
        // The others are longer than 32 bits.
        if ((word & 0x1f) != 0x1f) {
          words.add(word);
        }
      }
    }
    List<String> listing = objdump(words.stream().mapToInt(word -> word).toArray());
    for (int i = 0; i < words.size(); i++) {
      Instruction insn = Decoder.decode(words.get(i));
      String name = listing.get(i).split(" ")[0].replaceFirst("\\.(aq|rl|aqrl)$", "");
      boolean unknown = name.startsWith(".");
      // We ignore a fence's reserved fields, as the manual asks. Objdump refuses those, and the
      // rounding modes of conversions that are exact; and it knows instructions long withdrawn.
      boolean objdumpIsStricter =
          insn.op.format == Format.FENCE || insn.op.name().matches("FCVT_D_(S|WU?)");
      if (!(unknown && objdumpIsStricter) && !name.matches("[uhd]ret|sfence.vm")) {
        assertEquals(unknown ? "illegal" : name, insn.op.mnemonic(), listing.get(i));
      }
    }
  }

  @Test
  void everyOffsetSurvivesEncodingAndDecoding() {
    for (int offset = -2048; offset < 2048; offset++) {
      assertEquals(offset, Decoder.decode(Encoder.immediate(Op.LD, 1, 2, offset)).imm);
      assertEquals(offset, Decoder.decode(Encoder.store(Op.SD, 1, 2, offset)).imm);
      assertEquals(2 * offset, Decoder.decode(Encoder.branch(Op.BEQ, 1, 2, 2 * offset)).imm);
      assertEquals(510 * offset, Decoder.decode(Encoder.jump(1, 510 * offset)).imm);
    }
  }

  /** One line for each instruction, which starts at a multiple of four bytes. */
  private List<String> objdump(int[] instructions) {
    StringBuilder source = new StringBuilder();
    for (int bits : instructions) {
      source.append(".insn 0x").append(Integer.toHexString(bits));
      source.append(Decoder.length(bits) == 2 ? "; c.nop\n" : "\n");
    }
    Path elf =
        CrossCompiler.in(directory)
            .march("rv64gc_zba_zbb_zbs")
            .with("-g0")
            .assembleElf("words", source.toString());
    return Programs.run("riscv64-unknown-elf-objdump", "-dz", "-Mno-aliases,numeric", "" + elf)
        .checkedOutput()
        .lines()
        .map(line -> line.split("\t", 3))
        .filter(
            fields ->
                fields.length == 3 && "048c".indexOf(fields[0].charAt(fields[0].length() - 2)) >= 0)
        .map(fields -> fields[2].replace('\t', ' ').split("#")[0].split("<")[0].trim())
        .toList();
  }
}
