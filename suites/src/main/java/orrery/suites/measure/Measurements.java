package orrery.suites.measure;

import java.util.List;
import java.util.stream.Stream;
import orrery.fixtures.model.Profile;
import orrery.suites.bench.Case;

/** The cases of the suites that are procedures rather than scripts. */
public final class Measurements {
  private Measurements() {}

  /**
   * The cases of {@code framing}, {@code overrun}, {@code baud} and {@code i2c-timing} that apply
   * to a model, and {@code replies/latency}.
   */
  public static List<Case> cases(Profile profile) {
    return Stream.of(
            List.of(Latency.of()),
            Framing.cases(profile),
            List.of(Capacity.of(profile), Rate.of(profile)),
            FlowControl.cases(profile),
            SpeedCodes.cases(profile),
            Divisors.cases(profile),
            KeptSpeed.cases(profile),
            GapCases.cases(profile),
            Addresses.cases(profile),
            Acknowledgements.cases(profile),
            BusReads.cases(profile))
        .flatMap(List::stream)
        .toList();
  }
}
