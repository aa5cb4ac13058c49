package orrery.suites.capture;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Uart;
import orrery.reports.record.CaseResult;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Traffic;
import orrery.reports.record.Unit;
import orrery.rigs.capture.BusDrawing;
import orrery.rigs.capture.VcdWriter;

/**
 * Draws a run's transcripts as the waveform that they stand for, one case after another. The record
 * has the times of bytes and not of edges, so the edges are ideal.
 */
public final class RunWaveform {
  private static final long BETWEEN_CASES = 20_000_000;
  private static final Pattern ADDRESS = Pattern.compile("\\(0x(\\p{XDigit}{2}) in the manuals");
  private static final int USUAL_ADDRESS = 0x50;
  private static final int TX = 0;
  private static final int RX = 1;

  private final VcdWriter vcd;
  private final BusDrawing bus;
  private final long[] lineFree = new long[2];
  private long origin = BETWEEN_CASES;

  private RunWaveform(OutputStream out, List<CaseResult> cases, List<String> notes)
      throws IOException {
    List<Traffic> all = cases.stream().flatMap(each -> each.transcript().stream()).toList();
    boolean serial = all.stream().anyMatch(each -> each.baud() > 0);
    boolean onBus = all.stream().anyMatch(RunWaveform::isOnBus);
    List<String> lines = new ArrayList<>(serial || !onBus ? List.of("TX", "RX") : List.of());
    int firstBusLine = lines.size();
    lines.addAll(onBus ? List.of("SCL", "SDA") : List.of());
    vcd = new VcdWriter(out, lines, notes);
    bus = new BusDrawing(vcd, firstBusLine, firstBusLine + 1);
  }

  /** Writes some of a run's cases as VCD. */
  public static void write(RunRecord run, List<CaseResult> cases, OutputStream out)
      throws IOException {
    // The header lists when each case begins, which only drawing them shows.
    List<String> starts =
        new RunWaveform(OutputStream.nullOutputStream(), cases, List.of()).draw(run, cases);
    new RunWaveform(out, cases, starts).draw(run, cases);
  }

  private List<String> draw(RunRecord run, List<CaseResult> cases) throws IOException {
    Map<String, Unit> units = new HashMap<>();
    run.units().forEach(unit -> units.put(unit.model(), unit));
    List<String> starts = new ArrayList<>();
    for (CaseResult result : cases) {
      if (!result.transcript().isEmpty()) {
        starts.add(origin / 1000 + " us: " + result.model() + " " + result.id());
        drawCase(result.transcript(), Objects.requireNonNull(units.get(result.model())));
        vcd.flush(origin - BETWEEN_CASES / 2);
      }
    }
    return starts;
  }

  private static boolean isOnBus(Traffic traffic) {
    return traffic.kind() == Traffic.Kind.EVENT
        ? addressIn(traffic.meaning()).isPresent()
        : traffic.baud() <= 0;
  }

  private static OptionalInt addressIn(String text) {
    Matcher found = ADDRESS.matcher(text);
    return found.find()
        ? OptionalInt.of(Integer.parseInt(found.group(1), 16))
        : OptionalInt.empty();
  }

  private void drawCase(List<Traffic> transcript, Unit unit) {
    int address = addressIn(unit.rig().adapter()).orElseGet(() -> factoryAddress(unit));
    for (int i = 0; i < transcript.size(); i++) {
      Traffic traffic = transcript.get(i);
      if (traffic.kind() == Traffic.Kind.EVENT) {
        address = event(traffic).orElse(address);
      } else if (traffic.baud() > 0) {
        serial(traffic);
      } else {
        boolean refused =
            i + 1 < transcript.size() && transcript.get(i + 1).meaning().equals(BusJudge.REFUSED);
        transactions(traffic, address, refused, unit.rig().kind().equals("i2c-kernel"));
      }
    }
    origin =
        Math.max(bus.now(), Math.max(origin, Math.max(lineFree[TX], lineFree[RX]))) + BETWEEN_CASES;
  }

  private static int factoryAddress(Unit unit) {
    return Profiles.all().stream()
        .filter(profile -> profile.id().equals(unit.model()))
        .findFirst()
        .map(profile -> profile.address().eightBit())
        .orElse(USUAL_ADDRESS);
  }

  /** Draws an address that no byte followed, and gives one that the host goes on to use. */
  private OptionalInt event(Traffic traffic) {
    OptionalInt address = addressIn(traffic.meaning());
    boolean answered = traffic.meaning().startsWith("acknowledged");
    if (address.isPresent() && (answered || traffic.meaning().startsWith("no answer"))) {
      bus.start(timeOf(traffic, 0), address.getAsInt(), answered);
      bus.stop();
    }
    return traffic.meaning().startsWith("host at") ? address : OptionalInt.empty();
  }

  private void serial(Traffic traffic) {
    int line = traffic.kind() == Traffic.Kind.SENT ? TX : RX;
    Bytes bytes = Bytes.hex(traffic.bytes());
    // A byte with a time of its own had ended by then.
    long lead = traffic.byteUs().isEmpty() ? 0 : Uart.wireNanos(1, traffic.baud());
    for (int i = 0; i < bytes.size(); i++) {
      long start = Math.max(lineFree[line], timeOf(traffic, i) - lead);
      lineFree[line] = vcd.frame(line, start, bytes.get(i), traffic.baud());
    }
  }

  private void transactions(Traffic traffic, int address, boolean refused, boolean byteByByte) {
    boolean read = traffic.kind() == Traffic.Kind.RECEIVED;
    Bytes bytes = Bytes.hex(traffic.bytes());
    for (int i = 0; i < bytes.size(); i++) {
      boolean last = i == bytes.size() - 1;
      if (i == 0 || byteByByte) {
        bus.start(timeOf(traffic, i) - BusDrawing.BYTE_NANOS, address | (read ? 1 : 0), true);
      }
      bus.data(timeOf(traffic, i), bytes.get(i), read ? !last && !byteByByte : !(last && refused));
      if (last || byteByByte) {
        bus.stop();
      }
    }
  }

  private long timeOf(Traffic traffic, int index) {
    long own = index < traffic.byteUs().size() ? traffic.byteUs().get(index) : 0;
    return origin + 1000 * Math.max(0, traffic.atUs() + own);
  }
}
