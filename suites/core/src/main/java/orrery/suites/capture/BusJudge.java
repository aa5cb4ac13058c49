package orrery.suites.capture;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Trait;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.I2cAddress;
import orrery.fixtures.protocol.Setting;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.reports.record.Traffic;
import orrery.reports.record.Verdict;
import orrery.rigs.capture.CaptureEvent;
import orrery.rigs.capture.CaptureEvent.Answer;
import orrery.rigs.capture.CaptureEvent.BusWord;
import orrery.rigs.capture.CaptureEvent.Kind;
import orrery.rigs.capture.EventText;

/** Judges the transactions of one module on an I²C bus, and passes over those of other devices. */
final class BusJudge {
  /** The event of a transcript that follows a byte which was not acknowledged. */
  static final String REFUSED = "the last byte was refused";

  final Replay replay;

  private final Profile profile;
  private final BusTiming timing;
  private final CaptureCase acknowledgements;
  private final RegisterByte register = new RegisterByte();
  private final Map<Integer, BusWord> others = new TreeMap<>();
  private I2cAddress address;
  // On a model that refuses late, an acknowledged byte was taken only if the next is not refused.
  private @Nullable BusWord held;
  private boolean heldEndsEntry;
  private boolean addressed;
  private boolean answered;
  private long started;
  private long ended = Long.MIN_VALUE;

  BusJudge(CaptureCases cases, I2cAddress address) {
    this.profile = cases.profile;
    this.address = address;
    replay = new Replay(cases, profile.with("address: " + address.eightBit()), true);
    acknowledgements = cases.open("acknowledgements", "i2c.nak");
    timing = new BusTiming(cases);
  }

  void see(CaptureEvent event) {
    if (!(event instanceof BusWord word)) {
      ended = addressed && event.kind() == Kind.STOP ? event.to() : ended;
      started = event.from();
      addressed = false;
      heldEndsEntry = held != null;
      if (held == null) {
        replay.transcript.endEntry();
      }
    } else if (word.kind() == Kind.ADDRESS) {
      open(word);
    } else if (addressed) {
      data(word);
    }
  }

  private void open(BusWord word) {
    // The byte that is held may be the module's new address.
    if (replay.unit.pending().flatMap(Command::changes).equals(Optional.of(Setting.ADDRESS))) {
      release(true);
    }
    if (word.value() >> 1 != address.sevenBit()) {
      others.merge(word.value() & ~1, word, (old, next) -> old.answer() == Answer.ACK ? old : next);
      return;
    }
    if (ended != Long.MIN_VALUE) {
      timing.between(ended, started, (word.value() & 1) == 1);
    }
    timing.add(word);
    register.transaction();
    ended = word.to();
    addressed = word.answer() == Answer.ACK;
    answered |= addressed;
    if (word.answer() == Answer.NAK) {
      release(true);
      replay.transcript.event(word.to(), "no answer at " + address);
      refused(word, "The module is off, starting up, at another address, or not jumpered for I²C.");
    }
  }

  private void data(BusWord word) {
    timing.add(word);
    ended = word.to();
    release(word.kind() == Kind.READ || word.answer() != Answer.NAK);
    if (word.kind() == Kind.READ) {
      replay.transcript.add(Traffic.Kind.RECEIVED, word, word.value(), 0, List.of());
      replay.replies.received(word, word.value());
      return;
    }
    register.written(word);
    if (word.answer() == Answer.NAK) {
      replay.transcript.add(Traffic.Kind.SENT, word, word.value(), 0, List.of());
      replay.transcript.event(word.to(), REFUSED);
      String which = profile.has(Trait.LATE_NAK) ? "the byte before it, and lost both" : "it";
      refused(
          word,
          "The module was too busy for "
              + which
              + ". Pause for longer, most of all after a command that stores.");
    } else if (word.answer() == Answer.ACK) {
      held = word;
      if (!profile.has(Trait.LATE_NAK)) {
        release(true);
      }
    }
  }

  /** Plays the byte that is held, or only lists it if it was lost (LCD4041 manual, §2.1.7). */
  private void release(boolean taken) {
    BusWord word = held;
    if (word == null) {
      return;
    }
    if (taken) {
      replay.play(word, word.value(), 0);
    } else {
      replay.transcript.add(Traffic.Kind.SENT, word, word.value(), 0, List.of());
    }
    if (!replay.unit.address().equals(address)) {
      address = replay.unit.address();
      replay.transcript.event(word.to(), "host at " + address);
    }
    if (heldEndsEntry) {
      replay.transcript.endEntry();
    }
    held = null;
    heldEndsEntry = false;
  }

  private void refused(BusWord word, String hint) {
    String step = word.kind() + " " + EventText.value(word);
    acknowledgements.add(Check.judged(Sense.ACK, false, step, "ACK", "NAK").withHint(hint), word);
  }

  void finish(long end) {
    release(true);
    timing.finish();
    register.report(replay);
    if (answered && acknowledgements.isEmpty()) {
      acknowledgements.add(
          Check.judged(Sense.ACK, true, "each address and byte written", "ACK", "ACK"));
    }
    if (!answered) {
      misaddressed(
          address.eightBit() << 1,
          "takes a 7-bit address: give it 0x%02X".formatted(address.sevenBit()));
      misaddressed(
          address.sevenBit() & ~1,
          "takes an 8-bit address: give it 0x%02X".formatted(address.eightBit()));
    }
    String seen =
        others.keySet().stream()
            .map(each -> "0x" + Bytes.of(each))
            .collect(Collectors.joining(", "));
    replay.finish(
        end,
        "no byte reached a module at address 0x%s. %s"
            .formatted(
                Bytes.of(address.eightBit()),
                others.isEmpty()
                    ? "Check that SCL and SDA are not swapped."
                    : "The capture holds " + seen + ": name the module's with --address."));
  }

  private void misaddressed(int wrong, String remedy) {
    BusWord word = others.get(wrong);
    if (word != null && word.answer() == Answer.NAK) {
      String cause =
          "The host calls 0x%02X, where nothing answers, and the module is at 0x%02X. The host's library %s."
              .formatted(wrong, address.eightBit(), remedy);
      replay.mistakes.add(replay.mistake(Verdict.FAIL, cause), word);
    }
  }
}
