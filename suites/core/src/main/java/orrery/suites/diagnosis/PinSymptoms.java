package orrery.suites.diagnosis;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.fault.Suspect;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;

/** An output or a backlight that was in one state every time that it was observed. */
final class PinSymptoms {
  private PinSymptoms() {}

  static List<Symptom> of(Evidence evidence) {
    List<Symptom> symptoms = new ArrayList<>();
    int count = evidence.profile().gpos();
    // If no output ever moves, it is likelier to be the command than each pin.
    Predicate<Check> anyGpo = check -> check.sense() == Sense.GPO;
    if (count > 1 && onlyState(evidence, anyGpo).isPresent()) {
      stuck(evidence, anyGpo, "every GPO", "gpo", "").ifPresent(symptoms::add);
    } else {
      for (int number = 1; number <= count; number++) {
        Predicate<String> names = Pattern.compile("(?i)\\bgpo\\s+" + number + "\\b").asPredicate();
        stuck(
                evidence,
                anyGpo.and(check -> names.test(check.step())),
                Suspect.gpo(number),
                count == 1 ? "gpo" : "",
                "gpo:" + number)
            .ifPresent(symptoms::add);
      }
    }
    stuck(
            evidence,
            check -> check.sense() == Sense.BACKLIGHT,
            Suspect.BACKLIGHT,
            "backlight",
            "backlight")
        .ifPresent(symptoms::add);
    return symptoms;
  }

  /**
   * The symptom of one pin.
   *
   * @param switched how the names begin of the commands that work this pin alone, or empty
   * @param fault how the names of its stuck and dead faults end, or empty
   */
  private static Optional<Symptom> stuck(
      Evidence evidence, Predicate<Check> onPin, String part, String switched, String fault) {
    Optional<String> state = onlyState(evidence, onPin);
    List<CaseEvidence> witnesses =
        evidence.failed().stream()
            .filter(each -> each.failures.stream().anyMatch(onPin.and(PinSymptoms::isOnOrOff)))
            .toList();
    if (state.isEmpty() || witnesses.isEmpty()) {
      return Optional.empty();
    }
    boolean on = state.get().equals("on");
    String command = switched + (on ? "-off" : "-on");
    return Optional.of(
        new Symptom(
            (part.equals(Suspect.BACKLIGHT) ? "the " : "")
                + part
                + (on ? " stays on" : " stays off"),
            part,
            evidence.profile().commands().has(command) ? List.of(command) : List.of(),
            witnesses,
            other -> other.failures.stream().allMatch(onPin),
            fault.isEmpty()
                ? List.of()
                : List.of(Faults.suspect(evidence.profile(), (on ? "stuck-" : "dead-") + fault))));
  }

  private static Optional<String> onlyState(Evidence evidence, Predicate<Check> onPin) {
    List<String> states =
        evidence
            .observations()
            .filter(onPin.and(PinSymptoms::isOnOrOff))
            .map(Check::observed)
            .distinct()
            .toList();
    return states.size() == 1 ? Optional.of(states.get(0)) : Optional.empty();
  }

  private static boolean isOnOrOff(Check check) {
    return check.observed().equals("on") || check.observed().equals("off");
  }
}
