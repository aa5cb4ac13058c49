package orrery.suites.capture;

import org.jspecify.annotations.Nullable;
import orrery.fixtures.protocol.Command;
import orrery.reports.record.Verdict;
import orrery.rigs.capture.CaptureEvent.BusWord;
import orrery.rigs.capture.EventText;

/** Spots a host that starts each I²C message with a register number, as SMBus functions do. */
final class RegisterByte {
  private static final int CUSTOM_CHARACTERS = 8;

  private @Nullable BusWord first;
  private @Nullable BusWord opening;
  private int position;
  private long messages;
  private boolean always = true;
  private boolean beforeCommand;

  void transaction() {
    position = 0;
  }

  void written(BusWord word) {
    if (position == 0) {
      opening = word;
    } else if (position == 1 && opening != null) {
      first = first == null ? opening : first;
      messages++;
      always &= opening.value() < CUSTOM_CHARACTERS && opening.value() == first.value();
      beforeCommand |= word.value() == Command.PREFIX;
    }
    position++;
  }

  void report(Replay replay) {
    if (first != null && always) {
      String cause =
          "Each I²C message starts with %s, as if that were a register address. The module has no registers, and prints it as a custom character. Send plain bytes, not SMBus register writes."
              .formatted(EventText.value(first));
      // One message of text may start with a custom character on purpose.
      Verdict verdict = messages > 1 || beforeCommand ? Verdict.FAIL : Verdict.RECORDED;
      replay.mistakes.add(replay.mistake(verdict, cause), first);
    }
  }
}
