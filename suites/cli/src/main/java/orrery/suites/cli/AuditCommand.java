package orrery.suites.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.fault.Suspect;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.suites.bench.Case;
import orrery.suites.fidelity.audit.Audit;
import orrery.suites.fidelity.audit.AuditReport;
import orrery.suites.fidelity.audit.AuditedFault;
import orrery.suites.fidelity.audit.Detection;
import orrery.suites.fidelity.audit.DiagnosisAudit;
import orrery.suites.fidelity.audit.DiagnosisScore;
import orrery.suites.run.CaseSelection;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code orrery audit}. */
@Command(
    name = "audit",
    description =
        "Runs the suites against every seeded fault: which cases fail it, and is its cause found.",
    footer = {
      "%nExit status: 0 no gap, 1 a fault that could be seen was missed.",
      "%nExample:",
      "  orrery audit --model lcd2041 --fault 'ignored:*'"
    })
final class AuditCommand implements Callable<Integer> {
  private static final int USUALLY_ENOUGH = 3;
  private static final long SEED = 1;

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
      description = "Names every case that a fault fails, not only the first three.")
  private boolean everyCase;

  @Option(
      names = "--diagnose",
      paramLabel = "N|all",
      description =
          "How many faults of each model to test diagnosis on, with half as many pairs (default: 40).")
  private String diagnose = "40";

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    int sample = sampleSize();
    List<Profile> profiles = model == null ? Profiles.all() : List.of(Profiles.load(model));
    List<CaseSelection.Planned> planned =
        new CaseSelection(List.of(), scripts, List.of()).plan(profiles);
    long total = profiles.stream().mapToLong(profile -> faults(profile).size()).sum();
    if (total == 0) {
      throw new BadInput("--fault: no fault matches. See: orrery list faults");
    }
    List<AuditedFault> all = new ArrayList<>();
    List<DiagnosisAudit.Single> singles = new ArrayList<>();
    List<DiagnosisAudit.Finding> pairs = new ArrayList<>();
    boolean sampled = false;
    try (TerminalProgress progress = new TerminalProgress("faults", total, out)) {
      for (Profile profile : profiles) {
        List<Case> cases = CaseSelection.casesOf(planned, profile);
        Audit audit = new Audit(profile, cases, everyCase ? Integer.MAX_VALUE : USUALLY_ENOUGH);
        List<AuditedFault> audited =
            faults(profile).parallelStream()
                .map(
                    fault -> {
                      progress.step(profile.id());
                      return audit.of(fault.fault());
                    })
                .toList();
        audited.forEach(each -> progress.print(AuditReport.of(each)));
        all.addAll(audited);

        List<Suspect> failing =
            new ArrayList<>(
                audited.stream()
                    .filter(each -> each.allSenses().way() == Detection.Way.FAILED)
                    .map(each -> Faults.suspect(profile, each.fault().name()))
                    .toList());
        sampled |= failing.size() > sample;
        Collections.shuffle(failing, new Random(SEED));
        progress.stepTo(all.size(), "diagnosing " + profile.id());
        DiagnosisAudit diagnosis = new DiagnosisAudit(profile, cases);
        List<DiagnosisAudit.Single> found =
            failing.stream().limit(sample).toList().parallelStream()
                .flatMap(fault -> diagnosis.single(fault).stream())
                .toList();
        singles.addAll(found);
        pairs.addAll(
            DiagnosisAudit.pairs(found, found.size() / 2, SEED).parallelStream()
                .map(diagnosis::together)
                .toList());
      }
    }
    out.println();
    if (!singles.isEmpty()) {
      out.println(new DiagnosisScore(singles, pairs, sampled).inWords() + "\n");
    }
    out.println(AuditReport.summary(all));
    return all.stream().anyMatch(AuditedFault::isGap) ? 1 : 0;
  }

  private int sampleSize() {
    try {
      return Spelling.keyword(diagnose).equals("all")
          ? Integer.MAX_VALUE
          : Quantities.integer(diagnose, 0, 1_000_000);
    } catch (BadInput e) {
      throw new BadInput("--diagnose takes a count or \"all\": " + e.getMessage());
    }
  }

  private List<Suspect> faults(Profile profile) {
    return Faults.suspects(profile).stream()
        .filter(
            fault ->
                globs.isEmpty()
                    || globs.stream()
                        .anyMatch(
                            glob -> CaseSelection.pattern(glob).matcher(fault.name()).matches()))
        .toList();
  }
}
