package orrery.rigs.capture;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import orrery.fixtures.input.BadInput;
import orrery.rigs.capture.CaptureEvent.Answer;
import orrery.rigs.capture.CaptureEvent.BusWord;
import orrery.rigs.capture.CaptureEvent.Kind;
import orrery.rigs.rig.Analyser;
import orrery.rigs.rig.Analyser.BusByte;
import orrery.rigs.rig.Analyser.SentByte;
import orrery.rigs.rig.RigFailure;

/** The capture that a rig's analyser has just made. A fault in it is a fault of the rig. */
public final class FileTrace implements Analyser.Trace {
  private final CaptureLines lines;

  /** The channels are SCL and SDA, or the line to the module. */
  public FileTrace(Path file, List<String> channels) {
    try {
      lines = CaptureFile.open(file).lines(channels);
      // This finds any damage now, and the sample time of a file that does not state it.
      lines.play((nanos, levels) -> true);
    } catch (BadInput e) {
      String cause = String.valueOf(e.getMessage()).replace(file + ": ", "");
      throw new RigFailure("The analyser's capture cannot be used: " + cause, e);
    }
  }

  @Override
  public long sampleNanos() {
    return lines.sampleNanos();
  }

  @Override
  public List<BusByte> bus() {
    List<BusWord> words = new ArrayList<>();
    I2cDecoder.decode(
        lines,
        I2cDecoder.Mode.STRICT,
        event -> {
          if (event instanceof BusWord word) {
            words.add(word);
          }
        });
    List<BusByte> bytes = new ArrayList<>();
    for (int i = 0, opening = 0; i < words.size(); i++) {
      BusWord word = words.get(i);
      opening = word.kind() == Kind.ADDRESS ? i : opening;
      BusWord address = words.get(opening);
      if (i > opening) {
        boolean opens = i == opening + 1;
        bytes.add(
            new BusByte(address.value(), word.value(), opens, (opens ? address : word).gap()));
      } else if (word.answer() == Answer.NAK) {
        bytes.add(new BusByte(word.value(), -1, true, word.gap()));
      }
    }
    return bytes;
  }

  @Override
  public List<SentByte> sent(int baud, long fromNanos) {
    List<SentByte> bytes = new ArrayList<>();
    SerialDecoder.decode(
        lines,
        List.of(Kind.TX),
        () -> baud,
        fromNanos,
        frame -> bytes.add(new SentByte(frame.value(), frame.from(), frame.to())));
    return bytes;
  }
}
