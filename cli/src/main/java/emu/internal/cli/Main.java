package emu.internal.cli;

import emu.internal.machine.SetupException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;

/** The entry point of {@code bin/emu}. */
public final class Main {
  /** A front end: it runs a command line, and gives the exit code. */
  interface FrontEnd {
    int run(String[] args) throws SetupException;
  }

  private Main() {}

  public static void main(String[] args) {
    exitAfter(new EmuFrontEnd(), args);
  }

  /** Runs a front end and exits. Whatever goes wrong, the user gets one line and no stack trace. */
  static void exitAfter(FrontEnd frontEnd, String[] args) {
    StandardOutput result = new StandardOutput();
    System.setOut(new PrintStream(result, true, StandardCharsets.UTF_8));
    int code;
    try {
      code = frontEnd.run(args);
      result.check();
    } catch (SetupException e) {
      Messages.say(e.getMessage());
      code = ExitCode.BAD_INPUT;
    } catch (OutOfMemoryError e) {
      Messages.say(
          "out of memory; give the guest less with --memory (it may touch 8 GiB at most),"
              + " or Java more with EMU_JAVA_OPTS=-Xmx16g");
      code = ExitCode.BAD_INPUT;
    } catch (RuntimeException | StackOverflowError e) {
      StackTraceElement[] trace = e.getStackTrace();
      String place = trace.length == 0 ? "" : " at " + trace[0];
      Messages.say("internal error; please report it with your command line: " + e + place);
      code = ExitCode.INTERNAL_ERROR;
    }
    if (code == ExitCode.OK) {
      ClassArchive.makeIfMissing();
    }
    // Since Java 21, System.exit first looks for a logger, which loads some 400 classes.
    if (code != ExitCode.OK || anotherThreadKeepsJavaAlive()) {
      System.exit(code);
    }
  }

  private static boolean anotherThreadKeepsJavaAlive() {
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (!thread.isDaemon() && !thread.equals(Thread.currentThread())) {
        return true;
      }
    }
    return false;
  }

  private static final class EmuFrontEnd implements FrontEnd {
    @Override
    public int run(String[] args) throws SetupException {
      BootCommand plain = PlainBootLine.parse(args);
      return plain != null ? plain.call() : EmuCommand.execute(args);
    }
  }
}
