package emu.internal.benchmarks;

import emu.internal.core.EngineMode;
import emu.internal.guests.CrossCompiler;
import emu.internal.guests.Guests;
import emu.internal.machine.SetupException;
import emu.internal.mmu.Pte;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A loop in assembly that starts in S-mode under Sv39, and counts its rounds in s0. */
final class GuestLoop {
  static final long CODE = 0x8020_0000L;
  static final long ROOT_TABLE = 0x8040_0000L;

  /** The number of s0. */
  static final int COUNTER = 8;

  /** The instructions that each round has besides its body: the count and the jump. */
  static final int OVERHEAD = 2;

  final Guest guest;
  final PageTables tables;

  /** Runs {@code before} once, in the first page of code, and then {@code body} for ever. */
  GuestLoop(EngineMode engine, String before, String body) throws IOException, SetupException {
    String source =
        """
          li t0, %#x
          csrw satp, t0
          li s0, 0
        %s
        loop:
        %s
          addi s0, s0, 1
          j loop
        """
            .formatted(PageTables.satp(ROOT_TABLE), before, body);
    Path folder = Files.createDirectories(Guests.root().resolve("benchmarks/target/loops"));
    String name = Integer.toHexString(source.hashCode());
    guest = new Guest(CrossCompiler.in(folder).at(CODE).assembleElf(name, source), engine);
    tables = mapCode(ROOT_TABLE);
  }

  /** A new address space that holds the first page of code. */
  PageTables mapCode(long root) {
    PageTables space = new PageTables(guest.machine.ram, root);
    space.map(CODE, CODE, Pte.READ | Pte.EXECUTE);
    return space;
  }

  /** Runs the first round, so that a multiple of the loop's length then runs whole rounds. */
  Guest enter() {
    guest.runUntil(() -> guest.hart.pc >= CODE && guest.hart.registers[COUNTER] == 1, 1);
    return guest;
  }
}
