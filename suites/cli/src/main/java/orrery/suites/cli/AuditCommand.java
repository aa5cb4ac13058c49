package orrery.suites.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.emulator.Fault;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.suites.bench.Case;
import orrery.suites.fidelity.audit.Audit;
import orrery.suites.fidelity.audit.AuditReport;
import orrery.suites.fidelity.audit.AuditedFault;
import orrery.suites.run.CaseSelection;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code orrery audit}. */
@Command(
    name = "audit",
    description = "Runs the suites against every seeded fault, and prints which cases catch it.",
    footer = {
      "%nExit status: 0 no gap, 1 a fault that could be seen was missed.",
      "%nExample:",
      "  orrery audit --model lcd2041 --fault 'ignored:*'"
    })
final class AuditCommand implements Callable<Integer> {
  private static final int USUALLY_ENOUGH = 3;

  @Spec private CommandSpec spec;

  @Option(names = "--model", paramLabel = "M", description = "Only this model or profile file.")
  private @Nullable String model;

  @Option(
      names = "--fault",
      paramLabel = "GLOB",
      description = "Only the faults whose name matches. May be repeated.")
  private List<String> globs = new ArrayList<>();

  @Option(
      names = "--script",
      paramLabel = "FILE",
      description = "Audits this script in place of the suites. May be repeated.")
  private List<Path> scripts = new ArrayList<>();

  @Option(
      names = "--every-case",
      description = "Names every case that catches a fault, not only the first three.")
  private boolean everyCase;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    List<Profile> profiles = model == null ? Profiles.all() : List.of(Profiles.load(model));
    List<CaseSelection.Planned> planned =
        new CaseSelection(List.of(), scripts, List.of()).plan(profiles);
    long total = profiles.stream().mapToLong(profile -> faults(profile).size()).sum();
    if (total == 0) {
      throw new BadInput("--fault: no fault matches. See: orrery list faults");
    }
    List<AuditedFault> all = new ArrayList<>();
    try (TerminalProgress progress = new TerminalProgress("faults", total, true, out)) {
      for (Profile profile : profiles) {
        List<Case> cases =
            planned.stream()
                .filter(p -> p.profile().id().equals(profile.id()))
                .map(CaseSelection.Planned::each)
                .toList();
        Audit audit = new Audit(profile, cases, everyCase ? Integer.MAX_VALUE : USUALLY_ENOUGH);
        List<AuditedFault> audited =
            faults(profile).parallelStream()
                .map(
                    fault -> {
                      progress.step(profile.id());
                      return audit.of(fault);
                    })
                .toList();
        audited.forEach(each -> progress.print(AuditReport.of(each)));
        all.addAll(audited);
      }
    }
    out.println();
    out.println(AuditReport.summary(all));
    return all.stream().anyMatch(AuditedFault::isGap) ? 1 : 0;
  }

  private List<Fault> faults(Profile profile) {
    return Faults.all(profile).stream()
        .filter(
            fault ->
                globs.isEmpty()
                    || globs.stream()
                        .anyMatch(
                            glob -> CaseSelection.pattern(glob).matcher(fault.name()).matches()))
        .toList();
  }
}
