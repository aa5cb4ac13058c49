package orrery.suites.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.model.Profiles;
import orrery.rigs.camera.Corners;
import orrery.rigs.camera.Photograph;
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
      "  orrery read-photo --model lcd2041 --corners 212,240,1065,251,1060,498,208,490 bench.jpg"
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
      required = true,
      paramLabel = "X,Y,X,Y,X,Y,X,Y",
      description = "The outer corners of the dot area in pixels, clockwise from the top left.")
  private String corners = "";

  @Option(names = "--dots", description = "Print the dots alone, a line for each row.")
  private boolean dotsAlone;

  @Parameters(paramLabel = "IMAGE", description = "A JPEG, PNG, BMP, GIF or TIFF file.")
  private Path image = Path.of("");

  @Override
  public void run() {
    Screen screen = Photograph.read(image, Corners.parse(corners), Profiles.load(model));
    PrintWriter out = spec.commandLine().getOut();
    screen.dots().rows().forEach(out::println);
    if (!dotsAlone) {
      out.println();
      screen.rows().forEach(row -> out.println("|" + row + "|"));
    }
  }
}
