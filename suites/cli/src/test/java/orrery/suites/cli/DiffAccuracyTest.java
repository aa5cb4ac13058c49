package orrery.suites.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orrery.fixtures.OutsidePrograms;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.model.AssumedTime;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.reports.Records;
import orrery.reports.diff.Comparison;
import orrery.reports.diff.DiffFinding;
import orrery.reports.record.CaseResult;
import orrery.reports.record.RunRecord;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.pty.PtyModule;
import orrery.rigs.rig.Rig;
import orrery.rigs.serial.SerialRig;
import orrery.suites.bench.Need;
import orrery.suites.run.CaseCatalog;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;

/** How often a comparison cries wolf, and how often it misses one. */
class DiffAccuracyTest {
  private static final Profile SOUND = Profiles.load("lcd2041");
  private static final Duration JITTER = Duration.ofNanos(50_000);
  private static final double REPLY_NOISE = 0.15;

  @TempDir Path folder;

  private static RunRecord noisy(Profile profile, long seed, String ids) {
    Map<Boolean, Session> sessions = new HashMap<>();
    Function<Boolean, Session> open =
        i2c -> {
          EmulatedRig rig =
              EmulatedRig.of(profile)
                  .jitter(seed, JITTER)
                  .replyNoise(seed, REPLY_NOISE)
                  .softBand(seed, 0.1);
          return Session.open(
              i2c ? rig.i2c(EmulatedRig.Mode.BIT_BANGED) : rig.serial(),
              profile,
              SessionPolicy.standard().withSeed(seed));
        };
    List<CaseResult> cases =
        CaseCatalog.of(profile).stream()
            .filter(each -> each.id().matches(ids))
            .map(
                each ->
                    sessions.computeIfAbsent(each.needs().contains(Need.Plain.I2C), open).run(each))
            .toList();
    return Records.run(sessions.computeIfAbsent(false, open).unit(), cases, List.of());
  }

  /** Counts false alarms, and slower replies found, over so many pairs of runs each. */
  private List<Integer> pairs(int count, String ids) {
    long slowerUs = SOUND.time(AssumedTime.REPLY).toNanos() * 13 / 10_000;
    Profile slow = SOUND.with("times: {reply: " + slowerUs + "us}");
    int alarms = 0;
    int found = 0;
    for (int pair = 0; pair < count; pair++) {
      List<RunRecord> before = List.of(noisy(SOUND, 3L * pair, ids));
      List<DiffFinding> falsely =
          Comparison.of(before, List.of(noisy(SOUND, 3L * pair + 1, ids))).differences();
      falsely.forEach(
          each ->
              System.out.println(
                  "False alarm in "
                      + each.subject()
                      + ": "
                      + each.before()
                      + " > "
                      + each.after()));
      alarms += falsely.isEmpty() ? 0 : 1;
      List<DiffFinding> slower =
          Comparison.of(before, List.of(noisy(slow, 3L * pair + 2, ids)))
              .of(DiffFinding.Kind.SLOWER);
      found += slower.stream().anyMatch(each -> each.subject().equals("reply.latency")) ? 1 : 0;
    }
    return List.of(alarms, found);
  }

  @Test
  void noiseIsNoDifferenceAndSlowerRepliesAre() {
    assertThat(pairs(5, "replies/latency|overrun/capacity|baud/9600|i2c-timing/byte-gap"))
        .containsExactly(0, 5);
  }

  @Test
  @Tag("long")
  void overAHundredPairsWithEveryMeasurement() {
    List<Integer> counts = pairs(100, "replies/latency|(overrun|baud|i2c-timing)/.*");
    System.out.println(
        "Of 100 pairs: " + counts.get(0) + " false alarms, " + counts.get(1) + " found slower");
    assertThat(counts.get(0)).isLessThanOrEqualTo(2);
    assertThat(counts.get(1)).isGreaterThanOrEqualTo(95);
  }

  private void assertNoDifferenceOnPseudoTerminal(int runs, String ids) {
    OutsidePrograms.linux();
    List<RunRecord> records = new ArrayList<>();
    try (PtyModule module = PtyModule.serve(Emulator.of(SOUND))) {
      while (records.size() < runs) {
        try (Rig rig = SerialRig.open(module.path().toString(), SOUND.baud());
            Session session = Session.open(rig, SOUND, SessionPolicy.standard().withHome(folder))) {
          List<CaseResult> cases =
              CaseCatalog.of(SOUND).stream()
                  .filter(each -> each.id().matches(ids))
                  .map(session::run)
                  .toList();
          records.add(Records.run(session.unit(), cases, List.of()));
        }
      }
    }
    for (RunRecord later : records.subList(1, runs)) {
      Comparison comparison = Comparison.of(records.subList(0, 1), List.of(later));
      assertThat(comparison.differences()).isEmpty();
      assertThat(comparison.status()).isZero();
    }
  }

  @Test
  void twoRunsOfOneUnitOverAPseudoTerminalAreAlike() {
    assertNoDifferenceOnPseudoTerminal(2, "replies/(latency|module-type|version)");
  }

  @Test
  @Tag("long")
  void soAreWholeRuns() {
    assertNoDifferenceOnPseudoTerminal(3, ".*");
  }
}
