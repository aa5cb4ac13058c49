package orrery.suites.capture;

import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.I2cAddress;
import orrery.rigs.capture.CaptureEvent;
import orrery.rigs.capture.CaptureEvent.Answer;
import orrery.rigs.capture.CaptureEvent.BusWord;
import orrery.rigs.capture.CaptureEvent.Kind;
import orrery.rigs.capture.CaptureLines;
import orrery.rigs.capture.I2cDecoder;

/** Finds the module among the devices on a bus: it is the first to take one of its commands. */
final class ModuleAddress {
  private final Profile profile;
  private final boolean[] prefixed = new boolean[256];
  private int address;
  private int found = -1;

  private ModuleAddress(Profile profile) {
    this.profile = profile;
  }

  /** The factory address, unless another device takes a command before anything answers there. */
  static I2cAddress find(CaptureLines lines, Profile profile) {
    ModuleAddress search = new ModuleAddress(profile);
    I2cDecoder.decode(lines, I2cDecoder.Mode.STRICT, search::see, () -> search.found < 0);
    return search.found < 0 ? profile.address() : I2cAddress.ofEightBit(search.found);
  }

  private void see(CaptureEvent event) {
    if (found >= 0 || !(event instanceof BusWord word) || word.answer() != Answer.ACK) {
      return;
    }
    if (word.kind() == Kind.ADDRESS) {
      address = word.value() & ~1;
      found = address == profile.address().eightBit() ? address : -1;
    } else if (word.kind() == Kind.WRITE && address != 0) {
      boolean command =
          prefixed[address] && profile.commands().withOpcode(word.value()).isPresent();
      prefixed[address] = word.value() == Command.PREFIX;
      found = command ? address : -1;
    }
  }
}
