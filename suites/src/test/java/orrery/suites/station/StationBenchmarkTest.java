package orrery.suites.station;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orrery.fixtures.Outside;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.reports.history.Attempt;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.pty.PtyModule;
import orrery.rigs.rig.Rig;
import orrery.suites.plan.Acceptance;
import orrery.suites.plan.Plan;
import orrery.suites.plan.Ticket;
import orrery.suites.session.Policy;

/** Prints a station's cycle time beside its floor, and its memory over many units. */
@Tag("long")
class StationBenchmarkTest {
  private static final Profile LCD2041 = Profiles.load("lcd2041");
  private static final int SLOTS = 16;
  private static final int ROUNDS = 7;

  @TempDir Path home;
  private int scanned;

  @Test
  void cycle() throws Exception {
    Outside.linux();
    List<PtyModule> modules =
        Stream.generate(() -> PtyModule.serve(Emulator.of(LCD2041))).limit(SLOTS).toList();
    Path file = StationProcess.file(home, SLOTS, n -> "port: " + modules.get(n).path());
    try (StationProcess station = new StationProcess(home, file, home.resolve("h.db").toString())) {
      cycles(station.line, SLOTS, 2);
      double floor = floorMs();
      double[] alone = cycles(station.line, 1, ROUNDS);
      double[] together = cycles(station.line, SLOTS, ROUNDS);
      double one = alone[alone.length / 2];
      double many = together[together.length / 2];
      double worst = together[together.length - 1];
      System.out.printf(
          Locale.ROOT,
          "floor %.0f ms; one slot %.0f ms (%.2f x floor); %d slots: median %.0f ms (%.2f x one),"
              + " worst %.0f ms (%.2f x one)%n",
          floor,
          one,
          one / floor,
          SLOTS,
          many,
          many / one,
          worst,
          worst / one);
    } finally {
      modules.forEach(PtyModule::close);
    }
  }

  /** The plan on virtual time: its bytes' wire time, the unit's own times and the plan's waits. */
  private static double floorMs() {
    Rig rig = EmulatedRig.of(LCD2041).serial().bare();
    Ticket ticket = new Ticket("floor", new Attempt.Origin("", "", "", ""));
    new Acceptance(Plan.load("cable", Path.of(""), LCD2041), ticket, Policy.standard())
        .run(() -> rig, (id, done, total) -> {});
    return rig.clock().nanos() / 1e6;
  }

  /** Milliseconds from each scan to its verdict being shown, sorted. */
  private double[] cycles(Line line, int slots, int rounds) throws Exception {
    List<Double> ms = new ArrayList<>();
    for (int round = 0; round < rounds; round++) {
      Map<String, Long> started = new HashMap<>();
      for (int slot = 0; slot < slots; slot++) {
        started.put("" + slot, System.nanoTime());
        line.scan("" + slot, "SN-" + scanned++);
      }
      long seen = 0;
      while (!started.isEmpty()) {
        JsonNode state = line.state(seen);
        seen = state.get("version").asLong();
        for (JsonNode slot : state.get("slots")) {
          String name = slot.get("name").asText();
          if (started.containsKey(name) && !slot.at("/status/state").asText().equals("TESTING")) {
            ms.add((System.nanoTime() - started.remove(name)) / 1e6);
            assertThat(slot.toString()).contains("ACCEPT");
          }
        }
      }
    }
    return ms.stream().mapToDouble(each -> each).sorted().toArray();
  }

  @Test
  void memory() throws Exception {
    String slots =
        IntStream.range(0, SLOTS)
            .mapToObj(n -> n + ": {emulated: sound}\n")
            .collect(Collectors.joining());
    try (Served served = Served.slots(home, slots)) {
      Shift shift = new Shift();
      for (int thousands = 1; thousands <= 10; thousands++) {
        shift.workUntil(served.line(), 1000);
        for (int slot = 0; slot < SLOTS; slot++) {
          assertThat(served.line().verdict("" + slot).toString()).contains("ACCEPT");
        }
        shift.shown.clear();
        served.history();
        System.gc();
        long used = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
        System.out.printf(
            Locale.ROOT,
            "%5d units: %.1f MB of heap, %d threads, database %d MB%n",
            shift.scanned,
            used / 1e6,
            Thread.getAllStackTraces().size(),
            Files.size(home.resolve("h.db")) >> 20);
      }
    }
  }
}
