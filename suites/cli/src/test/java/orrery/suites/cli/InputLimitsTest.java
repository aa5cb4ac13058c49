package orrery.suites.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.model.Profiles;
import orrery.rigs.camera.Photographer;
import orrery.rigs.camera.Sample;
import orrery.rigs.camera.Scene;
import orrery.rigs.camera.grid.Corners;

/** Input past the limits is refused at its line, and input within them runs, in a 512 MB heap. */
@Timeout(900)
class InputLimitsTest {
  private static final int MEGABYTE = 1_000_000;
  private static final String PROFILE = "extends: lcd2041\n";

  /** A file that is too large, and the line that is to be blamed. */
  private record TooLarge(String file, String text, String line) {}

  @TempDir Path folder;

  private static List<TooLarge> inputs() {
    return List.of(
        new TooLarge(
            "many-long-cases.hil",
            "for n in 1..2000\ncase c{n}\nsend \"A\"*4000000\nexpect silence\nend\n",
            "3"),
        new TooLarge(
            "long-replies.hil", "case a\nrepeat 100000\nexpect reply \"A\"*1000000\nend\n", "3"),
        new TooLarge("long-file.hil", "case a\n" + "expect silence\n".repeat(MEGABYTE), "279621"),
        new TooLarge("huge-count.hil", "case a\nsend \"A\"*2000000000\nexpect silence\n", "2"),
        new TooLarge("huge-repeat.hil", "case a\nrepeat 99999999999\nexpect silence\nend\n", "2"),
        new TooLarge("empty-loops.hil", "case a\nrepeat 100000\nrepeat 100000\nend\nend\n", "3"),
        new TooLarge("many-cases.hil", "for n in 1..9000\ncase c{n}\nexpect silence\nend\n", "2"),
        new TooLarge("many-looks.hil", "case a\nrepeat 20000\nexpect blank\nend\n", "3"),
        new TooLarge("many-queries.hil", "case a\nsend \"\\xFE5\"*500000\nrecord reply\n", "2"),
        new TooLarge(
            "kept-reply.hil",
            "case a\nkeep reply 65535 as r\nrepeat 1000\nexpect reply @r\nend\n",
            "4"),
        new TooLarge("long-waits.hil", "case a\nrepeat 99\nwait 10000min\nend\n", "3"),
        new TooLarge("long-search.hil", "case a\nwait-for-answer 10000min\nexpect silence\n", "2"),
        new TooLarge(
            "growing-line.hil",
            "for x in " + "A".repeat(MEGABYTE) + "\ncase a\nsend " + "{x}".repeat(9999) + "\nend",
            "3"),
        new TooLarge("long-list.yaml", PROFILE + "traits:\n" + "- a\n".repeat(3_500_000), "\\d+"),
        new TooLarge("short-list.yaml", PROFILE + "traits:\n" + "- a\n".repeat(999_000), "49998"),
        new TooLarge("long-string.yaml", PROFILE + "name: " + "a".repeat(15 * MEGABYTE), "2"),
        new TooLarge("long-line.yaml", PROFILE + "name: " + "a".repeat(4 * MEGABYTE), "2"),
        new TooLarge("long-name.yaml", PROFILE + "name: " + "a".repeat(100_000), "2"),
        new TooLarge("long-prepare.yaml", PROFILE + "prepare: " + "41".repeat(90_000), "2"),
        new TooLarge("slow.yaml", PROFILE + "times: {character: 9000min}", "2"),
        new TooLarge(
            "aliases.yaml",
            PROFILE + "a: &a [" + "x,".repeat(9000) + "]\nb: [" + "*a,".repeat(40) + "]",
            "3"));
  }

  @TestFactory
  Stream<DynamicTest> inputPastTheLimitsIsRefusedAtItsLine() throws Exception {
    List<TooLarge> inputs = inputs();
    List<String> runs = new ArrayList<>();
    for (TooLarge input : inputs) {
      Files.writeString(folder.resolve(input.file()), input.text());
      runs.add(
          input.file().endsWith(".hil")
              ? "run --model lcd2041 --script " + input.file()
              : "run --model " + input.file());
    }
    for (String name : List.of("one.hil", "two.hil")) {
      Files.writeString(folder.resolve(name), "case a\nsend 65*3000000\nexpect silence\n");
    }
    runs.add("run --model lcd2041 --script one.hil --script two.hil");
    List<String> said = inSmallHeap(runs);
    return Stream.concat(inputs.stream(), Stream.of(new TooLarge("two.hil", "", "2")))
        .map(
            input ->
                DynamicTest.dynamicTest(
                    input.file(),
                    () ->
                        assertThat(said)
                            .filteredOn(line -> line.contains(input.file() + ":"))
                            .singleElement()
                            .asString()
                            .matches(
                                "2 .*" + input.file() + ":" + input.line() + ": .*too large.*")));
  }

  /** Each of these once did its work again for every entry, for minutes or for ever. */
  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void longListsInPlansAndStationFilesAreRefused() throws IOException {
    String cases = "steps:\n- cases:\n";
    Files.writeString(folder.resolve("bad.hil"), "case a\n" + "# x\n".repeat(100_000) + "sned 1");

    assertThat(refusal(cases + lines(5000, "  - replies/none-#")))
        .contains("plan.yaml:3: \"replies/none-0\" is not a case", "and at least");
    assertThat(refusal(cases + lines(5000, "  - text/*") + "  - text/" + "*?".repeat(25) + "!"))
        .hasLineCount(1)
        .contains("plan.yaml:5003: ", "is not a case");
    assertThat(refusal("scripts:\n" + lines(5000, "- ./bad.hil") + cases + lines(5000, "  - a/#")))
        .contains("bad.hil:100002: ", "plan.yaml:6004: This is too large");

    Path station = folder.resolve("station.yaml");
    String slots = "model: lcd2041\nplan: plan.yaml\nslots:\n";
    Files.writeString(station, slots + lines(5000, "  S#: {emulated: sound}"));
    assertThat(Cli.run("accept", "--station-file", station, "--unit", "U1").err())
        .contains("station.yaml:3: This is too large");
  }

  private static String lines(int count, String line) {
    return IntStream.range(0, count)
        .mapToObj(n -> line.replace("#", String.valueOf(n)) + "\n")
        .collect(Collectors.joining());
  }

  private String refusal(String plan) throws IOException {
    Path file = Files.writeString(folder.resolve("plan.yaml"), plan);
    Path port = folder.resolve("no-port");
    Cli result = Cli.run("accept", "--model=lcd2041", "--port", port, "--plan", file, "--unit=U1");
    assertThat(result.status()).isEqualTo(2);
    return result.err();
  }

  /** Every limit of a run is all but reached at once, with checks that fail. */
  @Tag("long")
  @Test
  void runAtAllTheLimitsEndsWithItsReports() throws Exception {
    Files.writeString(
        folder.resolve("full.hil"),
        """
        for n in 1..4996
          case c{n}
            send "{n}"
            expect gpo 1 on
        end
        case looks
          repeat 3333
            send "Q"
            expect solid
          end
        case text
          send "A"*2700000
          expect gpo 1 on
        case replies
          repeat 20
            send "\\xFE\\x35"*10000
            expect reply 0*20000
          end
        case lines
          repeat 110000
            send read-type
            expect reply 6
          end
        """);
    assertThat(inSmallHeap(List.of("run --model lcd4041 --script full.hil --out out")))
        .containsExactly("1 ");
    assertThat(folder.resolve("out/allure-report/index.html")).isNotEmptyFile();
  }

  /** For each command line, its status and what it wrote to standard error. */
  private List<String> inSmallHeap(List<String> runs) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(Cli.process().command());
    command.set(command.size() - 1, EachInTurn.class.getName());
    command.add(1, "-Xmx512m");
    command.addAll(runs);
    Path log = folder.resolve("log");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(process.waitFor()).as(Files.readString(log)).isZero();
    } finally {
      process.destroyForcibly();
    }
    return Files.readAllLines(log);
  }

  /** Runs each argument as a command line, so that one JVM serves them all. */
  static final class EachInTurn {
    private EachInTurn() {}

    public static void main(String[] runs) {
      for (String run : runs) {
        Cli result = Cli.run((Object[]) run.split(" "));
        System.out.println(result.status() + " " + result.err().strip().replace('\n', ' '));
      }
    }
  }

  /** A small display near a corner of the frame, with a shape that is read a second time. */
  @Tag("long")
  @ParameterizedTest
  @CsvSource({"4032, 3024, 2", "5760, 4320, 2", "8160, 6120, 3"})
  void phonePhotographIsRead(int width, int height, int enlarged) throws Exception {
    Scene scene = new Scene(Profiles.load("lcd2041").glass(), 1);
    scene.pixels = 4;
    Dots dots =
        Sample.TEXT
            .dots(scene.glass, new Random(1))
            .with(50, 8, Dots.paint(5, 8, (x, y) -> Dot.of((x + y) % 2 == 0)));
    Photographer photographer = new Photographer(scene);
    BufferedImage display = ImageIO.read(new ByteArrayInputStream(photographer.photograph(dots)));
    BufferedImage frame = new BufferedImage(width, height, BufferedImage.TYPE_3BYTE_BGR);
    Graphics2D pen = frame.createGraphics();
    pen.drawImage(
        display, 900, 900, enlarged * display.getWidth(), enlarged * display.getHeight(), null);
    Files.write(folder.resolve("phone.jpg"), Photographer.jpeg(frame, 0.9f));
    Corners corners = Corners.parse(photographer.corners(0)).scaled(enlarged).moved(900, 900);

    String read = "read-photo --model lcd2041 --overlay found.png phone.jpg";
    List<String> said = inSmallHeap(List.of(read + " --corners " + corners, read));
    assertThat(said).hasSize(2).allMatch(line -> line.startsWith("0 The dots at column 11, row 2"));
    Corners found = Corners.parse(said.get(1).replaceFirst(".*--corners ", ""));
    assertThat(found.x(2)).isCloseTo(corners.x(2), within(2.0 * enlarged));
  }
}
