package orrery.suites.cli;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.I2cAddress;
import orrery.reports.store.OutputFile;
import orrery.reports.store.RunFolder;
import orrery.rigs.capture.BaudFinder;
import orrery.rigs.capture.CaptureEvent;
import orrery.rigs.capture.CaptureEvent.Kind;
import orrery.rigs.capture.CaptureFile;
import orrery.rigs.capture.CaptureLines;
import orrery.rigs.capture.EventText;
import orrery.rigs.capture.I2cDecoder;
import orrery.rigs.capture.SerialDecoder;
import orrery.suites.capture.CaptureRun;
import orrery.suites.run.Run;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code orrery read-capture}. */
@Command(
    name = "read-capture",
    description = "Decodes a logic analyser's capture of I²C or serial, and judges it as a run.",
    sortOptions = false,
    footer = {
      "%nExit status: 0 nothing failed, 1 a check failed, 2 bad input, 3 no verdict.",
      "%nExamples:",
      "  orrery read-capture bus.sr --scl D0 --sda D1 --csv",
      "  orrery read-capture digital.csv --tx 'Channel 0' --rx 'Channel 1' --model lcd2041"
    })
final class ReadCaptureCommand implements Callable<Integer> {
  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(paramLabel = "FILE", description = "A sigrok .sr file, a VCD file or Saleae's CSV.")
  private Path file = Path.of("");

  @Option(names = "--scl", paramLabel = "CH", description = "The channel of the I²C clock.")
  private @Nullable String scl;

  @Option(names = "--sda", paramLabel = "CH", description = "The channel of the I²C data.")
  private @Nullable String sda;

  @Option(names = "--tx", paramLabel = "CH", description = "The serial line to the module.")
  private @Nullable String tx;

  @Option(names = "--rx", paramLabel = "CH", description = "The serial line from the module.")
  private @Nullable String rx;

  @Option(
      names = "--baud",
      paramLabel = "N",
      description = "The baud rate (default: found from the capture).")
  private @Nullable String baud;

  @Option(names = "--invert", description = "The lines idle low, as they do at RS-232 levels.")
  private boolean invert;

  @Option(
      names = "--strict",
      description =
          "Obeys a START or STOP inside an address, which sigrok passes over. --model always does.")
  private boolean strict;

  @Option(
      names = "--model",
      paramLabel = "M",
      description = "Judges the traffic for this model or profile file.")
  private @Nullable String model;

  @Option(
      names = "--address",
      paramLabel = "0xNN",
      description =
          "The module's I²C address, in the manuals' 8-bit form (default: found from the capture).")
  private @Nullable String address;

  @Option(
      names = "--csv",
      description = "Prints the events as CSV, and all else on standard error.")
  private boolean csv;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "The run's folder (default: a new one under orrery-runs). With no --model, where to write events.csv.")
  private @Nullable Path out;

  @Override
  public Integer call() {
    CaptureFile capture = CaptureFile.open(file);
    List<String> names = channels(capture);
    CaptureLines lines = invert ? capture.lines(names).inverted() : capture.lines(names);
    Optional<Profile> profile = Optional.ofNullable(model).map(Profiles::load);
    Optional<I2cAddress> module = Optional.ofNullable(address).map(ReadCaptureCommand::address);
    int speed = scl == null ? speed(capture, lines, profile) : 0;
    // The console's own writer flushes at every line, which would take longer than the decoding.
    PrintWriter console = new PrintWriter(new BufferedWriter(spec.commandLine().getOut(), 1 << 16));
    try {
      if (profile.isPresent()) {
        return judge(profile.get(), lines, module, speed, console);
      }
      list(lines, speed, console);
      return 0;
    } finally {
      console.flush();
    }
  }

  private List<String> channels(CaptureFile capture) {
    boolean bus = scl != null && sda != null && tx == null && rx == null;
    boolean serial = scl == null && sda == null && (tx != null || rx != null);
    if (!bus && !serial) {
      throw capture.problem("name its lines with --scl and --sda, or with --tx and perhaps --rx.");
    } else if (bus && baud != null) {
      throw new BadInput("--baud is for a serial line. It does not go with --scl and --sda.");
    } else if (address != null && (serial || model == null)) {
      throw new BadInput(
          "--address says which device to judge. It needs --scl, --sda and --model.");
    } else if (serial && tx == null && model != null) {
      throw new BadInput("--model needs --tx, the line that carries the host's commands.");
    }
    return Stream.of(scl, sda, tx, rx).filter(Objects::nonNull).toList();
  }

  private static I2cAddress address(String text) {
    int value = Quantities.integer(text, 2, 0xFF);
    if (value % 2 == 1) {
      throw new BadInput(
          "--address "
              + text
              + " is odd, so it is a read address. Give the write address, such as 0x50.");
    }
    return I2cAddress.ofEightBit(value);
  }

  private int speed(CaptureFile capture, CaptureLines lines, Optional<Profile> profile) {
    if (baud != null) {
      int given = Quantities.baud(baud);
      if (2.0 * given * lines.sampleNanos() > 1e9) {
        throw capture.problem(
            "its sample rate gives under two samples to a bit at " + given + " baud.");
      }
      return given;
    }
    for (int line = 0; line < lines.names().size(); line++) {
      BaudFinder finder = new BaudFinder(lines, line);
      if (finder.hasEdges()) {
        int found =
            (profile.isPresent() ? finder.findFirst(profile.get()) : finder.find())
                .orElseThrow(
                    () ->
                        capture.problem(
                            "no baud rate fits that channel. Name another, or give --baud."));
        spec.commandLine().getErr().println("Found " + found + " baud.");
        return found;
      }
    }
    // The lines never move, so any speed reads them alike.
    return profile.map(Profile::baud).orElse(1);
  }

  private void list(CaptureLines lines, int speed, PrintWriter console) {
    if (out == null) {
      decode(
          lines,
          speed,
          csv ? rows(console) : event -> console.append(EventText.line(event)).append('\n'),
          console);
      return;
    }
    OutputFile events = OutputFile.marked(out.resolve("events.csv"), EventText.CSV_HEADER);
    events.write(
        stream -> {
          PrintWriter text = new PrintWriter(stream, false, StandardCharsets.UTF_8);
          decode(lines, speed, csv ? rows(text).andThen(rows(console)) : rows(text), console);
          if (text.checkError()) {
            throw new IOException("the disk took only part of it");
          }
        });
    spec.commandLine().getErr().println("Events: " + events.file());
  }

  private void decode(
      CaptureLines lines, int speed, Consumer<CaptureEvent> shown, PrintWriter console) {
    long[] count = {0};
    Consumer<CaptureEvent> events = shown.andThen(event -> count[0]++);
    List<Kind> directions =
        List.of(Kind.TX, Kind.RX).subList(tx == null ? 1 : 0, rx == null ? 1 : 2);
    List<String> notes =
        scl == null
            ? SerialDecoder.decode(lines, directions, () -> speed, events)
            : I2cDecoder.decode(
                lines, strict ? I2cDecoder.Mode.STRICT : I2cDecoder.Mode.LIKE_SIGROK, events);
    console.flush();
    notes.forEach(spec.commandLine().getErr()::println);
    if (count[0] == 0) {
      spec.commandLine()
          .getErr()
          .println("There is no traffic on " + String.join(" and ", lines.names()) + ".");
    }
  }

  private static Consumer<CaptureEvent> rows(PrintWriter to) {
    to.append(EventText.CSV_HEADER).append('\n');
    return event -> to.append(EventText.csv(event)).append('\n');
  }

  private int judge(
      Profile profile,
      CaptureLines lines,
      Optional<I2cAddress> module,
      int speed,
      PrintWriter console) {
    RunFolder folder = RunFolder.create(out == null ? Run.newFolder() : out);
    CaptureRun.Request request =
        new CaptureRun.Request(profile, lines, again(), csv ? rows(console) : event -> {});
    CaptureRun run =
        scl == null ? CaptureRun.ofSerial(request, speed) : CaptureRun.ofBus(request, module);
    folder.begin(run.record());
    folder.finish(run.record());
    console.flush();
    PrintWriter report = csv ? spec.commandLine().getErr() : console;
    report.print(run.inWords());
    report.println("Report: " + folder.page().toAbsolutePath());
    return run.record().status();
  }

  private List<String> again() {
    List<String> words = new ArrayList<>(List.of("orrery", "read-capture", file.toString()));
    for (String flag :
        List.of("--scl", "--sda", "--tx", "--rx", "--baud", "--model", "--address")) {
      String value = spec.findOption(flag).getValue();
      words.addAll(value == null ? List.of() : List.of(flag, value));
    }
    words.addAll(invert ? List.of("--invert") : List.of());
    return words;
  }
}
