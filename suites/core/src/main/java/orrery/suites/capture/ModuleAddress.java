package orrery.suites.capture;

import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.I2cAddress;
import orrery.fixtures.protocol.Setting;
import orrery.rigs.capture.CaptureEvent;
import orrery.rigs.capture.CaptureEvent.Answer;
import orrery.rigs.capture.CaptureEvent.BusWord;
import orrery.rigs.capture.CaptureEvent.Kind;
import orrery.rigs.capture.CaptureLines;
import orrery.rigs.capture.I2cDecoder;

/**
 * Finds the module among the devices on a bus. Another device may be sent what looks like a command
 * by chance, or be at the factory address, so neither settles it alone.
 */
final class ModuleAddress {
  private static final int ENOUGH_COMMANDS = 3;
  // How many more bytes are read once something has answered at the factory address.
  private static final int PATIENCE = 20_000;

  private final Profile profile;
  private final int factory;
  private final boolean[] prefixed = new boolean[256];
  private final int[] commands = new int[256];
  private int address;
  private int likeliest;
  private boolean sure;
  private int sinceFactory;

  private ModuleAddress(Profile profile) {
    this.profile = profile;
    factory = profile.address().eightBit();
    likeliest = factory;
  }

  /** A device that takes several commands, or else the factory address, or else the likeliest. */
  static I2cAddress find(CaptureLines lines, Profile profile) {
    ModuleAddress search = new ModuleAddress(profile);
    I2cDecoder.decode(
        lines,
        I2cDecoder.Mode.STRICT,
        search::see,
        () -> !search.sure && search.sinceFactory < PATIENCE);
    return I2cAddress.ofEightBit(
        search.sure || search.sinceFactory == 0 ? search.likeliest : search.factory);
  }

  private void see(CaptureEvent event) {
    if (sure || !(event instanceof BusWord word) || word.answer() != Answer.ACK) {
      return;
    }
    if (word.kind() == Kind.ADDRESS) {
      address = word.value() & ~1;
      // A read after 0xFE shows that it was the number of a register.
      prefixed[address] &= word.value() == address;
    } else if (word.kind() == Kind.WRITE && address != 0) {
      if (prefixed[address]) {
        profile.commands().withOpcode(word.value()).ifPresent(this::count);
      }
      prefixed[address] = word.value() == Command.PREFIX;
    }
    sinceFactory += sinceFactory > 0 || address == factory ? 1 : 0;
  }

  private void count(Command command) {
    commands[address]++;
    sure =
        address == factory
            || commands[address] >= ENOUGH_COMMANDS
            || command.changes(Setting.ADDRESS);
    likeliest = sure || commands[address] > commands[likeliest] ? address : likeliest;
  }
}
