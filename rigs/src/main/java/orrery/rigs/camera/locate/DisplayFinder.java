package orrery.rigs.camera.locate;

import georegression.struct.point.Point2D_F64;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.model.Profile;
import orrery.rigs.camera.grid.Axis;
import orrery.rigs.camera.grid.Corners;
import orrery.rigs.camera.grid.DotGrid;
import orrery.rigs.camera.image.ChannelMix;
import orrery.rigs.camera.image.ColourPicture;
import orrery.rigs.camera.image.Picture;
import orrery.rigs.rig.RigFailure;

/** Finds a display in one picture by the text on it, at any size and any way up. */
public final class DisplayFinder {
  /** So many characters in rows and columns are the display, and not the print on its board. */
  private static final double CONVINCING = 8;

  private static final int NARROWEST = 200;
  private static final int MOST_PIXELS = 7_000_000;

  /** Text that was found in a picture so many times smaller than the whole. */
  private record Found(TextLattice text, Picture picture, int shrunk) {}

  private DisplayFinder() {}

  /**
   * A first guess at the grid.
   *
   * @throws RigFailure if there is no such display, or its text does not show where it ends
   */
  public static DotGrid find(ColourPicture picture, Profile profile) {
    Glass glass = profile.glass();
    Found found = bestText(picture, profile).orElseThrow(DisplayFinder::notFound);
    TextLattice text = found.text;
    Rectangle span = text.span();
    if (span.width > glass.columns() || span.height > glass.rows()) {
      throw new RigFailure(
          "The picture shows text of %d columns and %d rows, but this model has %d and %d. Check the model, or give the corners."
              .formatted(span.width, span.height, glass.columns(), glass.rows()));
    }
    OptionalInt column = new TextPlacement(found.picture, text, glass, false).firstCell();
    OptionalInt row = new TextPlacement(found.picture, text, glass, true).firstCell();
    if (column.isEmpty() || row.isEmpty()) {
      throw new RigFailure(
          "Text was found, but the picture does not show where the display ends. Give the corners, or put text in the first and last rows and columns.");
    }
    Axis across = Axis.across(glass).withGap(text.cellPitch() - glass.cellWidth());
    Axis down = Axis.down(glass).withGap(text.rowPitch() - glass.cellHeight());
    List<Double> pixels = new ArrayList<>();
    for (int corner = 0; corner < 4; corner++) {
      Point2D_F64 pixel =
          text.at(
              column.getAsInt() * text.cellPitch()
                  + (corner == 1 || corner == 2 ? across.length() : 0),
              row.getAsInt() * text.rowPitch() + (corner < 2 ? 0 : down.length()));
      pixels.addAll(List.of(pixel.x * found.shrunk, pixel.y * found.shrunk));
    }
    Corners corners = new Corners(pixels);
    if (!corners.isClockwise() || !corners.lieIn(picture.width(), picture.height(), -2)) {
      throw new RigFailure("The display is not wholly in the picture.");
    }
    return DotGrid.within(corners, across, down, picture.width(), picture.height());
  }

  public static RigFailure notFound() {
    return new RigFailure(
        "No display was found in the picture. It is found by its text, and needs a few sharp characters. Otherwise, give the corners.");
  }

  /** Looks in ever finer copies of the picture, since the coarse ones cost least. */
  private static Optional<Found> bestText(ColourPicture whole, Profile profile) {
    GlyphTemplates templates = new GlyphTemplates(profile);
    int longest = Math.max(whole.width(), whole.height());
    List<Found> found = new ArrayList<>();
    Comparator<Found> byWeight = Comparator.comparingDouble(each -> each.text.weight());
    for (ChannelMix mix : List.of(ChannelMix.LUMA, ChannelMix.RED)) {
      double before = 0;
      for (int shrunk : shrinkings(longest)) {
        ColourPicture small = whole.shrunk(shrunk);
        if (small.width() * small.height() > MOST_PIXELS
            || Math.min(small.width(), small.height()) < 16) {
          continue;
        }
        Picture picture = small.grey(mix);
        GlyphSearch search = new GlyphSearch(picture, templates);
        for (int polarity : new int[] {1, -1}) {
          TextLattice.of(search.sightings(polarity), profile.glass())
              .ifPresent(text -> found.add(new Found(text, picture, shrunk)));
        }
        double best = found.stream().mapToDouble(each -> each.text.weight()).max().orElse(0);
        // One size finer than the first that convinces may show more of the text.
        if (before >= CONVINCING) {
          break;
        }
        before = best;
      }
      if (before >= CONVINCING) {
        break;
      }
    }
    return found.stream().max(byWeight);
  }

  private static List<Integer> shrinkings(int longest) {
    return IntStream.of(24, 16, 12, 8, 6, 4, 3, 2, 1)
        .filter(times -> times == 1 || longest / times >= NARROWEST)
        .boxed()
        .toList();
  }
}
