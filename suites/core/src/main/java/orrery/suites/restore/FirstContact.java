package orrery.suites.restore;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Token;
import orrery.rigs.rig.Rig;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.bench.SafeBytes;
import orrery.suites.guard.SpeedCodes;
import orrery.suites.link.UnitLink;
import orrery.suites.unit.LaterGeneration;
import orrery.suites.unit.UnitAccess;

/**
 * Sends a unit's first bytes, which end the command that a kill or a pulled plug left half sent.
 */
public final class FirstContact {
  // With any low byte, a divisor with this high byte gives about 2400 baud.
  private static final int MIDDLING_HIGH_BYTE = 3;

  private FirstContact() {}

  /** Whether the journal has an entry that a run left open, on any port. */
  public static boolean isAnyRunCut(Journal journal) {
    return !Candidate.all(journal, "", Optional.empty()).isEmpty();
  }

  /** For a unit that may be of any model, and so the one of any entry on any port. */
  public static void withUnknownModel(Rig rig, UnitAccess unit, Journal journal) {
    Optional<JournalEntry> entry = entryToEnd(Candidate.all(journal, "", Optional.empty()));
    Profile profile =
        entry
            .map(JournalEntry::origin)
            .flatMap(origin -> origin.load().or(() -> Profiles.named(origin.model())))
            .orElse(unit.link().profile());
    UnitAccess sender = UnitAccess.of(rig, profile, line -> {});
    sender.link().address(unit.link().address());
    sender.link().relax(true);
    make(sender, entry);
    sender.link().pace();
    unit.contact().leadIn(Bytes.EMPTY);
    unit.link().rest();
  }

  /**
   * The entry whose last command is to be ended: one that is tied to the unit, or else one that
   * ends in a speed command, since only that can strand a unit whose id or port is not what it
   * seems.
   */
  static Optional<JournalEntry> entryToEnd(List<Candidate> candidates) {
    return Stream.of(
            candidates.stream().filter(Candidate::isTied),
            candidates.stream().filter(each -> !each.entry().last().speedCommand().isEmpty()),
            candidates.stream().filter(each -> each.tie() != UnitMatch.Tie.OTHER_LABEL))
        .flatMap(some -> some.map(Candidate::entry))
        .findFirst();
  }

  /**
   * Ends the entry's last command at the speed at which that was sent, or with no entry sends the
   * lead-in. The host comes back.
   *
   * @return the answer to a type query, if this took one at the host's own speed
   */
  static Optional<Bytes> make(UnitAccess unit, Optional<JournalEntry> likeliest) {
    UnitLink link = unit.link();
    if (likeliest.isEmpty()) {
      unit.contact().leadIn();
      return Optional.empty();
    }
    JournalEntry entry = likeliest.get();
    Profile profile =
        entry.origin().used(link.profile())
            ? link.profile()
            : entry.origin().load().orElse(link.profile());
    if (link.i2c().isPresent()
        && entry.calls(profile).stream().anyMatch(call -> call.changes(Setting.ADDRESS))) {
      // A 0x00 would put the unit at the general call's address. A query's prefix does less harm.
      unit.contact().leadIn(Bytes.EMPTY);
      return Optional.empty();
    }
    int given = link.baud();
    int sentAt = entry.last().baud() > 0 ? entry.last().baud() : given;
    if (link.serial().isEmpty() || !link.baud(sentAt)) {
      return make(unit, Optional.empty());
    }
    Optional<Token.Call> cut =
        HazardAnalysis.of(entry.last().speedCommand(), profile).calls().stream().findFirst();
    unit.contact().leadIn(cut.map(call -> parameters(call, profile, link)).orElse(Bytes.of(0)));
    link.rest();
    // Customer data that was cut short takes this query in, and can then be told from an owner's.
    Optional<Bytes> answer =
        TestPatterns.writtenBy(entry.calls(profile)).isEmpty() || cut.isPresent()
            ? Optional.empty()
            : Optional.of(unit.contact().askType(UnitLink.AMPLE));
    // The rest of that data, before bytes at other speeds could be taken for it.
    link.send(SafeBytes.filler(cut.isPresent() ? 1 : LaterGeneration.MARK_LENGTH));
    link.baud(given);
    if (sentAt != given) {
      // A unit at this speed may have heard a prefix in those bytes, and would lose its first
      // query.
      link.rest();
      link.send(SafeBytes.filler(1));
      link.rest();
    }
    return answer.filter(asked -> sentAt == given);
  }

  /** Bytes that select a speed which every port has, and that are harmless anywhere else. */
  private static Bytes parameters(Token.Call cut, Profile profile, UnitLink link) {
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
