package orrery.suites.benchmark;

import com.fazecast.jSerialComm.SerialPort;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Predicate;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.input.UserText;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Uart;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Traffic;
import orrery.reports.record.Verdict;
import orrery.rigs.pty.PtyModule;
import orrery.rigs.rig.Rig;
import orrery.rigs.serial.SerialRig;
import orrery.suites.bench.Case;
import orrery.suites.script.Scripts;
import orrery.suites.session.Session;

/**
 * Text, a query and its reply, over and over on a pseudo-terminal: a script against a bare loop.
 */
final class ExchangeRow {
  private static final String TEXT = "0123456789".repeat(4);
  private static final double TARGET = 1.02;

  /** What the host sends in one exchange. */
  static final Bytes SENT =
      Bytes.copyOf(TEXT.getBytes(StandardCharsets.US_ASCII))
          .plus(BenchmarkFolder.MODEL.commands().bytes("read-type"));

  private ExchangeRow() {}

  /** A case of so many exchanges. */
  static String script(String name, int exchanges) {
    return BenchmarkResult.format(
        "case %s\nrepeat %d\nsend \"%s\"\nsend read-type\nexpect reply {type}\nend\n",
        name, exchanges, TEXT);
  }

  static List<BenchmarkResult> measure(BenchmarkFolder scratch) {
    int count = scratch.size(200, 3);
    Samples script = new Samples();
    Samples bare = new Samples();
    // The script goes first, so that it is the one to meet cold code.
    for (int round = 0; round < scratch.size(3, 1); round++) {
      script.add(scripted(scratch, count));
      bare.add(bare(count));
    }
    double wire = count * Uart.wireNanos(SENT.size() + 1, BenchmarkFolder.MODEL.baud()) / 1e6;
    double ratio = script.median() / bare.median();
    return List.of(
        new BenchmarkResult(
            count + " exchanges at 19,200 baud on a pseudo-terminal",
            BenchmarkResult.time(script.median()),
            BenchmarkResult.format(
                "%.3f x a bare loop's %s (wire time %s)",
                ratio, BenchmarkResult.time(bare.median()), BenchmarkResult.time(wire)),
            TARGET + " x",
            ratio <= TARGET));
  }

  private static double scripted(BenchmarkFolder scratch, int count) {
    byte[] text = script("exchanges", count).getBytes(StandardCharsets.UTF_8);
    Case each = Scripts.read(UserText.decode("benchmark.hil", text), BenchmarkFolder.MODEL).get(0);
    try (PtyModule module = PtyModule.serve(Emulator.of(BenchmarkFolder.MODEL));
        Rig rig = SerialRig.open(module.path().toString(), BenchmarkFolder.MODEL.baud());
        Session session = Session.open(rig, BenchmarkFolder.MODEL, scratch.policy())) {
      CaseResult result = session.run(each);
      BenchmarkFolder.require(result.verdict() == Verdict.PASS, "the script did not pass.");
      // Not from the case's first step, which waits for the unit to finish being prepared.
      List<Traffic> wire = result.transcript();
      String first = SENT.slice(0, 8).toString();
      long from = micros(wire, entry -> entry.bytes().startsWith(first));
      return (micros(wire, entry -> entry.meaning().equals(Traffic.ENDS)) - from) / 1e3;
    }
  }

  private static long micros(List<Traffic> transcript, Predicate<Traffic> wanted) {
    return transcript.stream().filter(wanted).findFirst().orElseThrow().atUs();
  }

  private static double bare(int count) {
    try (PtyModule module = PtyModule.serve(Emulator.of(BenchmarkFolder.MODEL))) {
      SerialPort port = SerialPort.getCommPort(module.path().toString());
      port.setBaudRate(BenchmarkFolder.MODEL.baud());
      port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, 5000, 0);
      BenchmarkFolder.require(port.openPort(0), "the bare loop could not open its port.");
      try {
        byte[] sent = SENT.toArray();
        byte[] reply = new byte[1];
        long start = System.nanoTime();
        for (int i = 0; i < count; i++) {
          port.writeBytes(sent, sent.length);
          BenchmarkFolder.require(port.readBytes(reply, 1) == 1, "the bare loop got no reply.");
        }
        return Samples.msSince(start);
      } finally {
        port.closePort();
      }
    }
  }
}
