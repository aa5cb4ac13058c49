package orrery.suites.session;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import orrery.fixtures.clause.Clauses;
import orrery.fixtures.input.PackedFiles;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Trait;
import orrery.fixtures.protocol.Hazard;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Sense;
import orrery.reports.record.Unit;
import orrery.reports.record.UnitFinding;
import orrery.rigs.rig.Controls;
import orrery.rigs.rig.Senses;
import orrery.rigs.rig.Wiring;
import orrery.suites.bench.Case;
import orrery.suites.link.UnitLink;
import orrery.suites.restore.UnitKeeper;
import orrery.suites.unit.UnitIdentity;

/** What the record says about the tool, the host, the rig and the unit. */
public final class RunFacts {
  private RunFacts() {}

  /** Orrery's version. */
  public static String version() {
    return PackedFiles.read("version.txt").orElseThrow().text().strip();
  }

  public static RunRecord.Host host() {
    return new RunRecord.Host(
        hostName(),
        Stream.of("os.name", "os.version", "os.arch")
            .map(System::getProperty)
            .collect(Collectors.joining(" ")),
        System.getProperty("java.version"),
        Runtime.getRuntime().availableProcessors());
  }

  private static String hostName() {
    // Asking the resolver can take seconds on a line PC with no network, so it comes last.
    String named = System.getenv("COMPUTERNAME");
    Path linux = Path.of("/proc/sys/kernel/hostname");
    try {
      if (named != null) {
        return named;
      }
      return Files.exists(linux)
          ? Files.readAllLines(linux).get(0)
          : InetAddress.getLocalHost().getHostName();
    } catch (IOException e) {
      return "unknown";
    }
  }

  static Unit unit(UnitLink link, UnitKeeper keeper, String mismatch, List<UnitFinding> findings) {
    Wiring wiring = link.rig().wiring();
    Unit.RigFacts rig =
        new Unit.RigFacts(
            wiring.kind(),
            wiring.place(),
            wiring.adapter(),
            wiring.real(),
            keeper.baud(),
            senses(link),
            controls(link));
    Profile profile = link.profile();
    UnitIdentity identity = keeper.identity();
    return new Unit(
        profile.id(),
        profile.manual(),
        profile.glass(),
        rig,
        identity.type().toString(),
        identity.version().toString(),
        identity.mark().toString(),
        mismatch,
        link.guard().memoryWrites(),
        assumptions(profile),
        Clauses.of(profile.id()),
        List.copyOf(findings),
        "");
  }

  static String again(UnitLink link, int baud, SessionPolicy policy, Case each, Hazard hazard) {
    Wiring wiring = link.rig().wiring();
    List<String> words = new ArrayList<>(List.of("orrery", "run"));
    words.addAll(wiring.flags());
    if (words.contains("--port") && baud != link.profile().baud()) {
      words.addAll(List.of("--baud", String.valueOf(baud)));
    }
    if (!policy.flags().contains("--model")) {
      words.addAll(List.of("--model", link.profile().id()));
    }
    words.addAll(policy.flags());
    if (!each.script().isEmpty()) {
      words.addAll(List.of("--script", each.script()));
    }
    if (wiring.real() && (hazard == Hazard.PERMANENT || hazard == Hazard.STRANDING)) {
      words.addAll(List.of("--allow", Spelling.of(hazard)));
    }
    words.addAll(List.of("--case", each.id()));
    return words.stream().map(RunFacts::quoted).collect(Collectors.joining(" "));
  }

  /** A word as a shell needs it. */
  public static String quoted(String word) {
    boolean plain =
        word.chars().allMatch(c -> Character.isLetterOrDigit(c) || "_-./:=+,@".indexOf(c) >= 0);
    return plain ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  private static List<Sense> senses(UnitLink link) {
    Senses senses = link.rig().senses();
    Map<Sense, Boolean> has =
        Map.of(
            Sense.REPLY, link.canAsk(),
            Sense.ACK, link.i2c().isPresent(),
            Sense.GPO, senses.gpo().isPresent(),
            Sense.BACKLIGHT, senses.backlight().isPresent(),
            Sense.SCREEN, senses.screen().isPresent());
    return Arrays.stream(Sense.values()).filter(sense -> has.getOrDefault(sense, false)).toList();
  }

  private static List<String> controls(UnitLink link) {
    Controls controls = link.rig().controls();
    return Stream.of(
            link.serial().map(port -> "host speed"),
            controls.power().map(control -> "power"),
            controls.override().map(control -> "override jumper"),
            controls.memoryLock().map(control -> "memory lock jumper"),
            controls.keys().keySet().stream().findAny().map(code -> "keys"))
        .flatMap(Optional::stream)
        .toList();
  }

  /** The figures of a profile that no manual states, by key. */
  public static Map<String, String> assumptions(Profile profile) {
    Map<String, String> assumed = new LinkedHashMap<>();
    profile
        .times()
        .forEach(
            (timing, time) -> assumed.put("times." + Spelling.of(timing), Quantities.show(time)));
    if (!profile.has(Trait.STATED_BUFFER)) {
      assumed.put("buffer", profile.buffer() + " bytes");
    }
    assumed.keySet().removeAll(profile.sources().keySet());
    return assumed;
  }
}
