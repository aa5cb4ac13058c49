package orrery.rigs.camera.photo;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.awt.geom.AffineTransform;
import java.awt.image.AffineTransformOp;
import java.awt.image.BufferedImage;
import java.awt.image.RescaleOp;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.rigs.camera.Photographer;
import orrery.rigs.camera.grid.Corners;
import orrery.rigs.camera.image.PictureFile;

/**
 * A labelled photograph of real glass from the folder that {@code ORRERY_TEST_DATA} names, or a
 * copy of one that is spoiled in some way.
 *
 * @param rows the text, with {@code ?} for a custom or non-ASCII character
 */
record RealPhoto(String name, byte[] file, Profile profile, Corners corners, List<String> rows) {
  /** All of them; skips the test if there are none. */
  static List<RealPhoto> all() throws IOException {
    String data = System.getenv("ORRERY_TEST_DATA");
    assumeTrue(data != null, "ORRERY_TEST_DATA does not name a folder of real photographs");
    Path folder = Path.of(data, "photos");
    List<RealPhoto> photos = new ArrayList<>();
    for (JsonNode label : new ObjectMapper().readTree(folder.resolve("labels.json").toFile())) {
      String model = label.get("model").asText();
      String name = label.get("file").asText();
      List<Double> corners = new ArrayList<>();
      label.get("corners").forEach(number -> corners.add(number.asDouble()));
      List<String> rows = new ArrayList<>();
      label.get("rows").forEach(row -> rows.add(row.asText()));
      photos.add(
          new RealPhoto(
              name,
              Files.readAllBytes(folder.resolve(name)),
              Profiles.load(model.endsWith(".yaml") ? folder.resolve(model).toString() : model),
              new Corners(corners),
              rows));
    }
    return photos;
  }

  boolean isVfd() {
    return profile.glass().look() == Glass.Look.FLUORESCENT;
  }

  /** With every level multiplied, and clipped. */
  RealPhoto exposed(float times) {
    return copy("×" + times, new RescaleOp(times, 0, null).filter(image(), null), corners, 0.92f);
  }

  RealPhoto recompressed(float quality) {
    return copy("quality " + quality, image(), corners, quality);
  }

  /** Turned clockwise and scaled, on a canvas that holds all of it. */
  RealPhoto moved(double degrees, double scale) {
    BufferedImage image = image();
    AffineTransform move = AffineTransform.getRotateInstance(Math.toRadians(degrees));
    move.scale(scale, scale);
    var bounds = move.createTransformedShape(image.getRaster().getBounds()).getBounds();
    move.preConcatenate(AffineTransform.getTranslateInstance(-bounds.x, -bounds.y));
    BufferedImage moved =
        new BufferedImage(bounds.width, bounds.height, BufferedImage.TYPE_3BYTE_BGR);
    new AffineTransformOp(move, AffineTransformOp.TYPE_BICUBIC).filter(image, moved);
    double[] points = corners.pixels().stream().mapToDouble(Double::doubleValue).toArray();
    move.transform(points, 0, points, 0, 4);
    Corners where = new Corners(Arrays.stream(points).boxed().toList());
    return copy(degrees + "° size " + scale, moved, where, 0.92f);
  }

  private BufferedImage image() {
    try {
      return PictureFile.decode(file).image();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private RealPhoto copy(String change, BufferedImage image, Corners where, float quality) {
    return new RealPhoto(
        name + " " + change, Photographer.jpeg(image, quality), profile, where, rows);
  }
}
