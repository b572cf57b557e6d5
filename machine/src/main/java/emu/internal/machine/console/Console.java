package emu.internal.machine.console;

import emu.internal.machine.Checkpoints;
import emu.internal.machine.Clock;
import emu.internal.machine.device.SerialPort;
import emu.internal.mmu.Restorable;
import java.io.OutputStream;

/** The guest's terminal, which the UART, the firmware and HTIF share. */
public final class Console implements SerialPort, Restorable {
  public final ConsoleInput input;
  public final ConsoleOutput output;
  public final PromptFilter prompts;

  public Console(OutputStream sink, Clock clock) {
    input = new ConsoleInput(clock);
    output = new ConsoleOutput(sink);
    prompts = new PromptFilter(output);
  }

  @Override
  public void put(int value) {
    prompts.put(value);
  }

  @Override
  public int waiting() {
    return input.waiting();
  }

  @Override
  public int take() {
    return input.take();
  }

  /** Like {@link #take}, for a caller that may be a monitor prompting without end. */
  public int poll(boolean interruptsMasked) {
    int key = take();
    if (key >= 0) {
      prompts.foundKey();
    } else if (interruptsMasked) {
      prompts.foundNoKey();
    } else {
      prompts.release();
    }
    return key;
  }

  /** Counts the bytes that have gone either way. */
  public long traffic() {
    return input.bytesTaken() + output.bytesPrinted();
  }

  /** Call before going back in time, so that running forward again repeats the past in silence. */
  public void rememberPresent() {
    input.rememberPresent();
    output.rememberPresent();
  }

  /** The run takes a new course from here. */
  public void forgetFuture() {
    input.forgetFuture();
    output.forgetFuture();
  }

  @Override
  public Runnable checkpoint() {
    return Checkpoints.of(input, output, prompts);
  }
}
