package emu.internal.cli;

import static java.util.Map.entry;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.guests.Guests;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

/** Data goes one way through the modules, and only {@code emu.machine} is public. */
class ModuleGraphTest {
  private static final Map<String, Set<String>> DEPENDS_ON =
      Map.ofEntries(
          entry("test-images", Set.of()),
          entry("mmu-sv39", Set.of()),
          entry("emulator-core", Set.of("mmu-sv39")),
          entry("firmware-sbi", Set.of("emulator-core")),
          entry("kernel-loader", Set.of()),
          entry("machine", Set.of("firmware-sbi", "kernel-loader")),
          entry("debugger", Set.of("machine")),
          entry("grader", Set.of("debugger")),
          entry("cli", Set.of("grader")),
          entry("benchmarks", Set.of("machine", "test-images")));

  @Test
  void modulesDependOnlyOnTheLayerBelow() throws XPathExpressionException {
    assertEquals(DEPENDS_ON.keySet(), select(".", "//*[name()='module']"));
    String ours =
        "/*/*[name()='dependencies']/*[*[name()='groupId']='emu' and not(*[name()='scope']='test')]"
            + "/*[name()='artifactId']";
    for (String module : DEPENDS_ON.keySet()) {
      assertEquals(DEPENDS_ON.get(module), select(module, ours), module);
    }
  }

  @Test
  void everyPackageButTheApiIsInternalAndLivesInOneModule() throws IOException {
    Map<Path, String> owners = new HashMap<>();
    for (String module : DEPENDS_ON.keySet()) {
      for (Path source : sources(module)) {
        Path folder = source.getParent();
        boolean api = module.equals("machine") && folder.equals(Path.of("emu/machine"));
        assertTrue(api || folder.startsWith("emu/internal"), module + ": " + source);
        assertEquals(module, owners.computeIfAbsent(folder, first -> module), folder.toString());
      }
    }
    assertEquals("machine", owners.get(Path.of("emu/machine")));
  }

  private static List<Path> sources(String module) throws IOException {
    Path top = Guests.root().resolve(module).resolve("src/main/java");
    if (!Files.exists(top)) {
      return List.of();
    }
    try (Stream<Path> files = Files.walk(top)) {
      return files.filter(Files::isRegularFile).map(top::relativize).toList();
    }
  }

  private static Set<String> select(String module, String path) throws XPathExpressionException {
    InputSource pom =
        new InputSource(Guests.root().resolve(module).resolve("pom.xml").toUri().toString());
    NodeList nodes =
        (NodeList)
            XPathFactory.newInstance().newXPath().evaluate(path, pom, XPathConstants.NODESET);
    Set<String> texts = new HashSet<>();
    for (int i = 0; i < nodes.getLength(); i++) {
      texts.add(nodes.item(i).getTextContent());
    }
    return texts;
  }
}
