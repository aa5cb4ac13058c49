package orrery.suites.script;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.glass.CellFont;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Token;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.rigs.rig.Controls;
import orrery.rigs.rig.I2cLink;
import orrery.rigs.rig.ScreenSense;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.rig.Switch;
import orrery.suites.bench.Bench;
import orrery.suites.bench.HazardAnalysis;

/** One run of a script's case, and what its steps remember between them. */
final class ScriptExecution {
  private static final Pattern EXPECTS_ACK = Pattern.compile("(?i)expect\\s+(ack|nak)");
  private static final Set<String> IDENTITY_QUERIES =
      Set.of("read-customer-data", "read-serial-number", "read-version");

  final Map<String, Bytes> keptReplies = new HashMap<>();
  final Map<String, Dots> keptDots = new HashMap<>();
  final List<Dots> distinct = new ArrayList<>();
  final QuestionEvidence questions = new QuestionEvidence();
  final TextAsDots textAsDots;

  private final Bench bench;
  private final boolean writtenForI2c;
  private final List<Command> queries = new ArrayList<>();

  private ScriptLine line = new ScriptLine("", 0, "");
  private @Nullable ScriptLine refused;
  private boolean over;
  private int replyBytesOwed;
  private boolean askedLast;
  private boolean holdsText;
  private boolean blockMayBeOn;
  private ScreenSense.@Nullable Seen lastSeen;
  private String lastPhoto = "";

  ScriptExecution(Bench bench, boolean writtenForI2c) {
    this.bench = bench;
    this.writtenForI2c = writtenForI2c;
    this.textAsDots = new TextAsDots(bench.profile().glass());
  }

  void perform(List<ScriptStep> steps) {
    for (ScriptStep step : steps) {
      if (refused != null && !EXPECTS_ACK.matcher(step.line().text()).matches()) {
        reportRefusal();
      }
      if (over) {
        return;
      }
      line = step.line();
      String keyword = line.keyword();
      if (!keyword.equals("expect") && !keyword.equals("given")) {
        lastSeen = null;
        // A unit may start with its block cursor on.
        if (keyword.startsWith("power")) {
          blockMayBeOn = true;
          textAsDots.restarted();
        }
        holdsText &=
            keyword.equals("send")
                || keyword.equals("wait")
                || keyword.equals("record")
                || keyword.equals("question");
      }
      step.action().accept(this);
    }
    reportRefusal();
  }

  Bench bench() {
    return bench;
  }

  void add(Check check) {
    bench.add(check.at(line.shortPlace(), line.text()));
  }

  /** Leaves out the remaining steps, after a failure that makes them meaningless. */
  void giveUp() {
    over = true;
  }

  void send(Bytes bytes) {
    boolean whole = true;
    for (int at = 0; at < bytes.size() && whole; at += HazardAnalysis.PIECE) {
      Bytes piece = bytes.slice(at, at + HazardAnalysis.PIECE);
      follow(bench.meaning(piece));
      whole = bench.send(piece);
    }
    refused = whole ? null : line;
  }

  private void follow(List<Token> tokens) {
    for (Token token : tokens) {
      textAsDots.follow(token);
      blockMayBeOn |= token.isCallOf("block-on");
      askedLast = false;
      if (token instanceof Token.Call query && query.command().reply() > 0) {
        queries.add(query.command());
        replyBytesOwed += query.command().reply();
        askedLast = true;
      }
      if (!(token instanceof Token.Call call && call.command().name().startsWith("backlight-"))) {
        holdsText = token instanceof Token.Text text && text.value() > ' ' && text.value() < '~';
      }
    }
  }

  /** Whether the last thing sent, backlight commands apart, was a character that shows. */
  boolean holdsText() {
    return holdsText;
  }

  void pause(Duration duration) {
    bench.rig().clock().sleep(duration.plusNanos(Math.max(0, untilSent())));
  }

  /** How long the serial line has been idle, as after a {@code wait}. */
  Duration sinceSent() {
    return Duration.ofNanos(Math.max(0, -untilSent()));
  }

  private long untilSent() {
    return bench.rig().link() instanceof SerialLink serial
        ? serial.sentAt() - bench.rig().clock().nanos()
        : 0;
  }

  /** Works a control, once the unit has dealt with what was sent before it. */
  void work(Function<Controls, Switch> control, boolean on) {
    bench.settle();
    control.apply(bench.rig().controls()).set(on);
  }

  Check acknowledged(boolean expected) {
    boolean whole = refused == null;
    refused = null;
    String words = expected ? "ack" : "nak";
    return isI2c()
        ? Check.judged(Sense.ACK, whole == expected, "", words, whole ? "ack" : "nak")
        : Check.unobserved(Sense.ACK, "", words, "a serial line has no acknowledgements");
  }

  /** Looks at the glass. One instrument's look serves a run of {@code expect} lines. */
  ScreenSense.Sight look(ScreenSense sense, Screen expected) {
    // A camera answers questions about the cursor and custom slots only when they are put to it.
    boolean asksForSlots = String.join("", expected.rows()).chars().anyMatch(CellFont::isSlot);
    if (lastSeen != null && expected.cursor() == null && !asksForSlots) {
      return lastSeen;
    }
    bench.settle();
    ScreenSense.Sight sight =
        blockMayBeOn ? sense.look(expected) : sense.lookWithBlockOff(expected);
    lastSeen = sight instanceof ScreenSense.Seen seen ? seen : null;
    lastPhoto =
        lastSeen == null ? "" : Base64.getEncoder().encodeToString(lastSeen.photo().toArray());
    return sight;
  }

  /** The last look's photograph in Base64, one copy for all the checks that it serves; or empty. */
  String lastPhoto() {
    return lastPhoto;
  }

  boolean isI2c() {
    return bench.rig().link() instanceof I2cLink;
  }

  /** Whether a reply can be observed. Keys can be read over I²C where queries cannot. */
  boolean hears() {
    boolean keys =
        !bench.profile().keys().isEmpty()
            && queries.stream().allMatch(query -> query.name().equals("poll-keys"));
    return bench.canAsk() || (isI2c() && (writtenForI2c || keys));
  }

  boolean hasAsked() {
    return !queries.isEmpty();
  }

  boolean awaitsIdentity() {
    return !queries.isEmpty() && IDENTITY_QUERIES.contains(queries.get(queries.size() - 1).name());
  }

  int bytesDue() {
    return queries.isEmpty() ? 1 : queries.get(queries.size() - 1).reply();
  }

  /** Notes that all replies so far have been read. */
  void heard() {
    queries.clear();
    replyBytesOwed = 0;
  }

  /**
   * Notes so many right bytes of replies. With the last of them, the unit has nothing left to do.
   */
  void answered(int count) {
    replyBytesOwed -= count;
    if (askedLast && replyBytesOwed == 0) {
      bench.caughtUp();
    }
  }

  private void reportRefusal() {
    if (refused != null) {
      line = refused;
      add(acknowledged(true).withHint("the unit refused a byte, and the rest were not sent"));
      giveUp();
    }
  }
}
