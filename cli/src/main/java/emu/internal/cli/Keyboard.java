package emu.internal.cli;

import emu.internal.machine.Machine;
import emu.internal.machine.console.HostInput;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * Carries standard input to the guest. On a terminal, Ctrl-A starts a command to us, as in QEMU.
 */
final class Keyboard implements Runnable {
  private static final byte CTRL_A = 1;

  private final Machine machine;
  private final HostInput guest;
  private final @Nullable Terminal terminal = Terminal.ofStandardInput();
  private boolean afterEscape;

  Keyboard(Machine machine) {
    this.machine = machine;
    this.guest = machine.console.input.host;
  }

  void connect() {
    if (terminal != null) {
      Messages.say("press Ctrl-A, then X, to quit");
    }
    guest.setOpen(true);
    Thread reader = new Thread(this, "keyboard");
    reader.setDaemon(true);
    reader.start();
  }

  void disconnect() {
    if (terminal != null) {
      terminal.restore();
    }
  }

  @Override
  public void run() {
    InputStream in = new FileInputStream(FileDescriptor.in);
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

  private void pressed(byte key) {
    boolean command = afterEscape;
    afterEscape = key == CTRL_A && !command;
    if (command ? key == CTRL_A : key != CTRL_A) {
      guest.offer(new byte[] {key}, 0, 1);
    } else if (key == 'x' || key == 'X') {
      machine.pause();
    }
  }
}
