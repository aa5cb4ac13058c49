package orrery.rigs.camera;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orrery.fixtures.glass.CellFont;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.rigs.screen.TextReader;

/** Prints how long a calibrated camera takes over a 1280 × 720 frame. It asserts no time. */
@Tag("long")
class FrameBenchmarkTest {
  private static final int WARM_UP = 20;
  private static final int RUNS = 41;

  @ParameterizedTest
  @CsvSource({"lcd2041, 8", "lcd4041, 4.2", "glk12232, 8"})
  void fromJpegBytesToDotsTextAndStraightenedPhotograph(String model, double pixels)
      throws IOException {
    Profile profile = Profiles.load(model);
    Scene scene = new Scene(profile.glass(), 1);
    scene.pixels = pixels;
    scene.frameWidth = 1280;
    scene.frameHeight = 720;
    Photographer photographer = new Photographer(scene);
    Dots markers = Chart.markers(profile).dots();
    Picture off = Picture.decode(photographer.photograph(Chart.allOff(profile).dots()));
    Picture on = Picture.decode(photographer.photograph(Chart.allOn(profile).dots()));
    Survey survey =
        new Survey(
            profile.glass(), off, on, Picture.decode(photographer.photograph(markers)), markers);
    Scale scale = survey.best(List.of()).scale();
    Calibration calibration = new Calibration(survey, scale, off);
    TextReader textReader = new TextReader(profile);
    Dots shown = Sample.TEXT.dots(profile.glass(), new Random(1));
    byte[] jpeg = photographer.photograph(shown);
    double[] decoding = new double[WARM_UP + RUNS];
    double[] busy = new double[WARM_UP + RUNS];
    double[] whole = new double[WARM_UP + RUNS];
    for (int run = 0; run < whole.length; run++) {
      long began = System.nanoTime();
      long worked = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
      Picture picture = Picture.decode(jpeg);
      decoding[run] = (System.nanoTime() - began) / 1e6;
      Dots dots = calibration.dots(calibration.frame(picture));
      List<String> text = textReader.read(dots, scale::isFaulty);
      Prints.straightened(picture, scale.grid());
      whole[run] = (System.nanoTime() - began) / 1e6;
      busy[run] = (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - worked) / 1e6;
      assertThat(dots).isEqualTo(shown);
      assertThat(text).isEqualTo(CellFont.of(Map.of()).read(shown, profile.glass()));
    }
    System.out.printf(
        Locale.ROOT,
        "%s: median %.0f ms a frame, of which %.0f ms decode the JPEG; %.0f ms of processor time%n",
        model,
        median(whole),
        median(decoding),
        median(busy));
  }

  private static double median(double[] times) {
    return Levels.quantile(Arrays.stream(times).skip(WARM_UP), 0.5);
  }
}
