package orrery.suites.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.emulator.Fault;
import orrery.fixtures.model.AssumedTime;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Token;
import orrery.reports.record.Measurement;
import orrery.reports.record.Verdict;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.LinkDelays;
import orrery.rigs.rig.Rig;

/** Hides a timer in an adapter, and true values in the unit behind it. */
class AdapterTimerTest {
  private static final String TIMED = "overrun/.*|replies/latency|baud/9600";

  private final Map<String, List<Boolean>> held = new TreeMap<>();
  private final List<String> missed = new ArrayList<>();

  @Test
  void soundUnitsPassAndIntervalsHoldTheTruth() {
    runs(List.of(1, 5, 16), 2);
  }

  @Test
  @Tag("long")
  void twentyRunsBehindEachTimer() {
    runs(IntStream.rangeClosed(1, 16).boxed().toList(), 20);
  }

  private void runs(List<Integer> timers, int runs) {
    for (int timer : timers) {
      for (int run = 0; run < runs; run++) {
        int seed = 100 * timer + run;
        Profile glk = Profiles.load("glk12232");
        Results sound = behind(timer, seed, Results.rig("glk12232", ""), glk, TIMED);
        assertThat(sound.troubles()).as("seed %s", seed).isEmpty();
        assertThat(sound.ids(Verdict.PASS))
            .as("seed %s", seed)
            .contains("overrun/capacity", "overrun/flow-marks", "overrun/flow-transfer");
        compare(sound, glk, seed);
        EmulatedRig small = Results.rig("glk12232", "", "small-buffer:70");
        assertThat(behind(timer, seed, small, glk, "overrun/capacity").troubles())
            .as("seed %s", seed)
            .anyMatch(trouble -> trouble.endsWith("room for fewer"));
        Profile model = Profiles.all().get(seed % Profiles.all().size());
        HiddenUnit hidden = new HiddenUnit(model, seed);
        String figures = "overrun/capacity|replies/latency|baud/9600";
        compare(behind(timer, seed, hidden.bench(), model, figures), hidden.truth, seed);
      }
    }
    held.forEach(
        (name, all) -> {
          long hits = all.stream().filter(hit -> hit).count();
          System.out.printf("%-16s %d of %d intervals hold the truth%n", name, hits, all.size());
          assertThat(100 * hits)
              .as("%s: %s", name, missed)
              .isGreaterThanOrEqualTo(95L * all.size());
        });
  }

  private void compare(Results results, Profile truth, int seed) {
    compare(results.figure("buffer.capacity"), truth.buffer(), seed);
    compare(results.figure("reply.latency"), truth.time(AssumedTime.REPLY).toNanos() / 1e6, seed);
    for (Measurement recovery : results.all("baud.recovery")) {
      Command setBaud = truth.commands().named("set-baud").orElseThrow();
      Duration deaf =
          truth
              .time(new Token.Call(setBaud, Bytes.of(0)))
              .plus(truth.time(AssumedTime.BAUD_RECOVERY));
      compare(recovery, deaf.toNanos() / 1e6, seed);
    }
  }

  private void compare(Measurement found, double truth, int seed) {
    Measurement.Range range = found.interval();
    boolean holds = range != null && range.low() <= truth && truth <= range.high();
    held.computeIfAbsent(found.name(), name -> new ArrayList<>()).add(holds);
    if (!holds) {
      missed.add(
          "seed %s: %s is %s, not %s in %s. %s%n"
              .formatted(seed, found.name(), truth, found.value(), range, found.note()));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7, 16, 40})
  void theTimerIsFoundAndTakenOutOfTheLatency(int timer) {
    Measurement latency =
        behind(timer, 3, Results.rig("lcd2041", ""), Profiles.load("lcd2041"), "replies/latency")
            .figure("reply.latency");

    assertThat(latency.note()).contains("every " + timer + " ms");
    assertThat(latency.value()).isBetween(0.2, 0.9);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 8, 12, 16})
  void aChangeOfSpeedIsFollowedWithinThreeMilliseconds(int timer) {
    String instant = "times: {stored-byte: 0us, baud-recovery: 0us, command: 0us}";
    for (int seed = 0; seed < 4; seed++) {
      Results results =
          behind(
              timer, seed, Results.rig("lcd2041", instant), Profiles.load("lcd2041"), "baud/38400");

      assertThat(results.figure("baud.recovery").bound().high()).isLessThan(3);
    }
  }

  @Test
  void noTimerIsFoundInUnevenReplies() {
    for (int seed = 0; seed < 10; seed++) {
      Rig rig =
          Results.rig("lcd2041", "times: {reply: 5ms}")
              .jitter(seed, Duration.ofNanos(300_000))
              .replyNoise(seed, 0.2)
              .serial();

      assertThat(
              Results.of(rig, Profiles.load("lcd2041"), "replies/latency")
                  .figure("reply.latency")
                  .note())
          .doesNotContain("adapter");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "no-almost-full, no 0xFE",
    "no-almost-empty, no 0xFF",
    "small-buffer:70, 0xFE",
    "'swapped:flow-control-on,full,empty', no 0xFE"
  })
  void wrongFlowControlStillFails(String fault, String observed) {
    EmulatedRig unit = Results.rig("glk12232", "", fault);

    assertThat(behind(16, 1, unit, Profiles.load("glk12232"), "overrun/flow-marks").troubles())
        .anyMatch(trouble -> trouble.contains(observed));
  }

  @Test
  void anEmptyMarkThatIsAWholeCommandTooHighFailsByTheOrderOfTheReplies() {
    Profile glk = Profiles.load("glk12232");
    Fault early =
        new Fault("early-release", "It adds 4 to the empty mark") {
          @Override
          public Optional<Token.Call> call(Token.Call call) {
            Bytes marks = call.arguments();
            return Optional.of(
                call.command().name().equals("flow-control-on")
                    ? new Token.Call(call.command(), Bytes.of(marks.get(0), marks.get(1) + 4))
                    : call);
          }
        };
    EmulatedRig unit = EmulatedRig.of(glk).faults(List.of(early));

    assertThat(behind(16, 1, unit, glk, "overrun/flow-marks").troubles())
        .containsExactly("overrun/flow-marks: let it drain: 0xFF while the buffer holds more");
  }

  @Test
  void aNetworkIsNamedAndWidensEachInterval() {
    Profile profile = Profiles.load("lcd4041");
    LinkDelays far =
        new LinkDelays(
            Optional.empty(),
            Optional.of(new LinkDelays.Network(Duration.ZERO, Duration.ofMillis(30))));
    Duration timer = Duration.ofMillis(2);
    Results near = behind(2, 1, Results.rig("lcd4041", "times: {reply: 3ms}"), profile, TIMED);
    Rig rig =
        TimerAdapter.before(Results.rig("lcd4041", "times: {reply: 3ms}").serial(), timer, 1, far);
    Results remote = Results.of(rig, profile, TIMED);

    assertThat(remote.troubles()).isEmpty();
    for (String name :
        List.of("reply.latency", "buffer.capacity", "buffer.recovery", "baud.recovery")) {
      assertThat(remote.figure(name).note()).contains("over a network");
      assertThat(near.figure(name).note()).doesNotContain("network");
      assertThat(width(remote.figure(name))).as(name).isGreaterThan(width(near.figure(name)));
    }
  }

  private static double width(Measurement figure) {
    Measurement.Range range = Objects.requireNonNullElse(figure.interval(), figure.bound());
    return range.high() - range.low();
  }

  private static Results behind(int timer, int seed, EmulatedRig unit, Profile model, String ids) {
    Rig rig = unit.jitter(seed, Duration.ofNanos(40_000)).serial();
    return Results.of(
        TimerAdapter.before(rig, Duration.ofMillis(timer), seed, LinkDelays.UNKNOWN), model, ids);
  }
}
