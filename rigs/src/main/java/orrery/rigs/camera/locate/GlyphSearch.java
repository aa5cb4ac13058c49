package orrery.rigs.camera.locate;

import boofcv.alg.filter.binary.BinaryImageOps;
import boofcv.alg.filter.binary.Contour;
import boofcv.alg.filter.blur.BlurImageOps;
import boofcv.struct.ConnectRule;
import boofcv.struct.image.GrayF32;
import boofcv.struct.image.GrayU8;
import georegression.struct.point.Point2D_F64;
import georegression.struct.point.Point2D_I32;
import java.awt.Rectangle;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import orrery.rigs.camera.image.Picture;
import orrery.rigs.camera.locate.GlyphTemplates.Template;

/** Finds characters of about 2 to 6 pixels a dot in a picture, at any angle. */
final class GlyphSearch {
  private static final int SMALLEST = 9;
  private static final int LARGEST = 48;
  private static final int NEIGHBOURHOOD = 12;
  private static final double WORTH_REFINING = 0.6;
  private static final double ALIKE = 0.8;

  private final Picture picture;
  private final Map<Rectangle, List<Template>> byInk;
  private final GrayF32 soft;
  private final GrayF32 mean;
  private final GrayF32 variance;
  private final GrayF32 edgeCosine;
  private final GrayF32 edgeSine;

  GlyphSearch(Picture picture, GlyphTemplates templates) {
    this.picture = picture.blurred(0.6);
    byInk =
        templates.all().stream()
            .filter(each -> each.ink().width >= 3 && each.ink().height >= 5)
            .collect(Collectors.groupingBy(Template::ink, LinkedHashMap::new, Collectors.toList()));
    soft = picture.blurred(1).grey();
    mean = averaged(soft, NEIGHBOURHOOD);
    GrayF32 squares = soft.createSameShape();
    GrayF32 cosines = soft.createSameShape();
    GrayF32 sines = soft.createSameShape();
    for (int i = soft.width; i < soft.data.length - soft.width; i++) {
      squares.data[i] = (soft.data[i] - mean.data[i]) * (soft.data[i] - mean.data[i]);
      // Four times the gradient's angle is the same for all four sides of a dot or a stroke.
      float x = soft.data[i + 1] - soft.data[i - 1];
      float y = soft.data[i + soft.width] - soft.data[i - soft.width];
      float strength = x * x + y * y + 1;
      cosines.data[i] = ((x * x - y * y) * (x * x - y * y) - 4 * x * x * y * y) / strength;
      sines.data[i] = 4 * x * y * (x * x - y * y) / strength;
    }
    variance = averaged(squares, NEIGHBOURHOOD);
    edgeCosine = averaged(cosines, 3 * NEIGHBOURHOOD);
    edgeSine = averaged(sines, 3 * NEIGHBOURHOOD);
  }

  private static GrayF32 averaged(GrayF32 levels, int reach) {
    return BlurImageOps.mean(levels, null, reach, null, null);
  }

  /** Takes 1 for light dots and -1 for dark ones. A symmetrical character is found both ways up. */
  List<GlyphSighting> sightings(int polarity) {
    // A soft outline joins a character's dots; a tight one keeps bloom from joining characters.
    return Stream.of(sightings(polarity, soft, 0.45), sightings(polarity, picture.grey(), 1))
        .flatMap(List::stream)
        .toList();
  }

  /** Among the blobs that stand out by so many standard deviations. */
  private List<GlyphSighting> sightings(int polarity, GrayF32 levels, double deviations) {
    GrayU8 ink = new GrayU8(soft.width, soft.height);
    for (int i = 0; i < ink.data.length; i++) {
      double least = Math.max(3, deviations * Math.sqrt(Math.max(0, variance.data[i])));
      ink.data[i] = (byte) (polarity * (levels.data[i] - mean.data[i]) > least ? 1 : 0);
    }
    List<GlyphSighting> found = new ArrayList<>();
    for (Contour blob : BinaryImageOps.contour(ink, ConnectRule.EIGHT, null)) {
      List<Point2D_I32> outline = blob.external;
      if (outline.size() > 3 * SMALLEST && outline.size() < 8 * LARGEST) {
        Point2D_I32 any = outline.get(0);
        double tilt = Math.atan2(edgeSine.get(any.x, any.y), edgeCosine.get(any.x, any.y)) / 4;
        for (int quarter = 0; quarter < 4; quarter++) {
          match(outline, tilt + quarter * Math.PI / 2, polarity).ifPresent(found::add);
        }
      }
    }
    return found;
  }

  /** Lays each template's ink over a blob's box, and refines the one that fits best. */
  private Optional<GlyphSighting> match(List<Point2D_I32> outline, double angle, int polarity) {
    Point2D_F64 right = new Point2D_F64(Math.cos(angle), Math.sin(angle));
    Point2D_F64 down = new Point2D_F64(-right.y, right.x);
    Rectangle2D box = box(outline, right);
    if (box.getHeight() < SMALLEST || box.getHeight() > LARGEST) {
      return Optional.empty();
    }
    GlyphSighting best = null;
    Template shape = null;
    for (var group : byInk.entrySet()) {
      Rectangle ink = group.getKey();
      double across = box.getWidth() / ink.width;
      double below = box.getHeight() / ink.height;
      if (below < 0.7 * across || below > 1.8 * across) {
        continue;
      }
      Point2D_F64 centre =
          right
              .times(box.getX() + (GlyphTemplates.WIDTH / 2.0 - ink.x) * across)
              .plus(down.times(box.getY() + (GlyphTemplates.HEIGHT / 2.0 - ink.y) * below));
      GlyphSighting place = new GlyphSighting(centre, right.times(across), down.times(below), 0);
      float[] samples = samples(place);
      for (Template template : group.getValue()) {
        double likeness = polarity * template.correlation(samples);
        if (likeness > (best == null ? WORTH_REFINING : best.likeness())) {
          best = new GlyphSighting(centre, place.right(), place.down(), likeness);
          shape = template;
        }
      }
    }
    return best == null || shape == null
        ? Optional.empty()
        : Optional.of(refined(best, shape, polarity)).filter(each -> each.likeness() > ALIKE);
  }

  private static Rectangle2D box(List<Point2D_I32> outline, Point2D_F64 right) {
    Rectangle2D box = null;
    for (Point2D_I32 pixel : outline) {
      double x = (pixel.x + 0.5) * right.x + (pixel.y + 0.5) * right.y;
      double y = (pixel.y + 0.5) * right.x - (pixel.x + 0.5) * right.y;
      Rectangle2D own = new Rectangle2D.Double(x - 0.3, y - 0.3, 0.6, 0.6);
      box = box == null ? own : box.createUnion(own);
    }
    return Objects.requireNonNull(box);
  }

  /** Moves, stretches and shears a sighting while that makes it more like its template. */
  private GlyphSighting refined(GlyphSighting start, Template template, int polarity) {
    GlyphSighting best = start;
    for (double stride : new double[] {0.2, 0.2, 0.1, 0.1, 0.05}) {
      for (int move = 0; move < 12; move++) {
        Point2D_F64 step =
            (move % 4 < 2 ? best.right() : best.down()).times(move % 2 == 0 ? stride : -stride);
        Point2D_F64[] parts = {best.centre(), best.right(), best.down()};
        parts[move / 4] = parts[move / 4].plus(step.times(move < 4 ? 1 : 0.3));
        float[] samples = samples(new GlyphSighting(parts[0], parts[1], parts[2], 0));
        double likeness = polarity * template.correlation(samples);
        if (likeness > best.likeness()) {
          best = new GlyphSighting(parts[0], parts[1], parts[2], likeness);
        }
      }
    }
    return best;
  }

  private float[] samples(GlyphSighting place) {
    return GlyphTemplates.sample((x, y) -> picture.at(place.at(x, y)));
  }
}
