package orrery.suites.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.reports.record.Measurement;
import orrery.reports.record.Verdict;
import orrery.suites.measure.overrun.Load;

class OverrunTest {
  @ParameterizedTest
  @CsvSource({
    "lcd4041, small-buffer:74, overrun/capacity, room for fewer",
    "glk12232, small-buffer:91, overrun/capacity, room for fewer",
    "lcd4041, no-almost-empty, overrun/flow-marks, no 0xFF",
    "glk12232, no-almost-empty, overrun/flow-transfer, no 0xFF came after 0xFE",
    "glk12232, no-almost-full, overrun/flow-marks, no 0xFE",
    "lcd4041, no-almost-full, overrun/flow-transfer, bytes were lost",
    "lcd4041, ignored:flow-control-off, overrun/flow-marks, flow control goes on",
    "lcd4041, 'off-by-one:flow-control-on,full', overrun/flow-marks, 0xFE",
    "lcd4041, 'off-by-one:flow-control-on,empty', overrun/flow-marks, 0xFF while",
    "glk12232, 'off-by-one:flow-control-on,empty', overrun/flow-marks, 0xFF while",
    "glk12232, 'off-by-one:flow-control-on,full', overrun/flow-marks, 0xFE",
    "glk12232, 'swapped:flow-control-on,full,empty', overrun/flow-marks, no 0xFE"
  })
  void aFaultFailsItsCase(String model, String fault, String id, String observed) {
    assertThat(Results.onCable(model, "", id, fault).troubles())
        .anyMatch(trouble -> trouble.contains(observed));
  }

  @Test
  void aBufferThatNoManualStatesIsMeasuredAndNotJudged() {
    Results results = Results.onCable("lcd2041-legacy", "buffer: 31", "overrun/capacity");
    Measurement capacity = results.figure("buffer.capacity");

    assertThat(results.only().verdict()).isEqualTo(Verdict.RECORDED);
    assertThat(capacity.value()).isBetween(30.0, 32.0);
    assertThat(capacity.limit()).isNull();
    assertThat(capacity.curve().points())
        .anyMatch(point -> point.y() == point.x())
        .anyMatch(point -> point.y() < point.x());
  }

  @Test
  void theTimeUntilItIsInStepAgainIsWhatItsBufferTakesToDrain() {
    Results results = Results.onCable("lcd4041", "", "overrun/capacity");

    // 80 bytes hold about 35 two-byte commands of 5 ms beside the queries.
    assertThat(results.figure("buffer.recovery").value()).isBetween(160.0, 200.0);
  }

  @Test
  void theHighestRateIsTheRateAtWhichTheBufferDrains() {
    List<Measurement> rates =
        Results.onCable("lcd2041", "times: {character: 2ms}", "overrun/rate")
            .all("buffer.max-rate");

    assertThat(rates).extracting(Measurement::variant).containsExactly("text", "slowest command");
    assertThat(rates.get(0).value()).isBetween(495.0, 505.0);
    assertThat(rates.get(1).value()).isBetween(395.0, 405.0);
  }

  @Test
  void noLoadIsAnsweredWithTheByteThatEndsABurst() {
    assertThat(Load.candidates(Profiles.load("lcd2041")))
        .extracting(Load::name)
        .contains("read-type")
        .doesNotContain("read-version");
  }

  @Test
  void repliesLostNowAndThenGiveNoCapacity() {
    String hidden =
        "buffer: 500\ntimes: {reply: 4ms}\n"
            + Results.commandTimes(Profiles.load("lcd2041"), command -> "1us");
    Results results = Results.onCable("lcd2041", hidden, "overrun/capacity", "lost-reply:50");

    assertThat(results.all("buffer.capacity")).isEmpty();
    assertThat(results.troubles()).singleElement().asString().contains("nothing waiting");
  }

  @Test
  void slowRepliesBackTheBufferUpWhenNoCommandDoes() {
    Profile profile = Profiles.load("lcd2041");
    String hidden =
        "buffer: 57\ntimes: {reply: 4ms}\n" + Results.commandTimes(profile, command -> "1us");

    assertThat(
            Results.onCable("lcd2041", hidden, "overrun/capacity")
                .figure("buffer.capacity")
                .value())
        .isBetween(55.0, 59.0);
  }
}
