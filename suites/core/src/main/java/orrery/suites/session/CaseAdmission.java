package orrery.suites.session;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Token;
import orrery.fixtures.protocol.Uart;
import orrery.rigs.rig.Controls;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.SpeedSupport;
import orrery.rigs.rig.Switch;
import orrery.suites.bench.Case;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.bench.Need;
import orrery.suites.guard.Refused;
import orrery.suites.guard.Risk;
import orrery.suites.guard.SpeedBelief;
import orrery.suites.guard.SpeedCodes;
import orrery.suites.link.UnitLink;
import orrery.suites.restore.UnitKeeper;
import orrery.suites.restore.WayBack;

/** Decides whether a case, or one stored command of it, may be sent on a rig, and says why not. */
public final class CaseAdmission {
  private static final int CLEARLY_ANOTHER_TABLE = 2;

  private final UnitLink link;
  private final Rig rig;
  private final UnitKeeper keeper;
  private final SessionPolicy policy;
  private final String unproven;
  private final boolean speedFailed;

  /**
   * For the unit as it is now believed to be.
   *
   * @param unproven why the unit gets only what is volatile on every known model, or empty
   * @param speedFailed whether a case that changes the speed has failed
   */
  CaseAdmission(
      UnitLink link,
      UnitKeeper keeper,
      SessionPolicy policy,
      String unproven,
      boolean speedFailed) {
    this.speedFailed = speedFailed;
    this.link = link;
    this.rig = link.rig();
    this.keeper = keeper;
    this.policy = policy;
    this.unproven = unproven;
  }

  /** A case's hazard for a sound unit on a bare cable at the factory speed. */
  public static Hazard hazardOnCable(Case each, Profile profile) {
    int baud = profile.baud();
    return worst(
        WayBack.onCable(profile, baud).risks(HazardAnalysis.of(each.plan(), profile, baud)));
  }

  public static Hazard worst(List<Risk> risks) {
    return risks.stream().reduce(Risk.NONE, Risk::worse).hazard();
  }

  /** Why no rig can run a case on a unit of its profile. */
  public static Optional<String> unmet(Case each) {
    return each.needs().stream()
        .flatMap(
            need -> need instanceof Need.Unmet unmet ? Stream.of(unmet.reason()) : Stream.empty())
        .findFirst();
  }

  /** Why a real module may not be given this risk. */
  public static Optional<String> forbids(Risk risk, SessionPolicy policy) {
    if (policy.allowed().contains(risk.hazard())) {
      return Optional.empty();
    }
    return switch (risk.hazard()) {
      case FORBIDDEN ->
          Optional.of("it can destroy a unit (" + risk.cause() + "), and is never sent to one");
      case PERMANENT ->
          Optional.of("it makes a permanent change (" + risk.cause() + "); add --allow permanent");
      case STRANDING ->
          Optional.of("it could strand the unit (" + risk.cause() + "); add --allow stranding");
      case VOLATILE, RESTORABLE -> Optional.empty();
    };
  }

  WayBack wayBack() {
    return new WayBack(
        link.profile(),
        baud -> link.serial().map(port -> port.support(baud)).orElse(SpeedSupport.SHOWN),
        keeper.baud(),
        isLockKnown(),
        seemsLocked(),
        link.controls().canOverride());
  }

  boolean isLockKnown() {
    return rig.wiring().lock().isPresent() || rig.wiring().factoryState();
  }

  /** Whether it has ignored every speed code so far, as a unit does whose speed is locked. */
  boolean mayBeLocked() {
    SpeedBelief speed = link.belief().speed();
    return link.profile().commands().has("set-lock")
        && !isLockKnown()
        && !speed.misses().isEmpty()
        && speed.landings().values().stream().noneMatch(SpeedBelief.Landing::moved);
  }

  /** Whether it has ignored so many that a faulty code does not explain it. */
  boolean seemsLocked() {
    return mayBeLocked() && link.belief().speed().misses().size() >= CLEARLY_ANOTHER_TABLE;
  }

  /** A case's risks on this rig, worst first. */
  List<Risk> risks(HazardAnalysis analysis) {
    return Stream.concat(
            wayBack().risks(analysis).stream(),
            analysis.calls().stream().flatMap(call -> anotherTable(call).stream()).limit(1))
        .sorted(Comparator.comparing(Risk::hazard).reversed())
        .toList();
  }

  Optional<String> refusal(Case each, HazardAnalysis analysis, List<Risk> risks) {
    return unmet(each)
        .or(
            () ->
                unless(
                    unproven.isEmpty() || risks.isEmpty(),
                    unproven
                        + ", so it gets only what is volatile on every known model; not sent: "
                        + analysis.cause()))
        .or(() -> forbidden(risks.stream().filter(risk -> risk.hazard() != Hazard.STRANDING)))
        .or(() -> each.needs().stream().flatMap(need -> lack(need).stream()).findFirst())
        .or(() -> rig.wiring().real() && each.script().isEmpty() ? tooLong(each) : Optional.empty())
        .or(() -> uncheckable(analysis.changes()))
        .or(() -> forbidden(risks.stream()));
  }

  /** Throws {@link Refused} unless this command, with these parameters, may go out now. */
  void require(Token.Call call) {
    for (Risk risk :
        Stream.concat(Stream.of(wayBack().risk(call)), anotherTable(call).stream()).toList()) {
      Optional<String> why = forbidden(Stream.of(risk));
      if (why.isPresent()) {
        throw new Refused(risk.hazard(), why.get());
      }
    }
    call.command()
        .changes()
        .flatMap(setting -> uncheckable(Set.of(setting)))
        .ifPresent(
            why -> {
              throw new Refused(call.hazard(), why);
            });
  }

  // An emulator in process costs nothing, so it may be given anything.
  private Optional<String> forbidden(Stream<Risk> risks) {
    return risks
        .filter(risk -> rig.wiring().real())
        .flatMap(risk -> forbids(risk, policy).stream())
        .findFirst();
  }

  /** Once the unit's speed table is clearly not the profile's, no code can be trusted. */
  private Optional<Risk> anotherTable(Token.Call call) {
    if (mayBeLocked() && !speedFailed) {
      // The lock probe judges nothing, so the codes that it saw ignored must not excuse every case.
      return Optional.empty();
    }
    List<SpeedBelief.Landing> misses =
        link.belief().speed().misses().stream()
            .filter(miss -> SpeedCodes.isDivisor(call) || !SpeedCodes.isDivisor(miss.command()))
            .toList();
    boolean wayHome =
        misses.stream()
            .anyMatch(
                miss ->
                    miss.readings().stream()
                        .anyMatch(baud -> Uart.agree(baud, keeper.firstBaud())));
    if (!call.changes(Setting.SPEED) || !(wayHome || misses.size() >= CLEARLY_ANOTHER_TABLE)) {
      return Optional.empty();
    }
    return Optional.of(
        new Risk(
            Hazard.STRANDING,
            misses.stream()
                .map(
                    miss ->
                        "%s gave %s baud, not %s"
                            .formatted(miss.command().bytes(), miss.to(), miss.readings().get(0)))
                .collect(
                    Collectors.joining(", and ", "its speed table is not the manual's: ", ""))));
  }

  private Optional<String> lack(Need need) {
    Controls controls = rig.controls();
    if (need instanceof Need.Key key) {
      return unless(
          controls.keys().containsKey(key.code()), "the rig cannot press the keys that it needs");
    }
    if (!(need instanceof Need.Plain plain)) {
      return Optional.empty();
    }
    return switch (plain) {
      case SERIAL -> unless(link.serial().isPresent(), "it needs a serial link");
      case I2C -> unless(link.i2c().isPresent(), "it needs an I²C link");
      case POWER -> unless(controls.power().isPresent(), "the rig has no power control");
      case OVERRIDE ->
          unless(controls.override().isPresent(), "the rig has no override jumper control");
      case MEMORY_LOCK ->
          unless(controls.memoryLock().isPresent(), "the rig has no memory lock jumper control");
      case TIMED_KEYS ->
          unless(
              controls.keys().values().stream().allMatch(Switch::keepsTime),
              "it times key presses, which takes keys on GPIO lines with no settle time");
      case FACTORY_STATE ->
          unless(
              rig.wiring().factoryState(),
              "it needs a unit known to be in its factory state (see the rig file)");
    };
  }

  private Optional<String> tooLong(Case each) {
    return unless(
        each.needs().stream()
            .noneMatch(
                need ->
                    need instanceof Need.Patience waits
                        && waits.total().compareTo(policy.patience()) > 0),
        "it waits longer than " + Quantities.show(policy.patience()) + "; raise --longest-wait");
  }

  private Optional<String> uncheckable(Set<Setting> changes) {
    boolean serial = link.serial().isPresent();
    return unless(
            serial || !changes.contains(Setting.SPEED), "a speed change cannot be checked over I²C")
        .or(
            () ->
                unless(
                    !changes.contains(Setting.ADDRESS) || rig.wiring().address().isPresent(),
                    "a serial link cannot read the old I²C address; give it in a rig file"))
        .or(
            () ->
                unless(
                    link.canAsk()
                        || changes.isEmpty()
                        || (!serial && changes.equals(Set.of(Setting.ADDRESS))),
                    "without replies the old value could not be put back and checked"));
  }

  private static Optional<String> unless(boolean fine, String reason) {
    return fine ? Optional.empty() : Optional.of(reason);
  }
}
