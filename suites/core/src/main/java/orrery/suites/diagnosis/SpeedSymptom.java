package orrery.suites.diagnosis;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.fault.Suspect;
import orrery.fixtures.model.Speed;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.Check;
import orrery.reports.record.Traffic;

/** Speed codes after which the unit was found at another speed than the manual's. */
final class SpeedSymptom {
  private static final String COMMAND = "set-baud";
  private static final Pattern FOUND = Pattern.compile("it answers at (\\d{1,8}) baud");

  private SpeedSymptom() {}

  private record Miss(Speed speed, String command, int found) {
    @Override
    public String toString() {
      return "speed code 0x%s gives %s baud, not %s"
          .formatted(Bytes.of(speed.code()), found, speed.baud());
    }
  }

  static List<Symptom> of(Evidence evidence) {
    if (!evidence.profile().commands().has(COMMAND)) {
      return List.of();
    }
    Set<Miss> misses = new LinkedHashSet<>();
    List<CaseEvidence> witnesses = new ArrayList<>();
    for (CaseEvidence each : evidence.failed()) {
      List<Miss> own =
          each.failures.stream().flatMap(check -> miss(evidence, check).stream()).toList();
      if (!own.isEmpty()) {
        misses.addAll(own);
        witnesses.add(each);
      }
    }
    // A code that leaves the unit where it was may just as well have been ignored.
    if (misses.isEmpty() || !wasEverMoved(evidence)) {
      return List.of();
    }
    List<Suspect> seeded = misses.stream().flatMap(miss -> seed(evidence, miss).stream()).toList();
    return List.of(
        new Symptom(
            misses.stream().map(Miss::toString).collect(Collectors.joining("; ")),
            "",
            List.of(COMMAND),
            witnesses,
            other -> misses.stream().anyMatch(miss -> sends(other, miss.command())),
            seeded.size() == misses.size() ? seeded : List.of()));
  }

  private static Optional<Miss> miss(Evidence evidence, Check check) {
    Matcher found = FOUND.matcher(check.observed());
    for (Speed speed : found.matches() ? evidence.profile().speeds() : List.<Speed>of()) {
      String command = evidence.profile().commands().bytes(COMMAND, speed.code()).toString();
      if (check.step().equals("send " + command)) {
        return Optional.of(new Miss(speed, command, Integer.parseInt(found.group(1))));
      }
    }
    return Optional.empty();
  }

  /** Whether the cases that send a speed code heard the unit at more than one speed. */
  private static boolean wasEverMoved(Evidence evidence) {
    return evidence.cases().stream()
            .filter(each -> each.id().matches("baud/\\d+"))
            .flatMap(each -> each.result.transcript().stream())
            .filter(traffic -> traffic.kind() == Traffic.Kind.RECEIVED)
            .filter(traffic -> traffic.bytes().equals(evidence.unit().type()))
            .map(Traffic::baud)
            .distinct()
            .count()
        > 1;
  }

  /** The emulator's fault for the code, if it leads to the same speed. */
  private static Optional<Suspect> seed(Evidence evidence, Miss miss) {
    Speed speed = miss.speed();
    return Optional.of(speed.code())
        .filter(any -> evidence.profile().speeds().size() > 1)
        .map(code -> Faults.suspect(evidence.profile(), "wrong-speed:" + code))
        .filter(suspect -> suspect.fault().speed(speed.code(), speed.baud()) == miss.found());
  }

  private static boolean sends(CaseEvidence each, String command) {
    return each.result.transcript().stream()
        .anyMatch(
            traffic -> traffic.kind() == Traffic.Kind.SENT && traffic.bytes().contains(command));
  }
}
