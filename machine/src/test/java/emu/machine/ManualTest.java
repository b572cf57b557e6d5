package emu.machine;

import static org.junit.jupiter.api.Assertions.assertEquals;

import emu.internal.guests.Guests;
import emu.internal.guests.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManualTest {
  @Test
  void theFirstExampleCompilesAndPasses(@TempDir Path folder) throws IOException {
    String example =
        Files.readString(Guests.root().resolve("docs/library.md")).split("```java\n|```\n")[2];
    String main =
        """
        class Main {
          public static void main(String[] args) throws Exception {
            new KernelTest().countsEveryPage();
            System.out.print("passed");
          }
        }
        """;
    // Java's source launcher runs the first class of the file.
    String program = example.replace("class KernelTest", main + "class KernelTest");
    Path source = Files.writeString(folder.resolve("Main.java"), program);
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    ProcessBuilder builder =
        new ProcessBuilder(java, "-cp", System.getProperty("java.class.path"), source.toString())
            .directory(Guests.root().resolve("test-images/prebuilt").toFile());
    assertEquals("passed", Programs.run(builder, "", Programs.DEFAULT_TIMEOUT).checkedOutput());
  }
}
