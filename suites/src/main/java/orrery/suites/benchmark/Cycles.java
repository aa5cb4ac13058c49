package orrery.suites.benchmark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import orrery.fixtures.emulator.Emulator;
import orrery.reports.history.Attempt;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.pty.PtyModule;
import orrery.rigs.rig.Rig;
import orrery.suites.plan.Acceptance;
import orrery.suites.plan.Plan;
import orrery.suites.plan.Ticket;

/** A unit's cycle at a running station with the plan {@code cable}: alone, and in sixteen slots. */
final class Cycles {
  private static final Pattern READY = Pattern.compile("The station is at (\\S+)\\R");
  private static final double TARGET = 1.10;

  private Cycles() {}

  static List<Figure> measure(Scratch scratch) throws IOException, InterruptedException {
    int slots = scratch.size(16, 2);
    List<PtyModule> modules =
        Stream.generate(() -> PtyModule.serve(Emulator.of(Scratch.MODEL))).limit(slots).toList();
    Path file = Scanner.layout(scratch, modules.stream().map(m -> "port: " + m.path()).toList());
    String database = scratch.folder().resolve("history.db").toString();
    try (Child station =
        Starter.all()
            .get(0)
            .start(scratch, "station", file.toString(), "--db", database, "--listen", "0")) {
      Scanner scanner = new Scanner(url(station));
      scanner.cycles(slots, scratch.size(10, 0));
      double one = scanner.cycles(1, scratch.size(7, 1)).median();
      Samples together = scanner.cycles(slots, scratch.size(7, 1));
      return List.of(alone(one, floorMs(scratch)), together(slots, together, one));
    } finally {
      modules.forEach(PtyModule::close);
    }
  }

  private static String url(Child station) throws IOException, InterruptedException {
    Matcher ready = READY.matcher("");
    while (!ready.reset(station.output()).find()) {
      station.pause();
    }
    return ready.group(1);
  }

  /** The plan on virtual time, where only the wire, the unit and the waits take any. */
  private static double floorMs(Scratch scratch) {
    Rig rig = EmulatedRig.of(Scratch.MODEL).serial().bare();
    Ticket ticket = new Ticket("floor", new Attempt.Origin("", "", "", ""));
    new Acceptance(Plan.load("cable", scratch.folder(), Scratch.MODEL), ticket, scratch.policy())
        .run(() -> rig, (id, done, total) -> {});
    return rig.clock().nanos() / 1e6;
  }

  private static Figure alone(double ms, double floor) {
    return new Figure(
            "A unit's cycle at a running station, plan cable",
            Figure.time(ms),
            Figure.format("%.3f x its wire time and waits of %s", ms / floor, Figure.time(floor)),
            Figure.format("%.2f x", TARGET),
            ms <= TARGET * floor)
        .within(ms, 3);
  }

  private static Figure together(int slots, Samples ms, double one) {
    return new Figure(
        slots + " slots at once",
        Figure.format("median %s, slowest %s", Figure.time(ms.median()), Figure.time(ms.most())),
        Figure.format("%.3f x and %.3f x one slot alone", ms.median() / one, ms.most() / one),
        Figure.format("each %.2f x", TARGET),
        ms.most() <= TARGET * one);
  }
}
