package orrery.suites.measure.common;

import java.util.ArrayList;
import java.util.List;
import orrery.fixtures.model.BaudDivisor;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.I2cAddress;
import orrery.fixtures.protocol.Parameter;
import orrery.suites.measure.overrun.Load;

/** Chooses the bytes after an opcode where only their number matters, so as to change least. */
public final class HarmlessArguments {
  // Not an opcode, and not the number of a file that a unit is sold with.
  private static final int ANY = 0x7F;

  private HarmlessArguments() {}

  /** A command that changes the link is given the setting in force. */
  public static Bytes of(
      Command command, Profile profile, int speedCode, int baud, I2cAddress address) {
    if (command.changes().isEmpty()) {
      return plain(command, profile);
    }
    Bytes whole =
        switch (command.changes().get()) {
          case SPEED ->
              command.length() == 1
                  ? command.with(speedCode)
                  : BaudDivisor.command(profile, BaudDivisor.of(profile).nearest(baud));
          case ADDRESS -> command.with(address.eightBit());
          case REPLY_ROUTE -> command.with(1);
          case LOCK -> command.with(0);
          // Not blanks: recovery after a killed run knows the unit by the data left in it.
          case CUSTOMER_DATA -> command.with(Load.TEXT.fill(command.length()));
        };
    return whole.slice(2, whole.size());
  }

  private static Bytes plain(Command command, Profile profile) {
    // The profile may have been fitted to the unit since the case was planned.
    Bytes undo = profile.commands().named(command.name()).orElse(command).undo();
    if (undo.size() == 2 + command.length()) {
      return undo.slice(2, undo.size());
    }
    Integer usual = profile.defaults().get(command.name().replaceFirst("^(set|save)-", ""));
    List<Bytes> parts = new ArrayList<>();
    for (Parameter parameter : command.parameters()) {
      int value;
      if (usual != null && parameter.allows(usual)) {
        value = usual;
      } else if (parameter.length() > 1) {
        // A serial number, which is echoed, gets the value that reads as blank.
        value = command.reply() > 0 ? 0xFF : ' ';
      } else {
        value = parameter.min() == 0 && parameter.max() == 0xFF ? ANY : parameter.min();
      }
      parts.add(Bytes.of(value).repeat(parameter.length()));
    }
    return Bytes.join(parts);
  }
}
