package emu.internal.cli.doctor;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The programs on the user's PATH. */
final class SearchPath {
  private static final int PATIENCE_SECONDS = 60;

  private final List<String> folders;

  SearchPath(String path) {
    folders = List.of(path.split(File.pathSeparator, -1));
  }

  /** The first of these programs that the shell would find. */
  @Nullable File find(String... names) {
    for (String name : names) {
      for (String folder : name.startsWith("/") ? List.of("/") : folders) {
        File program = new File(folder.isEmpty() ? "." : folder, name);
        if (program.isFile() && program.canExecute()) {
          return program.getAbsoluteFile();
        }
      }
    }
    return null;
  }

  /** The first line of a program's answer to a short question; empty if it fails. */
  String ask(String name, String question) {
    File program = find(name);
    // A name with a slash may have come from the lab, and is never run.
    if (program == null || name.contains("/")) {
      return "";
    }
    try {
      Process process =
          new ProcessBuilder(program.getPath(), question)
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      try (InputStream out = process.getInputStream()) {
        process.getOutputStream().close();
        if (!process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS) || process.exitValue() != 0) {
          return "";
        }
        String answer = new String(out.readNBytes(out.available()), StandardCharsets.UTF_8);
        return answer.lines().findFirst().orElse("");
      } finally {
        process.destroyForcibly();
      }
    } catch (IOException e) {
      return "";
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return "";
    }
  }
}
