package emu.internal.guests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CrossCompilerTest {
  @TempDir Path directory;

  @Test
  void compressesOnlyWhenTheInstructionSetAllows() {
    CrossCompiler compiler = CrossCompiler.in(directory);
    assertEquals("13051000", hex(compiler.assemble("li a0, 1")));
    assertEquals("0545", hex(compiler.march("rv64gc").assemble("li a0, 1")));
  }

  @Test
  void linksAtTheGivenAddress() {
    CrossCompiler compiler = CrossCompiler.in(directory).at(0xffff_ffff_c020_0000L);
    assertEquals("000020c0ffffffff", hex(compiler.assemble("here: .quad here")));
  }

  @Test
  void compilesC() {
    byte[] code = CrossCompiler.in(directory).compile("long one(void) { return 1; }");
    assertEquals("1305100067800000", hex(code));
  }

  @Test
  void reportsTheAssemblersComplaint() {
    CrossCompiler compiler = CrossCompiler.in(directory);
    Exception e = assertThrows(IllegalStateException.class, () -> compiler.assemble("frobnicate"));
    assertTrue(e.getMessage().contains("frobnicate"), e.getMessage());
  }

  private static String hex(byte[] bytes) {
    return HexFormat.of().formatHex(bytes);
  }
}
