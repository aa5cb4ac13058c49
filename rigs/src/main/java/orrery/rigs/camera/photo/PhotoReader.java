package orrery.rigs.camera.photo;

import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.camera.grid.Corners;
import orrery.rigs.camera.grid.DotGrid;
import orrery.rigs.camera.grid.GridFit;
import orrery.rigs.camera.grid.GridPictures;
import orrery.rigs.camera.image.ChannelMix;
import orrery.rigs.camera.image.ColourPicture;
import orrery.rigs.camera.image.DotValues;
import orrery.rigs.camera.image.Picture;
import orrery.rigs.camera.image.PictureFile;
import orrery.rigs.camera.locate.CellSpacing;
import orrery.rigs.camera.locate.DisplayFinder;
import orrery.rigs.screen.Cell;
import orrery.rigs.screen.DotSet;
import orrery.rigs.screen.TextReader;

/** Reads one photograph of a display, with no calibration. */
public final class PhotoReader {
  /** More pixels a dot than this show nothing more, so a larger picture is shrunk. */
  private static final double AMPLE_PIXELS = 6;

  /** How far corners that were found are likely to be out, in dot pitches. */
  private static final double FOUND_WITHIN = 0.4;

  /** So many letters out of place could be custom characters. */
  private static final int CUSTOM_CHARACTERS = 8;

  private final ColourPicture picture;
  private final Profile profile;

  /** What was read, and the grid that it was read on. */
  public record Result(Screen screen, DotGrid grid) {}

  PhotoReader(ColourPicture picture, Profile profile) {
    this.picture = picture;
    this.profile = profile;
  }

  /** Opens a picture file, or throws {@link BadInput}. */
  public static PhotoReader open(Path file, Profile profile) {
    try {
      return new PhotoReader(PictureFile.decode(PictureFile.contents(file)), profile);
    } catch (NoSuchFileException e) {
      throw new BadInput(file + ": there is no such file.");
    } catch (IOException e) {
      throw new BadInput(file + " cannot be read: " + e.getMessage() + ".");
    }
  }

  /**
   * Reads the display within these corners.
   *
   * @throws BadInput if they lie outside the picture
   * @throws RigFailure if the display is too small in it
   */
  public Result read(Corners corners) {
    if (!corners.lieIn(picture.width(), picture.height(), -2)) {
      throw new BadInput(
          "The picture is %d × %d pixels, and a corner lies outside it."
              .formatted(picture.width(), picture.height()));
    }
    DotGrid guess = CellSpacing.guess(picture.grey(ChannelMix.LUMA), corners, profile);
    return read(guess, Math.max(0.2, 1.2 / guess.pitch()));
  }

  /** Finds the display and reads it, or throws {@link RigFailure} saying why not. */
  public Result read() {
    Result result = read(DisplayFinder.find(picture, profile), FOUND_WITHIN);
    // Ordinary print can pass for text on a grid, but does not read as dots.
    if (letters(result.screen.dots()) < 2) {
      throw DisplayFinder.notFound();
    }
    return result;
  }

  private Result read(DotGrid whole, double cornerError) {
    whole.requireResolution();
    int shrunk = Math.max(1, (int) (whole.pitch() / AMPLE_PIXELS));
    ColourPicture small = picture.shrunk(shrunk);
    DotGrid guess = whole.scaled(1.0 / shrunk);
    Function<ChannelMix, Picture> view = mix -> small.grey(mix).suitedTo(guess.pitch());
    List<Picture> channels = Arrays.stream(ChannelMix.values()).map(view).toList();
    GridFit fit = GridFit.of(List.of(ChannelChoice.clearest(channels, guess)), guess, cornerError);
    List<Dots> readings =
        fit.grids().stream()
            .map(each -> ChannelChoice.read(channels, each, profile.glass()))
            .toList();
    OptionalInt legible = onlyLegible(readings);
    DotGrid grid = fit.grids().get(legible.orElse(0));
    Dots first = legible.isPresent() ? readings.get(legible.getAsInt()) : agreed(fit, readings);
    Dots dots = LocalDotModel.improve(first, view, grid, profile);
    dots = withoutLoneClaims(dots);
    List<String> rows = new TextReader(profile).read(dots, DotSet.NONE);
    return new Result(new Screen(dots, rows, null, null), grid.scaled(shrunk));
  }

  /**
   * Amid cells that could not be read, a letter vouches for itself. A cell that seems blank, solid
   * or anything else is as likely to be washed out.
   */
  private Dots withoutLoneClaims(Dots dots) {
    Glass glass = profile.glass();
    List<String> rows = new TextReader(profile).read(dots, DotSet.NONE);
    DotValues unsure =
        DotValues.of(
            glass.columns(),
            glass.rows(),
            (x, y) ->
                new Cell(x, y, glass.cellWidth(), glass.cellHeight()).of(dots).has(Dot.UNKNOWN)
                    ? 1
                    : 0);
    Dots kept = dots;
    for (Cell cell : Cell.all(glass)) {
      char symbol = rows.get(cell.row()).charAt(cell.column());
      boolean claims = unsure.at(cell.column(), cell.row()) == 0 && (symbol == ' ' || symbol > '~');
      if (claims && unsure.around(cell.column(), cell.row(), 2).average().orElse(0) > 0.5) {
        kept =
            kept.with(
                cell.left(), cell.top(), Dots.filled(cell.width(), cell.height(), Dot.UNKNOWN));
      }
    }
    return kept;
  }

  /**
   * Which of several rival grids alone reads as text. Letters leave the bottom row dark, so their
   * edges fit a grid that is one row too high about as well. On a graphic display it may be so.
   */
  private OptionalInt onlyLegible(List<Dots> readings) {
    long[] letters = readings.stream().mapToLong(this::letters).toArray();
    long all = Arrays.stream(letters).sum();
    return IntStream.range(0, letters.length)
        .filter(i -> letters.length > 1 && !profile.glass().graphic())
        .filter(i -> letters[i] > CUSTOM_CHARACTERS && letters[i] > 0.8 * all)
        .findFirst();
  }

  private long letters(Dots dots) {
    String cells = String.join("", new TextReader(profile).read(dots, DotSet.NONE));
    return cells.chars().filter(symbol -> symbol > ' ' && symbol <= '~').count();
  }

  /** The dots that read the same on every grid that fits. */
  private Dots agreed(GridFit fit, List<Dots> readings) {
    Glass glass = profile.glass();
    Dots best = readings.get(0);
    DotValues shown =
        DotValues.of(glass.width(), glass.height(), (x, y) -> best.at(x, y) == Dot.OFF ? 0 : 1);
    return Dots.paint(
        glass.width(),
        glass.height(),
        (x, y) -> {
          Dot dot = best.at(x, y);
          boolean agreed = readings.stream().allMatch(rival -> rival.at(x, y) == dot);
          boolean misplaced = fit.misfits(x, y) && shown.around(x, y, 4).sum() > 0;
          return agreed && !misplaced ? dot : Dot.UNKNOWN;
        });
  }

  /** The photograph as a PNG, with the grid drawn on it and a ring round each unsure dot. */
  public Bytes overlay(Result result) {
    Dots dots = result.screen.dots();
    return GridPictures.overlay(
        picture, Optional.of(result.grid), (x, y) -> dots.at(x, y) == Dot.UNKNOWN);
  }
}
