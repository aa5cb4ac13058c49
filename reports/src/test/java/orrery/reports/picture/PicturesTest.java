package orrery.reports.picture;

import static org.assertj.core.api.Assertions.assertThat;
import static orrery.reports.Records.screen;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import orrery.fixtures.glass.Screen;
import orrery.reports.Records;
import orrery.reports.record.Check;
import orrery.reports.record.Measurement;
import orrery.reports.record.Sense;
import orrery.reports.record.Unit;

class PicturesTest {
  private final Unit unit = Records.unit("57");

  @Test
  void onlyTheDotsAndCharactersThatDifferAreMarked() {
    assertThat(GlassPicture.svg(Records.GLASS, screen("A", 7)))
        .contains("d=\"M0 0.5h8\"")
        .doesNotContain("differs");
    // The seventh dot is the second of the second cell, so it lies past one gap.
    assertThat(GlassPicture.svg(Records.GLASS, screen("A", 7), screen("A", 6)))
        .contains("d=\"M7 0h1v1h-1z\"");
    assertThat(GlassPicture.svg(Records.GLASS, screen("AB", 0), screen("AC", 0)))
        .contains("d=\"M5.5 -0.5h6v9h-6z\"");
  }

  @Test
  void theEmulatorNeverStandsInForAnUnseenScreen() {
    Screen hello = screen("Hello", 0);
    Check unseen =
        Check.unobserved(Sense.SCREEN, "", "", "").showing(new Check.Pictures(hello, null, ""));
    assertThat(ScreenPane.of(unit, unseen, Records.shown(hello, hello)))
        .extracting(ScreenPane::caption)
        .containsExactly("expected", "emulator");
  }

  @Test
  void aPhotographStandsBesideTheDotsReadAndExpected() {
    Screen hello = screen("Hello", 0);
    Check photographed =
        Records.shown(hello, hello).showing(new Check.Pictures(hello, hello, "AAAA"));
    assertThat(ScreenPane.of(unit, photographed, null))
        .extracting(ScreenPane::caption)
        .containsExactly("expected", "photograph, straightened", "module, dots read");
  }

  @Test
  void bothUnitsAndTheLimitShareOnePlot() {
    Function<Double, List<Measurement>> gap =
        knee ->
            List.of(
                new Measurement(
                    "i2c.min-byte-gap",
                    "",
                    knee,
                    "us",
                    null,
                    null,
                    new Measurement.Range(null, 625.0),
                    "",
                    9,
                    "",
                    List.of(),
                    new Measurement.Curve(
                        "gap (µs)",
                        "failures (%)",
                        List.of(
                            new Measurement.Point(knee - 50, 100, 4),
                            new Measurement.Point(knee, 0, 5)))));
    assertThat(
            MeasurementPlots.of(Map.of("module", gap.apply(300.0), "emulator", gap.apply(250.0))))
        .singleElement()
        .satisfies(
            plot ->
                assertThat(plot.svg())
                    .contains(">module<", ">emulator<", ">limit 625<", ">gap (µs)<")
                    .doesNotContain("NaN"));
  }

  @Test
  void aBareFigureHasNoPlot() {
    assertThat(MeasurementPlots.of(Map.of("module", List.of(Records.bounded("gap", null, 90.0)))))
        .isEmpty();
  }
}
