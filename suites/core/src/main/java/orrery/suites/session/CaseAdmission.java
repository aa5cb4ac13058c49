package orrery.suites.session;

import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.Setting;
import orrery.rigs.rig.Controls;
import orrery.rigs.rig.I2cLink;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.rig.Switch;
import orrery.suites.bench.Case;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.bench.Need;

/** Decides whether a case may be sent on a rig, and says why not. */
public final class CaseAdmission {
  private CaseAdmission() {}

  /** Why a real module may not be sent bytes of this hazard, whatever the rig. */
  public static Optional<String> hazard(HazardAnalysis exposure, SessionPolicy policy) {
    return switch (exposure.hazard()) {
      case FORBIDDEN ->
          Optional.of(exposure.cause() + " can destroy a unit, and is never sent to one");
      case PERMANENT ->
          policy.allowed().contains(Hazard.PERMANENT)
              ? Optional.empty()
              : Optional.of(
                  "it makes a permanent change (" + exposure.cause() + "); add --allow permanent");
      default -> Optional.empty();
    };
  }

  /** Why no rig can run a case on a unit of its profile. */
  public static Optional<String> unmet(Case each) {
    return each.needs().stream()
        .flatMap(
            need -> need instanceof Need.Unmet unmet ? Stream.of(unmet.reason()) : Stream.empty())
        .findFirst();
  }

  static Optional<String> refusal(
      Case each, HazardAnalysis exposure, Rig rig, boolean canAsk, SessionPolicy policy) {
    boolean real = rig.wiring().real();
    return unmet(each)
        .or(() -> real ? hazard(exposure, policy) : Optional.empty())
        .or(() -> each.needs().stream().flatMap(need -> lack(need, rig).stream()).findFirst())
        .or(() -> real && each.script().isEmpty() ? tooLong(each, policy) : Optional.empty())
        .or(() -> noWayBack(exposure, rig, canAsk));
  }

  private static Optional<String> lack(Need need, Rig rig) {
    Controls controls = rig.controls();
    if (need instanceof Need.Key key) {
      return unless(
          controls.keys().containsKey(key.code()), "the rig cannot press the keys that it needs");
    }
    if (!(need instanceof Need.Plain plain)) {
      return Optional.empty();
    }
    return switch (plain) {
      case SERIAL -> unless(rig.link() instanceof SerialLink, "it needs a serial link");
      case I2C -> unless(rig.link() instanceof I2cLink, "it needs an I²C link");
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

  private static Optional<String> tooLong(Case each, SessionPolicy policy) {
    return unless(
        each.needs().stream()
            .noneMatch(
                need ->
                    need instanceof Need.Patience waits
                        && waits.total().compareTo(policy.patience()) > 0),
        "it waits longer than " + Quantities.show(policy.patience()) + "; raise --longest-wait");
  }

  private static Optional<String> noWayBack(HazardAnalysis exposure, Rig rig, boolean canAsk) {
    Set<Setting> changes = exposure.changes();
    boolean serial = rig.link() instanceof SerialLink;
    boolean rescuable = rig.controls().power().isPresent() && rig.controls().override().isPresent();
    return unless(
            !exposure.strands() || rescuable || !rig.wiring().real(),
            "it could strand the unit, and the rig has no power and override controls to rescue it")
        .or(
            () ->
                unless(
                    serial || !changes.contains(Setting.SPEED),
                    "a speed change cannot be checked over I²C"))
        .or(
            () ->
                unless(
                    !changes.contains(Setting.ADDRESS) || rig.wiring().address().isPresent(),
                    "a serial link cannot read the old I²C address; give it in a rig file"))
        .or(
            () ->
                unless(
                    canAsk
                        || changes.isEmpty()
                        || (!serial && changes.equals(Set.of(Setting.ADDRESS))),
                    "without replies the old value could not be put back and checked"));
  }

  private static Optional<String> unless(boolean fine, String reason) {
    return fine ? Optional.empty() : Optional.of(reason);
  }
}
