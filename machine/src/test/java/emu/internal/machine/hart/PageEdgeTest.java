package emu.internal.machine.hart;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Instructions and accesses at the ends of pages and of the address space. */
class PageEdgeTest {
  @TempDir Path directory;

  @Test
  void anInstructionMayLieAcrossTwoDistantFrames() {
    Script.passes(
        directory,
        """
        put FRAME2+4094, 0x0513, sh  // addi a0, a0, 5
        put FRAME1, 0x0055, sh
        put FRAME1+2, 0x8082, sh     // ret
        map 0, FRAME2, X|A
        map 1, FRAME1, X|A
        enter SUPERVISOR
        li a0, 0; li a1, PAGE(1)-2
        warm; jalr a1; again
        expect a0, 30
        put FRAME1, 0x0075, sh       // now it adds 7
        warm; jalr a1; again
        expect a0, 72
        put FRAME3, 0x0015, sh
        put FRAME3+2, 0x8082, sh
        map 1, FRAME3, X|A           // and now 1
        warm; jalr a1; again
        expect a0, 78
        """);
  }

  @Test
  void aFaultInTheSecondHalfOfAnInstructionNamesTheSecondPage() {
    Script.passes(
        directory,
        """
        put FRAME2+4094, 0x0513, sh
        map 0, FRAME2, X|A
        enter SUPERVISOR
        li a1, PAGE(1)-2
        traps FETCH_PAGE, PAGE(1), jalr a1
        expect s10, PAGE(1)-2
        """);
  }

  @Test
  void aCompressedInstructionAtTheEndOfAPageLeavesTheNextAlone() {
    Script.passes(
        directory,
        """
        put FRAME2+4094, 0x8082, sh  // ret
        map 0, FRAME2, X|A
        enter SUPERVISOR
        li a1, PAGE(1)-2
        warm; jalr a1; again
        map 1, FRAME1, X
        warm; jalr a1; again
        expect_at LEAVES+8, PTE(FRAME1,X)
        put LEAVES+8, 0
        """);
  }

  @Test
  void aMisalignedAccessMayLieAcrossTwoDistantFrames() {
    Script.passes(
        directory,
        """
        map 0, FRAME2, RW|AD
        map 1, FRAME1, RW|AD
        enter SUPERVISOR
        warm; put PAGE(1)-3, 0x8877665544332211; again
        expect_at FRAME2+4092, 0x33221100, lwu
        expect_at FRAME1, 0x8877665544
        expect_at PAGE(1)-3, 0x8877665544332211
        expect_at PAGE(1)-1, 0x4433, lh
        """);
  }

  @Test
  void aMisalignedAccessThatFaultsInItsSecondPageNamesItAndChangesNothing() {
    Script.passes(
        directory,
        """
        map 0, FRAME2, RW|AD
        map 2, FRAME1, RW|AD
        enter SUPERVISOR
        li a0, -1; li a1, PAGE(1)-3; li a2, PAGE(2)-3
        traps LOAD_PAGE, PAGE(1), ld a0, (a1)
        expect a0, -1
        traps STORE_PAGE, PAGE(1), sd a0, (a1)
        expect_at FRAME2+4088, 0
        traps LOAD_PAGE, PAGE(2)-3, ld a0, (a2)
        traps STORE_PAGE, PAGE(2)-3, sd a0, (a2)
        expect_at FRAME1, 0
        """);
  }

  @Test
  void aNonCanonicalAddressFaultsThoughItsLowBitsAreMapped() {
    Script.passes(
        directory,
        """
        map 0, FRAME1, RW|X|AD
        enter SUPERVISOR
        expect_at PAGE(0), 0
        put PAGE(0), 0
        li a1, PAGE(0)|1<<39; li a2, PAGE(0)|1<<63
        traps LOAD_PAGE, PAGE(0)|1<<39, ld a0, (a1)
        traps STORE_PAGE, PAGE(0)|1<<63, sd a0, (a2)
        traps FETCH_PAGE, PAGE(0)|1<<39, jalr a1
        """);
  }

  @Test
  void aCopyLoopThatFaultsLeavesTheLastValueThatItLoaded() {
    Script.passes(
        directory,
        """
        put FRAME1+4095, 0x87, sb
        map 0, FRAME1, RW|AD
        map 2, FRAME2, RW|AD
        enter SUPERVISOR
        j 2f; copy: lb a0, (a1); sb a0, (a2); addi a1, a1, 1; addi a2, a2, 1; bne a1, a3, copy; 2:
        li a1, PAGE(1)-200; li a2, PAGE(2); li a3, PAGE(1)+200
        traps LOAD_PAGE, PAGE(1), j copy
        expect a0, -0x79
        """);
  }

  @Test
  void anAccessPastTheEndOfRamIsAnAccessFault() {
    Script.passes(
        directory,
        """
        li a1, 0x88000000
        ld a0, -8(a1)
        traps LOAD_ACCESS, 0x88000000, ld a0, (a1)
        traps LOAD_ACCESS, 0x88000000, ld a0, -4(a1)
        traps STORE_ACCESS, 0x88000000, sb a0, (a1)
        traps FETCH_ACCESS, 0x88000000, jalr a1
        """);
  }
}
