package orrery.suites.measure;

import java.util.List;
import java.util.stream.Stream;
import orrery.fixtures.model.Profile;
import orrery.suites.bench.Case;
import orrery.suites.measure.baud.DivisorCases;
import orrery.suites.measure.baud.SpeedCodeCases;
import orrery.suites.measure.baud.SpeedPersistenceCases;
import orrery.suites.measure.common.Procedure;
import orrery.suites.measure.framing.FramingCases;
import orrery.suites.measure.i2c.AcknowledgementCases;
import orrery.suites.measure.i2c.AddressCases;
import orrery.suites.measure.i2c.GapCases;
import orrery.suites.measure.i2c.ReadCases;
import orrery.suites.measure.latency.ReplyLatency;
import orrery.suites.measure.overrun.BufferCapacity;
import orrery.suites.measure.overrun.FlowControlCases;
import orrery.suites.measure.overrun.SustainedRate;

/** The cases of the suites that are procedures rather than scripts. */
public final class MeasurementCases {
  private MeasurementCases() {}

  /**
   * The cases of {@code framing}, {@code overrun}, {@code baud} and {@code i2c-timing} that apply
   * to a model, and {@code replies/latency}.
   */
  public static List<Case> cases(Profile profile) {
    return Stream.of(
            List.of(ReplyLatency.of()),
            FramingCases.cases(profile),
            List.of(BufferCapacity.of(profile), SustainedRate.of(profile)),
            FlowControlCases.cases(profile),
            SpeedCodeCases.cases(profile),
            DivisorCases.cases(profile),
            SpeedPersistenceCases.cases(profile),
            GapCases.cases(profile),
            AddressCases.cases(profile),
            AcknowledgementCases.cases(profile),
            ReadCases.cases(profile))
        .flatMap(List::stream)
        .toList();
  }

  /** Whether a busy processor would spoil a case's figures. Framing only counts bytes. */
  public static boolean takesTimes(Case each) {
    return each instanceof Procedure && !each.id().startsWith("framing/");
  }
}
