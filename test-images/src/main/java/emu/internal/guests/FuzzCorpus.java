package emu.internal.guests;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Writes a fuzzer's {@code seeds()}, if it has any, into a folder for {@code scripts/fuzz}. */
public final class FuzzCorpus {
  private FuzzCorpus() {}

  /** Takes the fuzzer's class name and the folder. */
  public static void main(String[] args) throws IOException, ReflectiveOperationException {
    Path folder = Files.createDirectories(Path.of(args[1]));
    for (Method method : Class.forName(args[0]).getDeclaredMethods()) {
      if (method.getName().equals("seeds") && method.getParameterCount() == 0) {
        method.setAccessible(true);
        List<?> seeds = (List<?>) method.invoke(null);
        for (int i = 0; i < seeds.size(); i++) {
          Files.write(folder.resolve("seed-" + i), (byte[]) seeds.get(i));
        }
      }
    }
  }
}
