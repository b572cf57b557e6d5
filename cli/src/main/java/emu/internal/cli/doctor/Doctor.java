package emu.internal.cli.doctor;

import emu.internal.machine.SetupException;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Looks for what keeps a ucore or xv6 lab from building, starting or being graded. */
public final class Doctor {
  private static final String QEMU = "qemu-system-riscv64";
  private static final String USUAL_PREFIX = "riscv64-unknown-elf-";
  private static final int USUAL_GDB_PORT = 1234;
  private static final int FIRST_GCC_WITHOUT_COMMON = 10;

  /** The compilers that xv6's Makefile tries. */
  private static final String[] XV6_COMPILERS = {
    USUAL_PREFIX + "gcc",
    "riscv64-elf-gcc",
    "riscv64-none-elf-gcc",
    "riscv64-linux-gnu-gcc",
    "riscv64-unknown-linux-gnu-gcc"
  };

  private final Lab lab;
  private final Map<String, String> environment;
  private final SearchPath path;
  private final String prefix;
  private final List<Finding> findings = new ArrayList<>();

  private Doctor(Lab lab, Map<String, String> environment) {
    this.lab = lab;
    this.environment = environment;
    path = new SearchPath(environment.getOrDefault("PATH", ""));
    prefix = setting(lab.isXv6() ? "TOOLPREFIX" : "GCCPREFIX", USUAL_PREFIX);
  }

  /** Examines the tools, and the lab in the folder given or else in the working directory. */
  public static List<Finding> examine(@Nullable Path folder, Map<String, String> environment)
      throws SetupException {
    Lab lab = new Lab(folder == null ? Path.of(".") : folder);
    if (folder != null && lab.makefile.isEmpty()) {
      String cause = Files.isDirectory(folder) ? " has no Makefile" : " is not a folder";
      throw new SetupException(folder + cause + "; name the folder of one lab, such as lab2");
    }
    Doctor doctor = new Doctor(lab, environment);
    doctor.checkBuildTools();
    doctor.checkCommonSymbols();
    doctor.checkGdb();
    doctor.checkQemuOnPath();
    doctor.checkQemuOfLab();
    doctor.checkGradeScript();
    doctor.checkGdbPort();
    return doctor.findings;
  }

  /** A variable as make will see it. */
  private String setting(String name, String otherwise) {
    String outside = lab.yieldsToEnvironment(name) ? environment.get(name) : null;
    if (outside != null && !outside.isEmpty()) {
      return outside;
    }
    return Objects.requireNonNullElse(lab.makeVariable(name), otherwise);
  }

  private void checkBuildTools() {
    require("make", "make", "make");
    boolean searches = lab.isXv6() && prefix.equals(USUAL_PREFIX);
    String[] compilers = searches ? XV6_COMPILERS : new String[] {prefix + "gcc"};
    require("the cross compiler", "gcc-riscv64-unknown-elf", compilers);
    if (lab.has("tools/mksfs.c") || lab.has("mkfs/mkfs.c")) {
      require("the compiler for the disk-image tool", "gcc", "gcc");
    }
  }

  private void require(String role, String debianPackage, String... names) {
    File program = path.find(names);
    if (program != null) {
      findings.add(Finding.ok(role + " is " + program));
      return;
    }
    String cure = "Install it: sudo apt install " + debianPackage;
    if (names[0].equals(prefix + "gcc") && !prefix.equals(USUAL_PREFIX) && !prefix.isEmpty()) {
      cure += ", and set the Makefile's prefix to " + USUAL_PREFIX;
    }
    findings.add(Finding.problem(names[0] + " is not on PATH", cure));
  }

  /** Labs written for GCC 8 define {@code free_area} in each allocator, which GCC 10 forbids. */
  private void checkCommonSymbols() throws SetupException {
    Lab.Clash clash = lab.makefile.contains("-fcommon") ? null : lab.findClashingGlobal();
    if (clash == null) {
      return;
    }
    String major = path.ask(prefix + "gcc", "-dumpversion").split("\\.", -1)[0];
    if (major.matches("\\d{1,4}") && Integer.parseInt(major) >= FIRST_GCC_WITHOUT_COMMON) {
      findings.add(
          Finding.problem(
              "%s and %s both define %s, which GCC %s will not link"
                  .formatted(clash.first(), clash.second(), clash.variable(), major),
              "Make one static, or run: make grade CC=" + quoted(prefix + "gcc -fcommon")));
    }
  }

  private void checkGdb() {
    String wanted = setting("GDB", prefix + "gdb");
    File gdb = lab.isXv6() ? path.find(wanted, "gdb-multiarch") : path.find(wanted);
    if (gdb != null) {
      findings.add(Finding.ok("GDB is " + gdb));
      return;
    }
    File multiarch = path.find("gdb-multiarch");
    String link =
        "sudo ln -s %s %s"
            .formatted(
                multiarch == null ? "/usr/bin/gdb-multiarch" : quoted(multiarch.getPath()),
                quoted(wanted.startsWith("/") ? wanted : "/usr/local/bin/" + wanted));
    String install = "sudo apt install gdb-multiarch";
    String cure = multiarch != null ? link : lab.isXv6() ? install : install + " && " + link;
    cure = "gdb-multiarch does the same job: " + cure;
    if (gradesWithGdb() || lab.makefile.isEmpty()) {
      findings.add(Finding.problem(wanted + " is not on PATH, so 'make grade' will score 0", cure));
    } else {
      findings.add(Finding.note(wanted + " is not on PATH; this lab needs it only to debug", cure));
    }
  }

  private boolean gradesWithGdb() {
    return !Objects.requireNonNullElse(lab.scriptVariable("brkfun"), "").isEmpty();
  }

  private void checkQemuOnPath() {
    File qemu = path.find(QEMU);
    String cure = "Put emu first: export PATH=" + quoted(launcherFolder()) + ":\"$PATH\"";
    if (qemu == null) {
      findings.add(Finding.problem(QEMU + " is not on PATH", cure));
      return;
    }
    String version = path.ask(QEMU, "--version");
    if (version.contains("this is emu")) {
      findings.add(Finding.ok(QEMU + " is emu, at " + qemu));
    } else {
      String what = version.isEmpty() ? "it does not answer --version" : version;
      findings.add(
          Finding.problem(qemu + " is first on PATH, and is not emu (" + what + ")", cure));
    }
  }

  private void checkQemuOfLab() {
    String inMake = setting("QEMU", QEMU);
    if (isAnotherQemu(inMake)) {
      boolean fromOutside = inMake.equals(environment.get("QEMU"));
      findings.add(
          Finding.problem(
              (fromOutside ? "the environment" : "the Makefile") + " sets QEMU to " + inMake,
              fromOutside
                  ? "Run: unset QEMU"
                  : "Change that line, or run: make grade QEMU=" + QEMU));
    }
    String inScript = lab.scriptVariable("qemu");
    if (inScript != null && isAnotherQemu(inScript)) {
      findings.add(
          Finding.problem(
              Lab.GRADE_SCRIPT + " sets qemu to " + inScript, "Change that line to qemu=" + QEMU));
    }
  }

  private static boolean isAnotherQemu(String command) {
    return !command.equals(QEMU) && !command.equals(new File(launcherFolder(), QEMU).getPath());
  }

  private void checkGradeScript() {
    if (lab.makefile.isEmpty()) {
      findings.add(
          Finding.note("there is no Makefile here", "To check a lab too: emu doctor LAB_DIR"));
      return;
    }
    if (lab.gradeScript.isEmpty()) {
      if (!lab.isXv6()) {
        findings.add(
            Finding.note(
                "this lab has no " + Lab.GRADE_SCRIPT + ", so there is nothing to grade",
                "Run it with: make qemu"));
      }
      return;
    }
    int before = findings.size();
    if (lab.gradeScript.contains("\r\n")) {
      findings.add(
          Finding.problem(
              Lab.GRADE_SCRIPT + " has Windows line endings, which sh cannot read",
              "In the lab's folder, run: perl -pi -e 's/\\r$//' " + Lab.GRADE_SCRIPT));
    }
    if (Lab.matches(lab.gradeScript, "^qemuopts=.{0,200}-hda\\b")) {
      findings.add(
          Finding.problem(
              Lab.GRADE_SCRIPT + " starts QEMU with -hda, as the x86 labs did",
              "Change that line to qemuopts=\"-machine virt -nographic -bios default"
                  + " -device loader,file=bin/ucore.img,addr=0x80200000\""));
    }
    if (findings.size() == before) {
      findings.add(Finding.ok(Lab.GRADE_SCRIPT + " has Unix line endings and no x86 options"));
    }
  }

  private void checkGdbPort() {
    int port = gdbPort();
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      findings.add(Finding.ok("port " + socket.getLocalPort() + " is free for GDB"));
    } catch (IOException e) {
      findings.add(
          Finding.problem(
              "GDB's port " + port + " is in use, most likely by an emulator that is still running",
              "Find it with 'lsof -i :%d' or 'ss -ltnp', and quit it".formatted(port)));
    }
  }

  private int gdbPort() {
    if (lab.makefile.contains("% 5000 + 25000")) {
      // xv6 gives each user a port.
      String user = path.ask("id", "-u");
      if (user.matches("\\d{1,10}")) {
        return (int) (Long.parseLong(user) % 5000 + 25000);
      }
    }
    String port = Objects.requireNonNullElse(lab.scriptVariable("gdbport"), "");
    boolean valid = port.matches("[1-9]\\d{0,4}") && Integer.parseInt(port) <= Character.MAX_VALUE;
    return valid ? Integer.parseInt(port) : USUAL_GDB_PORT;
  }

  /** The nearest {@code bin} above our jar that holds the launcher, in a release or a checkout. */
  private static String launcherFolder() {
    String jar = System.getProperty("java.class.path").split(File.pathSeparator, -1)[0];
    for (Path up = Path.of(jar).toAbsolutePath().normalize(); up != null; up = up.getParent()) {
      if (Files.exists(up.resolve("bin/emu")) && Files.exists(up.resolve("bin").resolve(QEMU))) {
        return up.resolve("bin").toString();
      }
    }
    return "/path/to/emu/bin";
  }

  /** One shell word. */
  private static String quoted(String word) {
    return word.matches("[\\w./+-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
