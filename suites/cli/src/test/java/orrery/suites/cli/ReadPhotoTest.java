package orrery.suites.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orrery.fixtures.glass.CellFont;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.model.Profiles;
import orrery.rigs.camera.Photographer;
import orrery.rigs.camera.Sample;
import orrery.rigs.camera.Scene;

class ReadPhotoTest {
  @TempDir Path folder;

  @Test
  void printsDotsAloneOrDotsAndText() throws IOException {
    Path profile =
        Files.writeString(
            folder.resolve("small.yaml"), "extends: lcd2041\nglass: {columns: 8, rows: 2}");
    Glass glass = Profiles.load(profile.toString()).glass();
    Dots dots = Sample.TEXT.dots(glass, new Random(1));
    Photographer photographer = new Photographer(new Scene(glass, 1));
    Path photo = Files.write(folder.resolve("bench.jpg"), photographer.photograph(dots));
    String corners = photographer.corners(1);

    Cli alone = Cli.run("read-photo", "--model", profile, "--corners", corners, "--dots", photo);
    assertThat(alone.status()).isZero();
    assertThat(alone.out().lines()).containsExactlyElementsOf(dots.rows());

    List<String> text = CellFont.of(Map.of()).read(dots, glass);
    assertThat(Cli.run("read-photo", "--model", profile, "--corners", corners, photo).out().lines())
        .startsWith(dots.rows().get(0))
        .endsWith("|" + text.get(0) + "|", "|" + text.get(1) + "|");

    Path overlay = folder.resolve("found.png");
    Cli found = Cli.run("read-photo", "--model", profile, "--overlay", overlay, "--dots", photo);
    assertThat(found.out()).isEqualTo(alone.out());
    assertThat(found.err()).contains("--corners");
    assertThat(ImageIO.read(overlay.toFile()).getWidth())
        .isEqualTo(ImageIO.read(photo.toFile()).getWidth());

    Dots strange = dots.with(0, 0, Dots.paint(5, 8, (x, y) -> Dot.of((x + y) % 2 == 0)));
    Files.write(photo, photographer.photograph(strange));
    assertThat(Cli.run("read-photo", "--model", profile, photo).err())
        .contains("column 1, row 1", "learn-font");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,2,3                       | photo.png | 2 | not eight numbers",
        "0,0,9,0,9,NaN,0,9           | photo.png | 2 | not eight numbers",
        "0,0,0,50,90,50,90,0         | photo.png | 2 | clockwise",
        "0,0,900,0,900,300,0,300     | photo.png | 2 | lies outside it",
        "0,0,90,0,90,50,0,50         | none.png  | 2 | no such file",
        "0,0,90,0,90,50,0,50         | notes.txt | 2 | not a JPEG",
        "0,0,90,0,90,50,0,50         | photo.png | 3 | too small"
      })
  void refusesWithTheCause(String corners, String file, int status, String cause)
      throws IOException {
    var image = new BufferedImage(100, 60, BufferedImage.TYPE_INT_RGB);
    ImageIO.write(image, "png", folder.resolve("photo.png").toFile());
    Files.writeString(folder.resolve("notes.txt"), "no picture");
    Cli read =
        Cli.run(
            "read-photo",
            "--model",
            "lcd2041",
            "--corners",
            corners,
            "--dots",
            folder.resolve(file));
    assertThat(read.status()).isEqualTo(status);
    assertThat(read.out()).isEmpty();
    assertThat(read.err()).contains(cause).hasLineCount(1);
  }
}
