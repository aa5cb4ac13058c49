package orrery.suites.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.model.Profile;
import orrery.reports.summary.ReportWording;
import orrery.rigs.rig.RigFailure;
import orrery.suites.fidelity.explore.ExploredUnit;
import orrery.suites.fidelity.explore.Explorer;
import orrery.suites.fidelity.explore.FoundDifference;
import orrery.suites.run.ConnectedUnit;
import orrery.suites.run.Interruption;
import orrery.suites.run.RigChoice;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code orrery explore}. */
@Command(
    name = "explore",
    description =
        "Sends seeded volatile commands to two units, and saves each difference as a short script.",
    footer = {
      "%nThe first unit is the rig's, or an emulator with --fault. The second is the emulator, unless --against says otherwise.",
      "Exit status: 0 no difference, 1 differences, 3 a rig failed or nothing could be compared.",
      "%nExample:",
      "  orrery explore --model lcd2041 --port /dev/ttyUSB0 --time 5min"
    })
final class ExploreCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private RigOptions rig;

  @Option(
      names = "--fault",
      paramLabel = "NAME",
      description = "Gives the first unit, an emulator, a fault.")
  private List<String> faults = new ArrayList<>();

  @Option(
      names = "--against",
      paramLabel = "M",
      description = "The profile of the second unit, an emulator.")
  private @Nullable String against;

  @Option(
      names = "--against-rig",
      paramLabel = "FILE",
      description = "A rig file for a second real unit.")
  private @Nullable Path againstRig;

  @Option(
      names = "--time",
      paramLabel = "TIME",
      description = "How long to look (default: 30s). A difference is always shrunk in full.")
  private String time = "30s";

  @Option(
      names = "--most",
      paramLabel = "N",
      description = "Stops after so many differences (default: 10).")
  private int most = 10;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed of the sequences (default: 1).")
  private long seed = 1;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where the scripts go (default: orrery-runs/explore).")
  private Path folder = Path.of("orrery-runs", "explore");

  private final Interruption interruption = new Interruption();
  private final Deque<AutoCloseable> opened = new ArrayDeque<>();

  @Override
  public Integer call() throws Exception {
    Duration budget = Quantities.duration(time);
    RigChoice first = rig.choice();
    RigChoice second =
        new RigChoice(
            Optional.ofNullable(against),
            Optional.empty(),
            Optional.empty(),
            Optional.ofNullable(againstRig),
            Optional.empty());
    if (first.isEmulator() ? first.model().isEmpty() : !faults.isEmpty()) {
      throw new BadInput(
          "Name a rig, or else --model for an emulator, which --fault can make faulty.");
    }
    AppendOnlyFolder files = new AppendOnlyFolder(folder);
    opened.push(interruption.onShutdown());
    try {
      Optional<ConnectedUnit> connected = connect(first);
      Profile profile = connected.map(ConnectedUnit::profile).or(first::model).orElseThrow();
      ExploredUnit subject = side(connected, profile, faults);
      ExploredUnit reference = side(connect(second), second.model().orElse(profile), List.of());
      return explore(
          new Explorer(profile, subject, reference, seed),
          budget,
          files,
          d -> d.script(profile.id(), subject.name(), reference.name()));
    } finally {
      while (!opened.isEmpty()) {
        opened.pop().close();
      }
    }
  }

  private int explore(
      Explorer explorer,
      Duration budget,
      AppendOnlyFolder files,
      Function<FoundDifference, String> script) {
    PrintWriter out = spec.commandLine().getOut();
    long start = System.nanoTime();
    int found = 0;
    try (TerminalProgress progress =
        new TerminalProgress("seconds", Math.max(1, budget.toSeconds()), out)) {
      do {
        Optional<FoundDifference> next = explorer.next();
        if (next.isPresent()) {
          found++;
          String text = script.apply(next.get());
          progress.print(files.write(next.get().name(), ".hil", text) + "\n" + text.indent(2));
        }
        progress.stepTo(
            Duration.ofNanos(System.nanoTime() - start).toSeconds(),
            explorer.tried() + " sequences");
      } while (found < most
          && !interruption.isRequested()
          && System.nanoTime() - start < budget.toNanos());
    }
    if (!explorer.comparedAnything()) {
      throw new RigFailure("The two rigs have no sense in common, so nothing was compared.");
    }
    out.println(
        ReportWording.count(found, "difference")
            + " in "
            + ReportWording.count(explorer.tried(), "sequence")
            + ", with seed "
            + seed
            + ".");
    return found > 0 ? 1 : 0;
  }

  private Optional<ConnectedUnit> connect(RigChoice choice) {
    if (choice.isEmulator()) {
      return Optional.empty();
    }
    ConnectedUnit connected =
        ConnectedUnit.open(
            choice, SessionPolicy.standard(), RigOptions.operator(spec.commandLine().getOut()));
    opened.push(connected);
    return Optional.of(connected);
  }

  private ExploredUnit side(
      Optional<ConnectedUnit> connected, Profile profile, List<String> names) {
    if (connected.isEmpty()) {
      String name =
          "the emulated "
              + profile
              + (names.isEmpty() ? "" : " with " + String.join(" and ", names));
      return ExploredUnit.emulated(
          profile, names.stream().map(each -> Faults.named(profile, each)).toList(), name);
    }
    Session session = connected.get().session(interruption);
    if (!session.unit().mismatch().isEmpty()) {
      throw new RigFailure(session.unit().mismatch() + " Name the right model.");
    }
    return new ExploredUnit("the unit on " + session.unit().rig().place(), () -> session);
  }
}
