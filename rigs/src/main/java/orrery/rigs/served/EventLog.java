package orrery.rigs.served;

import java.io.ByteArrayOutputStream;
import java.util.Locale;
import java.util.function.Consumer;
import orrery.fixtures.emulator.EmulatorEvent;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Token;

/** An emulator's events as lines: one for each command, and one for each run of like bytes. */
final class EventLog {
  private static final int LONGEST_RUN = 40;
  private static final int BYTES_SHOWN = 6;
  private static final long RUN_ENDS_NANOS = 50_000_000;

  private enum Run {
    TEXT,
    UPLOAD,
    LOST
  }

  private final Consumer<String> lines;
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private Run run = Run.TEXT;
  private long runStart;
  private long runEnd;

  EventLog(Consumer<String> lines) {
    this.lines = lines;
  }

  void see(EmulatorEvent event) {
    if (event instanceof EmulatorEvent.Dropped dropped) {
      extend(Run.LOST, event.nanos(), dropped.value());
    } else if (event instanceof EmulatorEvent.Decoded decoded) {
      if (decoded.token() instanceof Token.Text text) {
        extend(Run.TEXT, event.nanos(), text.value());
      } else if (decoded.token() instanceof Token.Upload upload) {
        extend(Run.UPLOAD, event.nanos(), upload.value());
      } else {
        flush();
        line(event.nanos(), ">", ScriptBytes.source(decoded.token()), decoded.token().toString());
      }
    } else if (event instanceof EmulatorEvent.Replied reply
        && !(run == Run.UPLOAD && bytes.size() > 0)) {
      flush();
      String whole = reply.bytes().size() > BYTES_SHOWN ? " hex " + reply.bytes() : "";
      String fate = reply.route() == EmulatorEvent.Route.SERIAL ? "" : ", not on this line";
      line(event.nanos(), "<", reply.bytes(), "reply" + whole + fate);
    }
  }

  void moved(long nanos, BenchAction move) {
    flush();
    line(nanos, "*", Bytes.EMPTY, move.toString());
  }

  /** Ends a run that nothing has been added to for a while. */
  void rest(long nanos) {
    if (nanos - runEnd > RUN_ENDS_NANOS) {
      flush();
    }
  }

  void flush() {
    Bytes all = Bytes.copyOf(bytes.toByteArray());
    bytes.reset();
    if (!all.isEmpty()) {
      String meaning =
          switch (run) {
            case TEXT -> ScriptBytes.bytes(all);
            case UPLOAD -> all.size() + " byte(s) of an upload";
            case LOST -> all.size() + " byte(s) lost";
          };
      line(runStart, ">", all, meaning);
    }
  }

  private void extend(Run kind, long nanos, int value) {
    if (kind != run || bytes.size() >= LONGEST_RUN) {
      flush();
    }
    if (bytes.size() == 0) {
      run = kind;
      runStart = nanos;
    }
    runEnd = nanos;
    bytes.write(value);
  }

  private void line(long nanos, String mark, Bytes raw, String meaning) {
    String hex = raw.size() > BYTES_SHOWN ? raw.slice(0, BYTES_SHOWN - 1) + " .." : raw.toString();
    lines.accept(String.format(Locale.ROOT, "%9.3f %s %-17s  %s", nanos / 1e9, mark, hex, meaning));
  }
}
