package emu.internal.cli;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** Has Java write a class-data archive of everything that emu is likely to load. */
final class ClassDump {
  private static final int PATIENCE_SECONDS = 60;
  private static final String CLASS_SUFFIX = ".class";

  /** {@code j .}, a kernel that halts at once. */
  private static final byte[] IDLE_KERNEL = {0x6f, 0, 0, 0};

  /** Classes of the JDK that a usual boot needs, and the trial boot does not reach. */
  private static final List<String> ALSO_USED =
      List.of(
          "java/util/OptionalLong",
          "java/util/concurrent/CountDownLatch",
          "java/util/concurrent/CountDownLatch$Sync",
          "java/lang/ApplicationShutdownHooks",
          "java/lang/ApplicationShutdownHooks$1",
          "java/util/IdentityHashMap$KeyIterator");

  private final Path java;
  private final Path lib;
  private volatile @Nullable Process running;

  ClassDump(Path java, Path lib) {
    this.java = java;
    this.lib = lib;
  }

  /** Writes the archive, and says whether this Java could. The scratch file is removed again. */
  boolean write(Path archive, Path scratch) throws IOException {
    try {
      Runtime.getRuntime().addShutdownHook(new Thread(this::abandon));
    } catch (IllegalStateException signalCameFirst) {
      throw new InterruptedIOException("emu is exiting");
    }
    Path kernel = Path.of(scratch + ".img");
    try {
      Files.write(kernel, IDLE_KERNEL);
      // The options take the trial through picocli and the JIT.
      String[] trial = {Main.class.getName(), "boot", "--engine=jit", kernel.toString()};
      if (!runJava(List.of("-XX:DumpLoadedClassList=" + scratch), trial)
          || !Files.exists(scratch)) {
        return false;
      }
      Set<String> classes = new LinkedHashSet<>(ALSO_USED);
      addListed(scratch, classes);
      addListed(Path.of(System.getProperty("java.home"), "lib", "classlist"), classes);
      addOurs(classes);
      Files.write(scratch, classes);
      String list = "-XX:SharedClassListFile=" + scratch;
      return runJava(List.of("-Xshare:dump", list, "-XX:SharedArchiveFile=" + archive));
    } finally {
      Files.deleteIfExists(scratch);
      Files.deleteIfExists(kernel);
    }
  }

  /** Lists number their classes, and the numbers of two lists would clash. */
  private static void addListed(Path list, Set<String> classes) throws IOException {
    for (String line : Files.exists(list) ? Files.readAllLines(list) : List.<String>of()) {
      int number = line.indexOf(" id: ");
      if (!line.contains(" source: ")) {
        classes.add(number < 0 ? line : line.substring(0, number));
      }
    }
  }

  /** One class that is missing would cost the time that it takes to open the jars. */
  private void addOurs(Set<String> classes) throws IOException {
    for (Path file : ClassArchive.list(lib)) {
      if (!file.toString().endsWith(".jar")) {
        continue;
      }
      try (ZipFile jar = new ZipFile(file.toFile())) {
        for (ZipEntry entry : Collections.list(jar.entries())) {
          String name = entry.getName();
          if (name.endsWith(CLASS_SUFFIX)
              && (name.startsWith("emu/") || name.startsWith("org/objectweb/"))) {
            classes.add(name.substring(0, name.length() - CLASS_SUFFIX.length()));
          }
        }
      }
    }
  }

  private boolean runJava(List<String> options, String... program) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(java.toString());
    command.add("@" + lib.resolve("jvm.options"));
    command.addAll(options);
    command.addAll(List.of("-cp", lib.resolve("emu.jar").toString()));
    command.addAll(List.of(program));
    Process child =
        new ProcessBuilder(command)
            .redirectOutput(Redirect.DISCARD)
            .redirectError(Redirect.DISCARD)
            .start();
    running = child;
    try {
      child.getOutputStream().close();
      boolean ended = child.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS);
      if (ended && child.exitValue() > 128) {
        throw new InterruptedIOException("a signal ended it, so it is worth another try");
      }
      return ended && child.exitValue() == 0;
    } catch (InterruptedException exiting) {
      throw new InterruptedIOException("emu is exiting");
    } finally {
      abandon();
    }
  }

  private void abandon() {
    Process child = running;
    if (child != null) {
      child.destroyForcibly();
    }
  }
}
