package orrery.suites.identify;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import orrery.fixtures.model.ModuleType;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.suites.unit.LaterGeneration;
import orrery.suites.unit.UnitProof;

/**
 * All that a unit sent back to each query. No bytes mean no answer; no value, that it was not
 * asked.
 *
 * @param mark the answer to {@code FE 35}: a serial number, or in later units customer data
 */
public record UnitAnswers(Bytes type, Optional<Bytes> version, Optional<Bytes> mark) {
  static final int SERIAL_NUMBER_BYTES = 2;

  /** Of a unit that was asked for nothing but its type. */
  static UnitAnswers typeOnly(Bytes type) {
    return new UnitAnswers(type, Optional.empty(), Optional.empty());
  }

  Optional<ModuleType> listed() {
    return type.isEmpty() ? Optional.empty() : ModuleType.of(type.get(0));
  }

  List<Profile> profilesOfItsType() {
    return Profiles.all().stream().filter(this::isOfType).toList();
  }

  boolean isOfType(Profile profile) {
    return type.equals(Bytes.of(profile.type()));
  }

  /** Of those of its type, the one whose answer to {@code FE 35} is most like its own. */
  Optional<Profile> profile() {
    return profilesOfItsType().stream()
        .min(
            Comparator.comparing(
                each -> (UnitProof.replyLength(each, UnitProof.MARK) > 0) != (markLength() > 0)));
  }

  /** Whether it has a profile's type, but answers as that model's successor does. */
  boolean isLaterThan(Profile profile) {
    int marks = UnitProof.replyLength(profile, UnitProof.MARK);
    boolean hasSuccessorProfile =
        profilesOfItsType().stream()
            .anyMatch(each -> UnitProof.replyLength(each, UnitProof.MARK) > marks);
    return isOfType(profile)
        && ((markLength() == LaterGeneration.MARK_LENGTH && marks < LaterGeneration.MARK_LENGTH)
            || (!hasSuccessorProfile
                && versionLength() > 0
                && UnitProof.replyLength(profile, UnitProof.VERSION) == 0));
  }

  int markLength() {
    return mark.map(Bytes::size).orElse(0);
  }

  int versionLength() {
    return version.map(Bytes::size).orElse(0);
  }
}
