package emu.internal.cli;

import emu.internal.debugger.monitor.RunControl;
import emu.internal.machine.console.HostInput;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * Carries standard input to the guest. On a terminal, Ctrl-A starts a command to us, as in QEMU.
 */
final class Keyboard implements Runnable {
  private static final byte CTRL_A = 1;

  private final RunControl control;
  private final boolean hasMonitor;
  private final HostInput guest;
  private final @Nullable Terminal terminal = Terminal.ofStandardInput();
  private @Nullable MonitorPrompt monitor;
  private boolean inMonitor;
  private final Thread reader = new Thread(this, "keyboard");
  private boolean afterEscape;

  Keyboard(RunControl control, boolean hasMonitor) {
    this.control = control;
    this.hasMonitor = hasMonitor;
    this.guest = control.machine.console.input.host;
  }

  void connect() {
    if (terminal != null) {
      Messages.say("press Ctrl-A, then X, to quit");
    }
    guest.setOpen(true);
    reader.setDaemon(true);
    reader.start();
  }

  void disconnect() {
    // On its way out, Java waits 300 ms for a thread that is blocked in a read.
    reader.interrupt();
    if (terminal != null) {
      terminal.restore();
    }
  }

  @Override
  public void run() {
    InputStream in = new InterruptibleInput();
    byte[] buffer = new byte[4096];
    try {
      if (terminal != null) {
        terminal.makeRawWhenInForeground();
      }
      for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
        if (terminal == null) {
          guest.offer(buffer, 0, count);
          guest.awaitRoom();
        } else {
          for (int i = 0; i < count; i++) {
            pressed(buffer[i]);
          }
        }
      }
    } catch (IOException | InterruptedException e) {
      // Input that cannot be read has ended, which is all that the guest needs to know.
    } finally {
      guest.setOpen(false);
    }
  }

  private void pressed(byte key) throws InterruptedException {
    boolean command = afterEscape;
    afterEscape = key == CTRL_A && !command;
    if (command && key != CTRL_A) {
      obey(Character.toLowerCase((char) key));
    } else if (!afterEscape && monitor != null && inMonitor) {
      monitor.pressed(key);
    } else if (!afterEscape) {
      guest.offer(new byte[] {key}, 0, 1);
    }
  }

  private void obey(char command) {
    if (command == 'x') {
      control.quit();
    } else if (command == 'c' && hasMonitor) {
      toggleMonitor();
    } else if (command == 'h' || command == '?') {
      Messages.ERR.print(
          "\nCtrl-A X       quit\n"
              + (hasMonitor ? "Ctrl-A C       switch between the guest and the monitor\n" : "")
              + "Ctrl-A Ctrl-A  send Ctrl-A to the guest\n");
    }
  }

  private void toggleMonitor() {
    inMonitor = !inMonitor;
    if (monitor == null) {
      monitor = new MonitorPrompt(control);
    }
    if (inMonitor) {
      monitor.open();
    } else {
      Messages.ERR.println();
    }
  }
}
