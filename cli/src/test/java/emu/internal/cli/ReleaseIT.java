package emu.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.guests.Programs;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** The unpacked release, away from the checkout. */
class ReleaseIT {
  private static final String BOOTED = "check_alloc_page() succeeded!";

  private Shell shell;

  @BeforeEach
  void install(@TempDir Path home) {
    shell = new Shell(home);
    shell.install("emu");
    // A file in the cache's place saves these tests the time of making an archive.
    shell.output("touch emu/lib/cache");
  }

  private static void assertContains(String part, String text) {
    assertTrue(text.contains(part), "no '" + part + "' in:\n" + text);
  }

  @Test
  void bothArchivesHoldTheSameOneFolder() {
    String listing =
        shell.output(
            """
            mkdir t z; tar xzf "$RELEASE.tar.gz" -C t; unzip -q "$RELEASE.zip" -d z
            diff -r t z; ls z; cd z/*; find bin -type f -perm -u+x | sort
            test -f LICENSE; test -f docs/install.md; test -f examples/ucore-lab2/grade.toml
            grep -l UNTESTED bin/*.cmd
            """);
    assertEquals(
        """
        emu-%s
        bin/emu
        bin/qemu-system-riscv64
        bin/emu.cmd
        bin/qemu-system-riscv64.cmd
        """
            .formatted(Shell.VERSION),
        listing);
    assertEquals("emu " + Shell.VERSION + "\n", shell.output("emu/bin/emu --version"));
  }

  @Test
  void everyLibraryHasANotice() {
    String notice = shell.output("cat emu/NOTICE");
    for (String jar : shell.output("cd emu/lib; ls *-*.jar").lines().toList()) {
      if (!jar.endsWith("-" + Shell.VERSION + ".jar")) {
        assertContains("\n" + jar.replaceFirst("-[0-9].*", "") + " ", notice);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"LANG=C", "LC_ALL=POSIX", "LANG=xx_XX.UTF-8"})
  void takesChineseNamesAndSpacesInAnyLocale(String locale) {
    String output =
        shell.output(
            """
            export %s; mv emu '模拟 器'; mkdir '实验 二'; cd '实验 二'
            xz <'../模拟 器/test-images/prebuilt/buddy.img' >'内 核.img.xz'
            '../模拟 器/bin/qemu-system-riscv64' -kernel '内 核.img.xz' -serial 'file:输 出' -monitor null
            cat '输 出'
            '../模拟 器/bin/emu' boot 没有.img || echo "exit $?"
            cd ..; rm -r '模拟 器' '实验 二'
            """
                .formatted(locale));
    assertContains(BOOTED, output);
    assertContains("没有.img", output);
    assertContains("exit 2", output);
  }

  @Test
  void worksThroughChainsOfLinksOnPath() {
    String output =
        shell.output(
            """
            mkdir -p 'a b' path; ln -s ../emu/bin 'a b/linked'
            ln -s "$PWD/a b/linked/emu" 'a b/first'; ln -s '../a b/first' path/e
            ln -s '../a b/linked/qemu-system-riscv64' path/sim
            PATH=$PWD/path:$JAVA_HOME/bin:$PATH; unset JAVA_HOME
            e boot emu/test-images/prebuilt/slub.img; sim --version
            """);
    assertContains(BOOTED, output);
    assertContains("QEMU emulator version", output);
  }

  @Test
  void gradesWithTheLibrariesThatItCarries() {
    String output =
        shell.output(
            """
            cat >grade.toml <<'END'
            version = 1
            [[run]]
            name = "lab2"
            image = "emu/test-images/prebuilt/best-fit.img"
            [[run.check]]
            name = "allocator"
            points = 7
            expect_regex = ['check_alloc_page.. succeeded!']
            END
            emu/bin/emu grade --json result.json; test -s result.json
            """);
    assertContains("7/7", output);
  }

  @Test
  void namesAMissingJava() {
    assertRefused("Java was not found", "unset JAVA_HOME; PATH=/nonexistent emu/bin/emu");
    assertRefused("JAVA_HOME is /nonexistent", "JAVA_HOME=/nonexistent emu/bin/emu");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.8.0_402-b06", "9+181", "11.0.22+7", "16"})
  void namesAnOldJava(String version) {
    shell.writeProgram("old/bin/java", "echo 'openjdk full version \"" + version + "\"' >&2");
    assertRefused("Java " + version + ", which is too old", "JAVA_HOME=$PWD/old emu/bin/emu");
  }

  private void assertRefused(String cause, String script) {
    Programs.Result result = shell.run(script);
    assertEquals(2, result.exitCode());
    assertEquals(1, result.stderr().lines().count(), result.stderr());
    assertContains(cause, result.stderr());
    assertContains("17 or newer", result.stderr());
  }

  @Test
  void theManPageIsWellFormedAndHasEveryOption() {
    assertEquals("", shell.output("groff -man -ww -z emu/share/man/man1/emu.1"));
    String page = shell.output("groff -man -Tascii -P-cbou emu/share/man/man1/emu.1");
    for (CommandLine command : EmuCommand.commandLine().getSubcommands().values()) {
      assertContains("emu " + command.getCommandName(), page);
      for (OptionSpec option : command.getCommandSpec().options()) {
        assertTrue(option.hidden() || page.contains(option.longestName()), option.longestName());
      }
    }
  }

  @Test
  void bashCompletesOptionsAndLeavesFileNamesOn() {
    String script =
        """
        . emu/share/bash-completion/completions/emu
        COMP_WORDS=(emu boot --guest); COMP_CWORD=2; COMP_LINE="emu boot --guest"
        _complete_emu; echo "${COMPREPLY[@]}"
        """;
    assertEquals("--guest-time\n", shell.output("bash -c '" + script + "'"));
  }
}
