package emu.internal.loader.fdt;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import emu.internal.guests.Programs;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeviceTreeWriterTest {
  @TempDir Path directory;

  @Test
  void blobIsTheOneThatDtcMakesFromTheSameTree() throws Exception {
    byte[] blob =
        new DeviceTreeWriter()
            .beginNode("")
            .cells("#address-cells", 2)
            .cells("#size-cells", 2)
            .strings("compatible", "a,board", "odd")
            .beginNode("memory@80000000")
            .strings("device_type", "memory")
            .longs("reg", 0x8000_0000L, 8L << 30)
            .endNode()
            .beginNode("bus")
            .strings("compatible", "")
            .flag("dma-coherent")
            .endNode()
            .endNode()
            .finish();
    Path source =
        Files.writeString(
            directory.resolve("tree.dts"),
            """
            /dts-v1/;
            / {
              #address-cells = <2>;
              #size-cells = <2>;
              compatible = "a,board", "odd";
              memory@80000000 { device_type = "memory"; reg = <0 0x80000000 2 0>; };
              bus { compatible = ""; dma-coherent; };
            };
            """);
    Path expected = directory.resolve("expected.dtb");
    Programs.run("dtc", "-O", "dtb", "-o", expected.toString(), source.toString()).checkedOutput();
    assertArrayEquals(Files.readAllBytes(expected), blob);
    Path ours = Files.write(directory.resolve("ours.dtb"), blob);
    assertEquals("", Programs.run("dtc", "-I", "dtb", "-O", "dts", ours.toString()).stderr());
  }

  @Test
  void malformedTreesAreRejected() {
    assertThrows(IllegalStateException.class, () -> new DeviceTreeWriter().beginNode("cpus"));
    assertThrows(IllegalStateException.class, () -> new DeviceTreeWriter().endNode());
    DeviceTreeWriter open = new DeviceTreeWriter().beginNode("").beginNode("child").endNode();
    assertThrows(IllegalStateException.class, () -> open.flag("late"));
    assertThrows(IllegalStateException.class, open::finish);
  }
}
