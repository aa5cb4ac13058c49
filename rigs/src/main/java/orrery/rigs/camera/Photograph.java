package orrery.rigs.camera;

import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profile;
import orrery.rigs.screen.TextReader;

/** Reads one photograph of a display, with no calibration. */
public final class Photograph {
  private Photograph() {}

  /**
   * The dots and text in a picture file.
   *
   * @throws BadInput if the file is no picture, or the corners lie outside it
   * @throws RigFault if the display is too small in it
   */
  public static Screen read(Path file, Corners corners, Profile profile) {
    Picture picture;
    try {
      picture = Picture.decode(Picture.contents(file));
    } catch (NoSuchFileException e) {
      throw new BadInput(file + ": there is no such file.");
    } catch (IOException e) {
      throw new BadInput(file + " cannot be read: " + e.getMessage() + ".");
    }
    if (!corners.lieIn(picture, -2)) {
      throw new BadInput(
          file
              + " is "
              + picture.width()
              + " × "
              + picture.height()
              + " pixels, and a corner lies outside it.");
    }
    Dots dots = dots(picture, corners, profile.glass());
    return new Screen(dots, new TextReader(profile).read(dots, (x, y) -> false), null, null);
  }

  static Dots dots(Picture picture, Corners corners, Glass glass) {
    Grid guess = Grid.within(corners, glass, picture);
    Refusals.checkSize(guess);
    GridFit fit = GridFit.of(List.of(picture), guess, Math.max(0.2, 1.2 / guess.pitch()));
    List<Dots> readings = fit.grids().stream().map(grid -> Guesswork.read(picture, grid)).toList();
    Dots best = readings.get(0);
    Levels shown =
        Levels.of(glass.width(), glass.height(), (x, y) -> best.at(x, y) == Dot.OFF ? 0 : 1);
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
}
