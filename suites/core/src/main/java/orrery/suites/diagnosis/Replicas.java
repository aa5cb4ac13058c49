package orrery.suites.diagnosis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import orrery.fixtures.emulator.Fault;
import orrery.fixtures.fault.Suspect;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Question;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Sense;
import orrery.reports.summary.UnitRun;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.Senses;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;

/** Makes emulated copies of a unit on its rig, and counts the work that they do. */
final class Replicas {
  private static final int GREETING = 20;

  private final Evidence evidence;
  private final SessionPolicy policy;
  private final Optional<Profile> asRead;
  private long work;

  Replicas(Evidence evidence) {
    this.evidence = evidence;
    this.policy = SessionPolicy.standard().withSeed(evidence.seed());
    this.asRead = withTheUnitsReadings(evidence);
  }

  /** All the work so far, in the units of {@link CaseEvidence#work}. */
  long work() {
    return work;
  }

  /** A copy with these faults, straight from the factory. */
  Replica with(List<Suspect> faults) {
    return new Replica(faults.stream().map(Suspect::fault).toList());
  }

  /**
   * The other things that a unit may do with a parameter out of range, if the run did not show what
   * this one does. A command that misreads its parameters soon meets one.
   */
  List<Suspect> otherRangeReadings(Suspect misreading) {
    Question open = Question.OUT_OF_RANGE;
    boolean known =
        evidence.cases().stream()
            .flatMap(each -> each.result.readings().stream())
            .anyMatch(
                each -> each.clause().equals(open.id()) && open.readings().contains(each.taken()));
    return open.readings().stream()
        .filter(reading -> !known && !evidence.profile().reads(open, reading))
        .map(
            reading ->
                new Suspect(
                    new OtherReading(open, reading),
                    "",
                    misreading.commands(),
                    "a parameter out of range was " + reading))
        .toList();
  }

  private static final class OtherReading extends Fault {
    private final String keys;

    OtherReading(Question open, String reading) {
      super(open.id() + ":" + reading, "It takes another reading");
      keys = "readings: {" + open.id() + ": '" + reading + "'}";
    }

    @Override
    public Profile profile(Profile sound) {
      return sound.with(keys);
    }
  }

  /** A copy of the unit. Each case finds it as the one before left it. */
  final class Replica {
    private final List<Fault> faults;
    private final Map<Boolean, Session> sessions = new HashMap<>();

    private Replica(List<Fault> faults) {
      this.faults = faults;
    }

    Likeness run(CaseEvidence each) {
      try {
        Session session =
            sessions.computeIfAbsent(
                each.overI2c, i2c -> open(asRead.orElse(evidence.profile()), i2c));
        Likeness likeness = compare(each, session);
        if (!session.stopped().isEmpty()) {
          sessions.remove(each.overI2c);
        }
        // A fault can falsify a reading, so the profile's own readings get a second chance.
        if (asRead.isEmpty() || likeness == Likeness.SOUND || likeness == Likeness.FAILS_ALIKE) {
          return likeness;
        }
        Likeness second = compare(each, open(evidence.profile(), each.overI2c));
        return second == (each.failed() ? Likeness.FAILS_ALIKE : Likeness.SOUND)
            ? second
            : likeness;
      } catch (RigFailure cannotBeGreeted) {
        return Likeness.CONTRADICTS;
      }
    }

    private Likeness compare(CaseEvidence each, Session session) {
      CaseResult result = session.run(each.source.orElseThrow());
      work += CaseEvidence.work(result);
      return Likeness.of(evidence.unit().glass(), each, result);
    }

    private Session open(Profile builtTo, boolean i2c) {
      work += GREETING;
      EmulatedRig units = EmulatedRig.of(builtTo).faults(faults);
      Rig rig = i2c ? units.i2c(EmulatedRig.Mode.BIT_BANGED) : units.serial();
      return Session.open(withTheSameSenses(rig), evidence.profile(), policy);
    }
  }

  /** A measurement goes about its work according to what it can observe. */
  private Rig withTheSameSenses(Rig rig) {
    List<Sense> had = evidence.unit().rig().senses();
    Senses senses =
        new Senses(
            rig.senses().gpo().filter(any -> had.contains(Sense.GPO)),
            rig.senses().backlight().filter(any -> had.contains(Sense.BACKLIGHT)),
            rig.senses().screen().filter(any -> had.contains(Sense.SCREEN)));
    return new Rig(
        had.contains(Sense.REPLY) ? rig.wiring() : rig.wiring().withoutReplies(),
        rig.clock(),
        rig.link(),
        senses,
        rig.controls(),
        rig.release());
  }

  /** The profile with the unit's own readings and version, if any of them differs. */
  private static Optional<Profile> withTheUnitsReadings(Evidence evidence) {
    Profile profile = evidence.profile();
    List<String> keys = new ArrayList<>();
    UnitRun.readings(evidence.cases().stream().map(each -> each.result).toList())
        .forEach(
            (clause, taken) ->
                Question.withId(clause)
                    .filter(open -> open.readings().contains(taken) && !profile.reads(open, taken))
                    .ifPresent(open -> keys.add(clause + ": '" + taken + "'")));
    String version = evidence.unit().version();
    boolean otherVersion =
        version.length() == 2 && Integer.parseInt(version, 16) != profile.version();
    String yaml =
        (keys.isEmpty() ? "" : "readings: {" + String.join(", ", keys) + "}\n")
            + (otherVersion ? "version: 0x" + version : "");
    return yaml.isEmpty() ? Optional.empty() : Optional.of(profile.with(yaml));
  }
}
