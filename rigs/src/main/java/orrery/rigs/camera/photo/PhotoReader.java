package orrery.rigs.camera.photo;

import java.awt.Rectangle;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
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
import orrery.rigs.rig.RigFailure;
import orrery.rigs.screen.Cell;
import orrery.rigs.screen.DotSet;
import orrery.rigs.screen.TextReader;

/** Reads one photograph of a display, with no calibration. */
public final class PhotoReader {
  /** More pixels a dot than this show nothing more, so a larger picture is shrunk. */
  private static final double AMPLE_PIXELS = 6;

  /** How much round the corners is looked at, in dot pitches: more than any fit strays. */
  private static final int MARGIN = 24;

  /** Eight planes of grey are made of the part that is read, and must fit a heap of 512 MB. */
  private static final double MOST_PIXELS = 7e6;

  /** How far corners that were found are likely to be out, in dot pitches. */
  private static final double FOUND_WITHIN = 0.4;

  /** So many letters out of place could be custom characters. */
  private static final int CUSTOM_CHARACTERS = 8;

  private final ColourPicture picture;
  private final int reduced;
  private final Profile profile;

  /** What was read, and the grid that it was read on, in pixels of the file. */
  public record Result(Screen screen, DotGrid grid) {}

  PhotoReader(ColourPicture picture, Profile profile) {
    this(new PictureFile.Reduced(picture, 1), profile);
  }

  private PhotoReader(PictureFile.Reduced file, Profile profile) {
    this.picture = file.picture();
    this.reduced = file.times();
    this.profile = profile;
  }

  /** Opens a picture file, or throws {@link BadInput}. */
  public static PhotoReader open(Path file, Profile profile) {
    try {
      return new PhotoReader(PictureFile.decodeToFit(PictureFile.contents(file)), profile);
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
  public Result read(Corners inFile) {
    Corners corners = inFile.scaled(1.0 / reduced);
    if (!corners.lieIn(picture.width(), picture.height(), -2)) {
      throw new BadInput(
          "The picture is %d × %d pixels, and a corner lies outside it."
              .formatted(reduced * picture.width(), reduced * picture.height()));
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
    if (reduced > 1 && !whole.resolvesDots()) {
      throw new RigFailure(
          "The display is too small in so large a picture, which is read at half size. Crop the picture to the display.");
    }
    whole.requireResolution();
    Rectangle area =
        whole
            .corners()
            .bounds((int) (MARGIN * whole.pitch()))
            .intersection(new Rectangle(picture.width(), picture.height()));
    int toFit = (int) Math.ceil(Math.sqrt(area.width * area.height / MOST_PIXELS));
    int shrunk = Math.max(toFit, (int) (whole.pitch() / AMPLE_PIXELS));
    // The same pixels are averaged wherever the area begins.
    area.add(area.x - area.x % shrunk, area.y - area.y % shrunk);
    ColourPicture small = picture.part(area).shrunk(shrunk);
    DotGrid guess = whole.reframed(1, -area.x, -area.y).scaled(1.0 / shrunk);
    guess.requireResolution();
    Map<ChannelMix, Picture> planes = new EnumMap<>(ChannelMix.class);
    Function<ChannelMix, Picture> view =
        mix -> planes.computeIfAbsent(mix, key -> small.grey(key).suitedTo(guess.pitch()));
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
    return new Result(
        new Screen(dots, rows, null, null), grid.reframed(shrunk, area.x, area.y).scaled(reduced));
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
        picture,
        Optional.of(result.grid.scaled(1.0 / reduced)),
        (x, y) -> dots.at(x, y) == Dot.UNKNOWN);
  }
}
