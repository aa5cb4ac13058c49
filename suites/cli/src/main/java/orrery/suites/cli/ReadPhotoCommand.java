package orrery.suites.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.output.AtomicFile;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.camera.grid.Corners;
import orrery.rigs.camera.photo.PhotoReader;
import orrery.rigs.screen.Cell;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Reads one photograph, for setting up a camera. */
@Command(
    name = "read-photo",
    description = "Prints the dots and the text in a photograph of a display.",
    footer = {
      "%nA dot is # (on), . (off) or ? (unsure). Example:",
      "  orrery read-photo --model lcd2041 --overlay found.png bench.jpg"
    })
final class ReadPhotoCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Option(
      names = "--model",
      required = true,
      paramLabel = "M",
      description = "A model's id, or a profile file.")
  private String model = "";

  @Option(
      names = "--corners",
      paramLabel = "X,Y,X,Y,X,Y,X,Y",
      description =
          "The outer corners of the dot area in pixels, clockwise from the top left. Without them, the display is found by its text.")
  private @Nullable String corners;

  @Option(
      names = "--overlay",
      paramLabel = "FILE.png",
      description = "Save the picture with the grid drawn on it, and a ring round each unsure dot.")
  private @Nullable Path overlay;

  @Option(names = "--dots", description = "Print the dots alone, a line for each row.")
  private boolean dotsAlone;

  @Parameters(paramLabel = "IMAGE", description = "A JPEG, PNG, BMP, GIF or TIFF file.")
  private Path image = Path.of("");

  @Override
  public void run() {
    Profile profile = Profiles.load(model);
    Optional<Corners> given = Optional.ofNullable(corners).map(Corners::parse);
    Optional<Path> saveAs = Optional.ofNullable(overlay).map(this::checked);
    PhotoReader reader = PhotoReader.open(image, profile);
    PhotoReader.Result result = given.map(reader::read).orElseGet(reader::read);
    saveAs.ifPresent(file -> save(file, reader.overlay(result)));
    Screen screen = result.screen();
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    screen.dots().rows().forEach(out::println);
    if (!dotsAlone) {
      out.println();
      screen.rows().forEach(row -> out.println("|" + row + "|"));
      out.flush();
      noteUnknownShapes(screen, profile.glass(), err);
    }
    if (given.isEmpty()) {
      err.println("Found the display at --corners " + result.grid().corners());
    }
  }

  private Path checked(Path file) {
    if (!file.toString().toLowerCase(Locale.ROOT).endsWith(".png")) {
      throw new BadInput(file + ": the overlay is a PNG picture, so its name must end in .png.");
    }
    try {
      if (Files.exists(file) && Files.exists(image) && Files.isSameFile(file, image)) {
        throw new BadInput(file + " is the photograph itself. Give the overlay another name.");
      }
    } catch (IOException e) {
      throw new BadInput(file + " cannot be written: " + e.getMessage());
    }
    return file;
  }

  private static void save(Path file, Bytes png) {
    try {
      AtomicFile.write(file.toAbsolutePath(), out -> out.write(png.toArray()));
    } catch (IOException e) {
      throw new BadInput(
          file + " cannot be written. Check that its folder exists and is writable.");
    }
  }

  private static void noteUnknownShapes(Screen screen, Glass glass, PrintWriter err) {
    List<Cell> unknown =
        Cell.all(glass).stream()
            .filter(cell -> !cell.of(screen.dots()).has(Dot.UNKNOWN))
            .filter(
                cell -> {
                  char symbol = screen.rows().get(cell.row()).charAt(cell.column());
                  return symbol == Screen.UNKNOWN || symbol == Screen.GRAPHIC;
                })
            .toList();
    if (!unknown.isEmpty()) {
      err.printf(
          Locale.ROOT,
          "The dots at column %d, row %d%s are clear, but are no known character. They may be a custom one. If the unit has a font of its own, run orrery learn-font.%n",
          unknown.get(0).column() + 1,
          unknown.get(0).row() + 1,
          unknown.size() == 1 ? "" : " (and " + (unknown.size() - 1) + " more)");
    }
  }
}
