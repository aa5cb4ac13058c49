package orrery.suites.fidelity.audit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import orrery.fixtures.emulator.Fault;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.PackedFiles;
import orrery.fixtures.input.YamlField;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Measurement;
import orrery.reports.record.Reading;
import orrery.reports.record.Traffic;
import orrery.reports.record.Verdict;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.suites.bench.Case;
import orrery.suites.bench.Need;
import orrery.suites.run.EmulatedUnit;
import orrery.suites.script.Scripts;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;

/** Runs cases against a model's faults, each case on an emulated unit of its own. */
public final class Audit {
  private static final SessionPolicy POLICY = SessionPolicy.standard();
  private static final Pattern OPCODE = Pattern.compile("FE (?=(..))");
  private static final String FIRST_CONTACT = "(first contact)";
  private static final double FAR = 0.25;

  private final Profile profile;
  private final int enough;
  private final List<Known> withAllSenses;
  private final List<Known> withRepliesAlone;
  private final YamlField excuses =
      YamlField.parse(PackedFiles.read("audit-excuses.yaml").orElseThrow());

  /** A case, and what it comes to on a sound unit. */
  private record Known(
      Case each,
      Set<String> commands,
      List<Reading> readings,
      List<Measurement> figures,
      String heard,
      int traffic) {}

  /** What some cases came to on a faulty unit, and whether any of them heard other bytes. */
  private record Trial(Detection caught, boolean heardOtherwise) {}

  /**
   * Runs the cases on a sound unit. Each later trial stops once {@code enough} cases have failed.
   */
  public Audit(Profile profile, List<Case> cases, int enough) {
    this.profile = profile;
    this.enough = enough;
    this.withAllSenses = baseline(cases, false);
    this.withRepliesAlone =
        baseline(
            cases.stream().filter(each -> !each.needs().contains(Need.Plain.I2C)).toList(), true);
  }

  public AuditedFault of(Fault fault) {
    Trial all = trial(fault, withAllSenses, false);
    Trial cable = trial(fault, withRepliesAlone, true);
    boolean reaches =
        cable.caught().isNoticed()
            || cable.heardOtherwise()
            || CableVisibility.showsOnTheCable(profile, fault);
    return new AuditedFault(
        profile.id(), fault, all.caught(), cable.caught(), reaches, excuse(fault));
  }

  private synchronized String excuse(Fault fault) {
    return excuses.get(profile.id()).get(fault.name()).text("");
  }

  private List<Known> baseline(List<Case> cases, boolean bare) {
    List<Known> known = new ArrayList<>();
    for (Case each : cases) {
      CaseResult result = session(each, List.of(), bare).run(each);
      if (result.verdict() == Verdict.FAIL || result.verdict() == Verdict.ERROR) {
        throw new BadInput(
            each.id() + " does not pass on a sound " + profile + ", so it would catch everything.");
      }
      if (result.checks().stream().anyMatch(check -> check.verdict() != Verdict.UNOBSERVED)) {
        known.add(
            new Known(
                each,
                commands(result),
                result.readings(),
                result.measurements(),
                heard(result),
                result.transcript().size()));
      }
    }
    known.sort(Comparator.comparingInt(Known::traffic));
    return known;
  }

  private Trial trial(Fault fault, List<Known> cases, boolean bare) {
    Map<Detection.Way, List<String>> found = new EnumMap<>(Detection.Way.class);
    boolean heardOtherwise = false;
    boolean failsAtOnce = false;
    for (Known known : cases) {
      // A fault of one command is looked for in the cases that send it.
      if (fault
          .command()
          .filter(c -> !known.commands().contains(Bytes.of(c.opcode()).toString()))
          .isPresent()) {
        continue;
      }
      Detection.Way way;
      try {
        Session session = session(known.each(), List.of(fault), bare);
        CaseResult result = session.run(known.each());
        way = way(result, known);
        failsAtOnce |= session.unit().failsOutsideCases();
        // A measurement's own traffic follows what it finds, so only scripts are compared.
        heardOtherwise |= Scripts.isScripted(known.each()) && !heard(result).equals(known.heard());
      } catch (RigFailure mute) {
        return new Trial(new Detection(Detection.Way.NO_VERDICT, List.of(FIRST_CONTACT)), true);
      }
      found.computeIfAbsent(way, key -> new ArrayList<>()).add(known.each().id());
      if (found.getOrDefault(Detection.Way.FAILED, List.of()).size() >= enough) {
        break;
      }
    }
    if (failsAtOnce) {
      found.putIfAbsent(Detection.Way.FAILED, List.of(FIRST_CONTACT));
    }
    found.put(Detection.Way.MISSED, List.of());
    Map.Entry<Detection.Way, List<String>> best = found.entrySet().iterator().next();
    return new Trial(new Detection(best.getKey(), best.getValue()), heardOtherwise);
  }

  private static Detection.Way way(CaseResult result, Known known) {
    return switch (result.verdict()) {
      case FAIL -> Detection.Way.FAILED;
      case ERROR -> Detection.Way.NO_VERDICT;
      default ->
          (result.readings().equals(known.readings())
                  && result.measurements().stream()
                      .noneMatch(figure -> moved(figure, known.figures())))
              ? Detection.Way.MISSED
              : Detection.Way.RECORDED;
    };
  }

  private Session session(Case each, List<Fault> faults, boolean bare) {
    return new EmulatedUnit(profile, faults, POLICY, false, bare ? Rig::bare : rig -> rig)
        .session(each);
  }

  /** The opcodes that a case sent, known to the model or not, apart from those that prepare it. */
  private Set<String> commands(CaseResult result) {
    String sent = traffic(result, Traffic.Kind.SENT).replaceFirst(profile.prepare().toString(), "");
    return OPCODE.matcher(sent).results().map(found -> found.group(1)).collect(Collectors.toSet());
  }

  /** Whether a figure lies well away from the sound unit's, as a diff of the two would show. */
  private static boolean moved(Measurement figure, List<Measurement> sound) {
    Double value = figure.value();
    return value != null
        && sound.stream()
            .filter(
                each ->
                    each.name().equals(figure.name()) && each.variant().equals(figure.variant()))
            .map(Measurement::value)
            .anyMatch(usual -> usual != null && Math.abs(value - usual) > FAR * Math.abs(usual));
  }

  private static String heard(CaseResult result) {
    return traffic(result, Traffic.Kind.RECEIVED);
  }

  private static String traffic(CaseResult result, Traffic.Kind kind) {
    return result.transcript().stream()
        .filter(traffic -> traffic.kind() == kind)
        .map(Traffic::bytes)
        .collect(Collectors.joining(" "));
  }
}
