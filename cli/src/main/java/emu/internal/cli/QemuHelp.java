package emu.internal.cli;

/** What the QEMU front end says about itself, and about the options that it does not have. */
final class QemuHelp {
  static final String MACHINES = "Supported machines are:\nvirt  RISC-V VirtIO board (default)\n";
  static final String CPUS = "any\nrv64\nrv64gcsu-v1.10.0\n";
  static final String DEVICES = "name \"loader\"\nname \"virtio-blk-device\", bus virtio-bus\n";

  static final String FROM_X86 =
      "it is left over from the x86 labs. Start ucore for RISC-V with -machine virt -nographic"
          + " -bios default -device loader,file=bin/ucore.img,addr=0x80200000";

  /** Course scripts look here for a line that starts with {@code -gdb}. */
  private static final String OPTIONS =
      """
      usage: qemu-system-riscv64 [options]

      Options take one dash or two. Any option that is not listed is refused.

      -machine virt, -M virt    the only board, and the default
      -cpu rv64                 RV64GC with Zba, Zbb, Zbs, Sstc and Sv39
      -smp N                    1 to 8 harts
      -m SIZE                   RAM (default: 128M)
      -bios default|none|FILE   the built-in SBI, no firmware, or real firmware
      -kernel FILE              a raw image or an ELF
      -append TEXT              the kernel's command line
      -initrd FILE              an initial RAM disk
      -device loader,file=FILE,addr=ADDRESS
                                put an image in RAM
      -drive file=FILE,if=none,format=raw,id=ID[,readonly=on][,snapshot=on]
      -device virtio-blk-device,drive=ID[,bus=virtio-mmio-bus.N]
                                a disk; with no bus, it takes the highest free slot
      -global virtio-mmio.force-legacy=false
                                offer modern virtio
      -snapshot                 keep disk writes in memory
      -nographic                the console is on this terminal, as it is by default
      -serial stdio|mon:stdio|file:PATH|null
                                where the console goes
      -monitor none|null        no monitor on Ctrl-A C
      -no-reboot                exit when the guest reboots
      -gdb tcp:[HOST]:PORT      listen for GDB, on loopback unless HOST is given
      -s                        the same as -gdb tcp::1234
      -S                        wait for GDB before the first instruction
      -d ITEM,...               log int, in_asm, mmu or guest_errors
      -D FILE                   write that log to FILE, not to standard error
      -accel tcg, -display none, -net none, -nic none, -parallel none
                                accepted, since they change nothing
      -help, -version

      On a terminal, Ctrl-A X quits and Ctrl-A C opens the monitor.
      Under 'ulimit -t', time that the guest spends idle counts against the limit.
      'emu --help' lists what else emu can do.
      """;

  private QemuHelp() {}

  /** xv6 reads the number in the first line, and wants the one that brought Sstc. */
  static String version() {
    return "QEMU emulator version 7.2.0 (compatible: this is emu "
        + Version.number()
        + ", not QEMU)\n";
  }

  static String usage() {
    return version() + OPTIONS;
  }

  static String refusalOf(String option) {
    if (!option.startsWith("-")) {
      return "'" + option + "' is not an option; to boot it, write -kernel " + option;
    }
    String cure =
        switch (option) {
          case "-hda", "-hdb", "-hdc", "-hdd", "-fda", "-fdb", "-cdrom", "-boot" -> FROM_X86;
          case "-netdev", "-object" -> "emu has no network, so use QEMU for this";
          case "-vga", "-vnc", "-curses", "-sdl" -> "emu has no screen, so use -nographic";
          case "-icount" -> "leave it out: emu's clock always counts instructions";
          case "-enable-kvm" -> "leave it out";
          case "-chardev" -> "use -serial stdio or -serial file:PATH";
          case "-p" -> "use -gdb tcp::PORT";
          default -> "this is emu, not QEMU, and -help lists the options that it has";
        };
    return option + " is not supported; " + cure;
  }
}
