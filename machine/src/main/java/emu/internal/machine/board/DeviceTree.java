package emu.internal.machine.board;

import emu.internal.core.trap.Interrupts;
import emu.internal.loader.fdt.DeviceTreeWriter;
import emu.internal.machine.Clock;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.device.Plic;
import emu.internal.machine.device.TestFinisher;

/** Describes the board to the guest. */
final class DeviceTree {
  private static final String ISA = "rv64imafdc_zicntr_zicsr_zifencei_zba_zbb_zbs_sstc";
  private static final int UART_CLOCK = 3_686_400;

  // Phandles. Each hart's interrupt controller follows, by hart id.
  private static final int PLIC = 1;
  private static final int FINISHER = 2;
  private static final int FIRST_HART = 3;

  private final DeviceTreeWriter tree = new DeviceTreeWriter();
  private final MachineConfig config;

  private DeviceTree(MachineConfig config) {
    this.config = config;
  }

  /** The flattened tree. An initrd that is empty is left out. */
  static byte[] describe(MachineConfig config, long initrdStart, long initrdEnd) {
    return new DeviceTree(config).root(initrdStart, initrdEnd);
  }

  private byte[] root(long initrdStart, long initrdEnd) {
    tree.beginNode("").cells("#address-cells", 2).cells("#size-cells", 2);
    tree.strings("compatible", "riscv-virtio").strings("model", "riscv-virtio,emu");

    tree.beginNode("chosen").strings("bootargs", config.kernelArguments);
    tree.strings("stdout-path", "/soc/" + nodeName("serial", MemoryMap.UART.base));
    if (initrdEnd > initrdStart) {
      tree.longs("linux,initrd-start", initrdStart).longs("linux,initrd-end", initrdEnd);
    }
    tree.endNode();

    begin("memory", MemoryMap.RAM_BASE, config.memory).strings("device_type", "memory").endNode();
    cpus();
    soc();
    powerControl("poweroff", TestFinisher.PASS);
    powerControl("reboot", TestFinisher.RESET);
    return tree.endNode().finish();
  }

  private void cpus() {
    tree.beginNode("cpus").cells("#address-cells", 1).cells("#size-cells", 0);
    tree.cells("timebase-frequency", Clock.TIMEBASE);
    for (int hart = 0; hart < config.harts; hart++) {
      tree.beginNode(nodeName("cpu", hart)).strings("device_type", "cpu").cells("reg", hart);
      tree.strings("status", "okay").strings("compatible", "riscv");
      tree.strings("riscv,isa", ISA).strings("mmu-type", "riscv,sv39");
      tree.beginNode("interrupt-controller").strings("compatible", "riscv,cpu-intc");
      interruptController(FIRST_HART + hart);
      tree.endNode().endNode();
    }
    tree.endNode();
  }

  private void soc() {
    tree.beginNode("soc").cells("#address-cells", 2).cells("#size-cells", 2);
    tree.strings("compatible", "simple-bus").flag("ranges");

    begin("test", MemoryMap.TEST_FINISHER.base, MemoryMap.TEST_FINISHER.size);
    tree.strings("compatible", "sifive,test1", "sifive,test0", "syscon");
    tree.cells("phandle", FINISHER).endNode();

    begin("clint", MemoryMap.CLINT.base, MemoryMap.CLINT.size);
    tree.strings("compatible", "sifive,clint0", "riscv,clint0");
    wireToHarts(Interrupts.MACHINE_SOFTWARE, Interrupts.MACHINE_TIMER);
    tree.endNode();

    begin("plic", MemoryMap.PLIC.base, MemoryMap.PLIC.size);
    tree.strings("compatible", "sifive,plic-1.0.0", "riscv,plic0");
    tree.cells("riscv,ndev", Plic.SOURCES);
    interruptController(PLIC);
    wireToHarts(Interrupts.MACHINE_EXTERNAL, Interrupts.SUPERVISOR_EXTERNAL);
    tree.endNode();

    beginDevice("serial", MemoryMap.UART, 0, "ns16550a");
    tree.cells("clock-frequency", UART_CLOCK).endNode();
    for (int slot = 0; slot < MemoryMap.VIRTIO_SLOTS; slot++) {
      beginDevice("virtio_mmio", MemoryMap.VIRTIO, slot, "virtio,mmio");
      tree.endNode();
    }
    tree.endNode();
  }

  private void powerControl(String name, int command) {
    tree.beginNode(name).strings("compatible", "syscon-" + name);
    tree.cells("regmap", FINISHER).cells("offset", 0).cells("value", command).endNode();
  }

  private void interruptController(int phandle) {
    tree.flag("interrupt-controller").cells("#interrupt-cells", 1).cells("#address-cells", 0);
    tree.cells("phandle", phandle);
  }

  private void wireToHarts(int first, int second) {
    int[] cells = new int[4 * config.harts];
    for (int hart = 0; hart < config.harts; hart++) {
      int[] pair = {FIRST_HART + hart, first, FIRST_HART + hart, second};
      System.arraycopy(pair, 0, cells, 4 * hart, pair.length);
    }
    tree.cells("interrupts-extended", cells);
  }

  private void beginDevice(String name, MemoryMap place, int index, String compatible) {
    begin(name, place.base + index * place.size, place.size).strings("compatible", compatible);
    tree.cells("interrupt-parent", PLIC).cells("interrupts", place.interrupt + index);
  }

  private DeviceTreeWriter begin(String name, long base, long size) {
    return tree.beginNode(nodeName(name, base)).longs("reg", base, size);
  }

  private static String nodeName(String name, long address) {
    return name + "@" + Long.toHexString(address);
  }
}
