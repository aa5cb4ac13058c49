package orrery.suites.restore;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.rig.RigFailure;

/** A journal entry that may be about the unit on a rig, and what ties it to that unit. */
record Candidate(Path file, JournalEntry entry, UnitMatch.Tie tie) {
  /**
   * The likeliest first.
   *
   * @param label the unit's id on a line, or empty
   * @param vouched the entry that a person says is this unit's
   * @throws RigFailure if a test on another port has not finished with a unit of this id
   */
  static List<Candidate> all(Journal journal, String label, Optional<Path> vouched) {
    List<Journal.Open> entries = journal.all();
    for (Journal.Open open : entries) {
      if (open.busy() && tie(open, label, Optional.empty()) == UnitMatch.Tie.LABEL) {
        throw new RigFailure(
            "Unit %s is still under test on %s, where it has been changed. Test it again once that test has ended."
                .formatted(label, open.entry().origin().place()));
      }
    }
    return entries.stream()
        .filter(open -> !open.busy())
        .map(open -> new Candidate(open.file(), open.entry(), tie(open, label, vouched)))
        .sorted(Comparator.comparing(Candidate::tie))
        .toList();
  }

  private static UnitMatch.Tie tie(Journal.Open open, String label, Optional<Path> vouched) {
    String then = open.entry().origin().label();
    if (vouched.equals(Optional.of(open.file()))) {
      return UnitMatch.Tie.VOUCHED;
    }
    if (!then.isEmpty() && !label.isEmpty()) {
      return then.equalsIgnoreCase(label) ? UnitMatch.Tie.LABEL : UnitMatch.Tie.OTHER_LABEL;
    }
    return open.here() ? UnitMatch.Tie.PORT : UnitMatch.Tie.NONE;
  }

  boolean isTied() {
    return tie.compareTo(UnitMatch.Tie.PORT) <= 0;
  }

  /** Whether a unit of this model could be the entry's. A user's own id says nothing of that. */
  boolean mayBe(Profile profile) {
    String model = entry.origin().model();
    return model.equals(profile.id())
        || (!Profiles.ids().contains(model)
            && entry.identity().type().equals(Bytes.of(profile.type())));
  }

  /** The profile that its unit was tested under. Throws {@link RigFailure} if that is gone. */
  Profile profile() {
    return entry
        .origin()
        .load()
        .orElseThrow(
            () ->
                new RigFailure(
                    """
                    %s, and its profile %s can no longer be read, so nothing was put back.
                      To name it:          orrery recover --model FILE, with the same rig flags
                      To give the unit up: orrery recover --forget --entry %s"""
                        .formatted(cutShort(), profileName(), file)));
  }

  String profileName() {
    JournalEntry.Origin origin = entry.origin();
    return origin.profile().isEmpty() ? origin.model() : origin.profile();
  }

  /** The start of a sentence about it. */
  String cutShort() {
    JournalEntry.Origin origin = entry.origin();
    return "A run on %s%s was cut short"
        .formatted(origin.place(), origin.label().isEmpty() ? "" : " for unit " + origin.label());
  }

  /** The failure for a unit that may or may not be the entry's. */
  RigFailure unsure() {
    return new RigFailure(
        """
        %s, and it cannot be told whether this is the same unit, so nothing was put back.
          If it is:      orrery recover --same-unit --entry FILE, with the same rig flags
          If it is not:  orrery recover --forget --entry FILE, with the same rig flags
        FILE holds the old values: %s"""
            .formatted(cutShort(), file));
  }
}
