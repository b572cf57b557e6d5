package emu.internal.cli;

import emu.internal.cli.doctor.Doctor;
import emu.internal.cli.doctor.Finding;
import emu.internal.machine.SetupException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code emu doctor}. */
@Command(
    name = "doctor",
    description = "Say what stands between you and a working 'make grade'.",
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {"0:No problem was found.", "1:There is a problem.", "2:Bad usage or input."})
final class DoctorCommand implements Callable<Integer> {
  @Parameters(
      arity = "0..1",
      paramLabel = "LAB_DIR",
      description = "The folder with the lab's Makefile (default: this one). It is only read.")
  @Nullable String lab;

  @Override
  public Integer call() throws SetupException {
    Path folder = lab == null ? null : MachineOptions.path(lab);
    List<Finding> findings = Doctor.examine(folder, System.getenv());
    PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    findings.forEach(out::println);
    long problems = findings.stream().filter(Finding::isProblem).count();
    out.println(
        problems == 0
            ? "No problems found."
            : problems + (problems == 1 ? " problem." : " problems."));
    return problems == 0 ? ExitCode.OK : ExitCode.FAILURE;
  }
}
