package orrery.suites.restore;

import java.util.Optional;
import java.util.stream.Stream;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Token;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.bench.SafeBytes;
import orrery.suites.guard.SpeedCodes;
import orrery.suites.link.UnitLink;
import orrery.suites.unit.LaterGeneration;
import orrery.suites.unit.UnitAccess;

/** Ends the stored command that a kill or a pulled plug may have left half sent. */
final class CutCommand {
  // With any low byte, a divisor with this high byte gives about 2400 baud.
  private static final int MIDDLING_HIGH_BYTE = 3;

  private CutCommand() {}

  /** Sends a unit's first bytes, at the speed of the entry's last command. The host comes back. */
  static void finish(UnitAccess unit, JournalEntry entry) {
    UnitLink link = unit.link();
    Profile profile = link.profile();
    if (link.i2c().isPresent()
        && entry.calls(profile).stream().anyMatch(call -> call.changes(Setting.ADDRESS))) {
      // A 0x00 would put the unit at the general call's address. A query's prefix does less harm.
      unit.contact().leadIn(Bytes.EMPTY);
      return;
    }
    int given = link.baud();
    if (entry.last().baud() > 0 && link.serial().isPresent() && link.baud(entry.last().baud())) {
      Optional<Token.Call> cut =
          HazardAnalysis.of(entry.last().speedCommand(), profile).calls().stream().findFirst();
      unit.contact().leadIn(cut.map(call -> parameters(call, link)).orElse(Bytes.of(0)));
      // The rest of any customer data, before bytes at other speeds could be taken for it.
      link.rest();
      link.send(SafeBytes.filler(cut.isPresent() ? 1 : LaterGeneration.MARK_LENGTH));
      link.baud(given);
    }
  }

  /** Bytes that select a speed which every port has, and that are harmless anywhere else. */
  private static Bytes parameters(Token.Call cut, UnitLink link) {
    Profile profile = link.profile();
    Stream<Bytes> choices =
        SpeedCodes.isDivisor(cut)
            ? Stream.of(Bytes.of(cut.arguments().get(1), MIDDLING_HIGH_BYTE))
            : SpeedCodes.safestFirst(profile).stream().map(speed -> Bytes.of(speed.code()));
    return choices
        .filter(bytes -> SafeBytes.harmless(bytes, profile.commands()))
        .filter(bytes -> link.belief().speedInDoubt().hear(bytes, link.baud()).misheard().isEmpty())
        .findFirst()
        .orElse(Bytes.EMPTY);
  }
}
