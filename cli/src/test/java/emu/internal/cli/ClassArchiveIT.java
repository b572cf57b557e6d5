package emu.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The class-data archive makes emu start sooner, and changes nothing else. */
class ClassArchiveIT {
  /** {@code boot} checks that a run says what it should, and prints where its classes came from. */
  private static final String PRELUDE =
      """
      as=
      boot() {
        log=$(mktemp); chmod a+w "$log"
        said=$(EMU_JAVA_OPTS=-Xlog:class+load:file=$log::filecount=0 \
          $as emu/bin/emu boot emu/test-images/prebuilt/best-fit.img 2>&1)
        case $said in 'ucore-style'*'nothing can wake it') ;; *) echo "$said" ;; esac
        if grep -q 'cli.Main source: shared' "$log"; then echo archive; else echo jars; fi
        rm "$log"
      }
      """;

  private Shell shell;

  @BeforeEach
  void install(@TempDir Path home) {
    shell = new Shell(home);
    shell.install("emu");
  }

  private String boots(String script) {
    return shell.output(PRELUDE + script).strip().replace('\n', ' ');
  }

  @Test
  void firstRunsAtOnceMakeOneArchiveAndDamageIsRepaired() {
    assertEquals(
        "jars jars jars archive classes.jsa jar java key lock",
        boots("boot & boot & boot; wait; boot; ls emu/lib/cache/*"));
    assertEquals(
        "jars archive",
        boots(
            """
            archive=$(echo emu/lib/cache/*/classes.jsa); chmod u+w "$archive"
            dd if=/dev/zero of="$archive" bs=4096 seek=1 count=2000 conv=notrunc status=none
            boot; boot
            """));
    assertEquals("jars archive", boots("touch emu/lib/machine-*.jar; boot; boot"));
  }

  @Test
  void aReadOnlyInstallationUsesTheUsersCacheIfThereIsOne() {
    assertEquals(
        "jars jars jars archive classes.jsa jar java key lock",
        boots(
            """
            # Permissions do not bind root.
            [ "$(id -u)" != 0 ] || as='setpriv --reuid=65534 --regid=65534 --clear-groups'
            trap 'chmod -R u+w .' EXIT
            mkdir cache; chmod -R a+rX,a-w .; boot; boot
            chmod a+w cache; export XDG_CACHE_HOME=$PWD/cache; boot; boot; ls cache/emu/*
            """));
  }

  @Test
  void aGradingScriptNeverWaitsForAnArchive() {
    assertEquals(
        "none",
        boots(
            """
            qemu=emu/bin/qemu-system-riscv64; $qemu -nographic -help >help
            $qemu -kernel emu/test-images/prebuilt/best-fit.img -serial file:out 2>messages
            [ -e emu/lib/cache ] || echo none
            """));
  }

  @Test
  void aJavaThatCannotMakeOneIsAskedOnlyOnce() {
    shell.writeProgram(
        "odd/bin/java",
        """
        case $* in *DumpLoadedClassList*) echo asked >>"$HOME/log"; exit 1 ;; esac
        exec '%s/bin/java' "$@"
        """
            .formatted(System.getProperty("java.home")));
    assertEquals("jars jars asked", boots("JAVA_HOME=$PWD/odd; boot; boot; cat log"));
  }
}
