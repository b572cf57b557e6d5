package emu.internal.cli;

import emu.internal.debugger.monitor.Monitor;
import emu.internal.debugger.monitor.RunControl;
import java.util.concurrent.CountDownLatch;

/** The monitor's line editor on the terminal. The guest runs on meanwhile, as in QEMU. */
final class MonitorPrompt {
  private static final String PROMPT = "(emu) ";
  private static final int LONGEST_LINE = 256;
  private static final byte CTRL_C = 3;
  private static final byte CTRL_U = 21;
  private static final byte ESCAPE = 27;
  private static final byte DELETE = 127;

  private final RunControl control;
  private final Monitor monitor;
  private final StringBuilder line = new StringBuilder();
  private boolean inEscapeSequence;

  MonitorPrompt(RunControl control) {
    this.control = control;
    this.monitor = new Monitor(control);
  }

  void open() {
    line.setLength(0);
    Messages.ERR.print("\nemu monitor: try 'help'; Ctrl-A C returns to the guest\n" + PROMPT);
  }

  void pressed(byte key) throws InterruptedException {
    if (inEscapeSequence || key == ESCAPE) {
      // An arrow key or the like, which ends with a letter or a tilde.
      inEscapeSequence = key == 'O' || key == '[' || key < '@';
    } else if (key == '\r' || key == '\n') {
      submit();
    } else if (key == DELETE || key == '\b') {
      erase(Math.min(1, line.length()));
    } else if (key == CTRL_U || key == CTRL_C) {
      erase(line.length());
    } else if (key >= ' ' && line.length() < LONGEST_LINE) {
      line.append((char) key);
      Messages.ERR.print((char) key);
    }
  }

  private void erase(int count) {
    line.setLength(line.length() - count);
    Messages.ERR.print("\b \b".repeat(count));
  }

  /** Waits for the answer, so that keys typed ahead are echoed after it. */
  private void submit() throws InterruptedException {
    String command = line.toString();
    line.setLength(0);
    Messages.ERR.println();
    CountDownLatch answered = new CountDownLatch(1);
    control.post(
        () -> {
          Messages.ERR.print(monitor.execute(command) + (control.isQuitting() ? "" : PROMPT));
          answered.countDown();
        });
    answered.await();
  }
}
