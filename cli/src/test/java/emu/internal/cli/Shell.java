package emu.internal.cli;

import emu.internal.guests.Guests;
import emu.internal.guests.Programs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.Set;

/**
 * A new user's shell, in a folder of its own. Scripts travel as UTF-8 on standard input, so they
 * can hold Chinese names whatever the locale of the tests.
 */
record Shell(Path home) {
  static final String VERSION = System.getProperty("emu.version");

  /** Runs a script. $CHECKOUT is the checkout, and $RELEASE its archives' name without a suffix. */
  Programs.Result run(String script) {
    ProcessBuilder builder = new ProcessBuilder("sh", "-ec", "eval \"$(cat)\"");
    Map<String, String> environment = builder.directory(home.toFile()).environment();
    environment.keySet().retainAll(Set.of("PATH"));
    environment.put("HOME", home.toString());
    environment.put("JAVA_HOME", System.getProperty("java.home"));
    environment.put("CHECKOUT", Guests.root().toString());
    environment.put("RELEASE", Guests.root().resolve("cli/target/emu-" + VERSION).toString());
    return Programs.run(builder, script, Programs.DEFAULT_TIMEOUT);
  }

  /** All that a script which must succeed writes, on either stream. */
  String output(String script) {
    return run("exec 2>&1\n" + script).checkedOutput();
  }

  /** Unpacks the release into a folder. */
  void install(String folder) {
    output(
        "mkdir '%1$s'; tar xzf \"$RELEASE.tar.gz\" -C '%1$s' --strip-components=1"
            .formatted(folder));
  }

  void writeProgram(String name, String script) {
    try {
      Path file = home.resolve(name);
      Files.createDirectories(file.getParent());
      Files.writeString(file, "#!/bin/sh\n" + script + "\n");
      Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
