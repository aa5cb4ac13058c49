package orrery.rigs.camera.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.OutsidePrograms;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profiles;
import orrery.rigs.camera.Photographer;
import orrery.rigs.camera.Sample;
import orrery.rigs.camera.Scene;
import orrery.rigs.camera.image.ChannelMix;
import orrery.rigs.camera.image.Picture;
import orrery.rigs.file.RigFile;
import orrery.rigs.host.OutsideCommand;
import orrery.rigs.rig.RigFailure;

class CaptureCommandTest {
  @TempDir Path folder;

  private Picture capture(String script, String... arguments) {
    List<String> words =
        new ArrayList<>(List.of(OutsidePrograms.program("sh").toString(), "-c", script));
    words.addAll(List.of(arguments));
    return new CaptureCommand(new OutsideCommand(words, folder, Duration.ofSeconds(30)))
        .get()
        .grey(ChannelMix.LUMA);
  }

  @ParameterizedTest
  @ValueSource(
      ints = {
        BufferedImage.TYPE_BYTE_GRAY,
        BufferedImage.TYPE_USHORT_GRAY,
        BufferedImage.TYPE_INT_RGB,
        BufferedImage.TYPE_INT_ARGB
      })
  void takesThePictureFromTheFileOrFromTheOutput(int type) throws IOException {
    BufferedImage image = new BufferedImage(4, 3, type);
    int level = type == BufferedImage.TYPE_USHORT_GRAY ? 100 * 257 : 100;
    image.getRaster().setPixel(1, 2, new int[] {level, level, level, 255});
    ImageIO.write(image, "png", folder.resolve("glass.png").toFile());
    assertThat(capture("cat glass.png").grey().get(1, 2)).isBetween(99.5f, 100.5f);
    assertThat(capture("cp glass.png \"$0\"", "{file}").grey().get(1, 2)).isBetween(99.5f, 100.5f);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "echo no camera >&2; exit 1 | no camera",
        "true                       | it wrote no file",
        ": > $0                     | it is empty",
        "echo hello > $0            | not a JPEG",
        "head -c 2000 whole.jpg > $0 | cut short"
      })
  void commandThatGivesNoWholePictureIsRigFault(String script, String cause) throws IOException {
    Glass glass = Profiles.load("lcd2041").with("glass: {columns: 8, rows: 2}").glass();
    Files.write(
        folder.resolve("whole.jpg"),
        new Photographer(new Scene(glass, 1))
            .photograph(Sample.SPECKLE.dots(glass, new Random(1))));
    assertThatThrownBy(() -> capture(script, "{file}"))
        .isInstanceOf(RigFailure.class)
        .hasMessageContaining(cause);
  }

  @Test
  void everyWrongKeyIsReportedWhenTheRigFileIsRead() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("bench.yaml"),
            """
            link: {serial: COM3}
            senses:
              screen:
                camera:
                  command: fswebcam {file}
                  corners: [0, 0, 0, 50, 200, 50, 200, 0]
                  setle: 1s
                  overlay: notes.txt
            """);
    assertThatThrownBy(() -> RigFile.read(file))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll(
            ":5: no shell", ":6: The corners", "clockwise", ":7:", "\"settle\"", ":8: the overlay");
  }
}
