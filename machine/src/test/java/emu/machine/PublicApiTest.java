package emu.machine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import emu.internal.guests.Guests;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The API is a promise, so it changes only on purpose and never shows an internal type. */
class PublicApiTest {
  private static final int VISIBLE = Modifier.PUBLIC | Modifier.PROTECTED;

  @Test
  void noSignatureNamesAnInternalType() throws Exception {
    for (String signature : signatures()) {
      assertFalse(signature.contains("emu.internal"), signature);
    }
  }

  /** To add to the API, add to the file. Nothing may leave it. */
  @Test
  void theApiIsTheOneThatWasPromised() throws Exception {
    Path promised = Guests.root().resolve("machine/src/test/resources/public-api.txt");
    assertEquals(Files.readString(promised), String.join("\n", signatures()) + "\n");
  }

  private static List<String> signatures() throws IOException, ClassNotFoundException {
    List<String> signatures = new ArrayList<>();
    try (Stream<Path> files =
        Files.list(Guests.root().resolve("machine/src/main/java/emu/machine"))) {
      for (Path file : files.filter(path -> !path.endsWith("package-info.java")).toList()) {
        String name = file.getFileName().toString().replace(".java", "");
        describe(Class.forName("emu.machine." + name), signatures);
      }
    }
    return signatures.stream()
        .map(line -> line.replace("emu.machine.", "").replace("java.lang.", ""))
        .sorted()
        .toList();
  }

  private static void describe(Class<?> type, List<String> signatures) {
    if ((type.getModifiers() & VISIBLE) == 0) {
      return;
    }
    Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
        .map(Type::getTypeName)
        .forEach(parent -> signatures.add(type.getName() + " is a " + parent));
    Stream.<Executable[]>of(type.getDeclaredConstructors(), type.getDeclaredMethods())
        .flatMap(Stream::of)
        .filter(member -> (member.getModifiers() & VISIBLE) != 0)
        .forEach(member -> signatures.add(member.toGenericString()));
    Stream.of(type.getDeclaredFields())
        .filter(field -> (field.getModifiers() & VISIBLE) != 0)
        .map(Field::toGenericString)
        .forEach(signatures::add);
    for (Class<?> nested : type.getDeclaredClasses()) {
      describe(nested, signatures);
    }
  }
}
