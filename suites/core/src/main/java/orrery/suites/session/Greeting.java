package orrery.suites.session;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Trait;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.UnitFinding;
import orrery.rigs.i2c.I2cRig;
import orrery.rigs.rig.I2cLink;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.rig.Wiring;
import orrery.suites.link.UnitLink;
import orrery.suites.restore.TestPatterns;
import orrery.suites.restore.UnitKeeper;
import orrery.suites.unit.UnitAccess;
import orrery.suites.unit.UnitContact;
import orrery.suites.unit.UnitProof;
import orrery.suites.unit.UnitSilent;

/** First contact with a unit: whether it answers, where, and whether it is the model named. */
final class Greeting {
  private static final int PACE_TRIALS = 8;

  private final UnitAccess unit;
  private final UnitLink link;
  private final UnitContact contact;
  private final UnitKeeper keeper;
  private final Consumer<UnitFinding> findings;
  private final int statedLock;

  Greeting(UnitAccess unit, UnitKeeper keeper, Consumer<UnitFinding> findings) {
    this.unit = unit;
    this.link = unit.link();
    this.contact = unit.contact();
    this.keeper = keeper;
    this.findings = findings;
    this.statedLock =
        link.profile().commands().has("set-lock") ? link.rig().wiring().lock().orElse(0) : 0;
  }

  /**
   * Greets the unit. Nothing is proved of one that cannot be asked.
   *
   * @param given the speed that the rig named, or 0 on I²C
   * @throws UnitSilent if it should answer and does not
   */
  Optional<UnitProof> greet(int given) {
    Optional<I2cLink> bus = link.i2c();
    if (bus.isPresent()
        && !link.rig()
            .clock()
            .await(() -> bus.get().probe(link.address()), Duration.ofSeconds(1))) {
      throw new UnitSilent(I2cRig.noAnswer(link.address()));
    }
    contact.leadIn();
    Optional<UnitProof> proof = link.canAsk() ? Optional.of(prove(given)) : Optional.empty();
    if (bus.isPresent()) {
      choosePace();
    } else if (proof.isEmpty()) {
      contact.flush();
    }
    return proof;
  }

  private UnitProof prove(int given) {
    UnitProof proof = UnitProof.of(link, contact, type());
    keeper.meet(proof.identity());
    proof.lostAnswer().ifPresent(findings);
    if (link.baud() != given) {
      find(
          UnitFinding.Kind.OTHER_SPEED,
          "The unit is at %s baud, not %s. It is tested and left at that speed."
              .formatted(link.baud(), given));
    }
    if (TestPatterns.isBuiltIn(proof.identity().mark())) {
      throw new RigFailure(TestPatterns.unknownOwner(proof.identity().mark()));
    }
    if (link.serial().isPresent() && link.baud() != link.profile().baud()) {
      keeper.noteSpeed();
    }
    if (statedLock != 0 && proof.proven()) {
      liftLock();
    }
    return proof;
  }

  private void liftLock() {
    keeper.stand("set-lock", 0);
    find(
        UnitFinding.Kind.ARRIVED_LOCKED,
        "The unit came with data lock level 0x%s, as the rig file states. The lock is lifted for the run and then set again."
            .formatted(Bytes.of(statedLock)));
  }

  // A unit that loses bytes at the manual's gaps could make anything of a case's commands.
  private void choosePace() {
    link.relax(false);
    Bytes home = link.profile().commands().bytes("home");
    boolean keepsUp = true;
    for (int i = 0; i < PACE_TRIALS && keepsUp; i++) {
      keepsUp = link.send(home.repeat(2)) && contact.answers(UnitContact.BRIEF);
    }
    if (!keepsUp) {
      link.relax(true);
      contact.resynchronise();
      find(
          UnitFinding.Kind.SLOW_I2C,
          "The unit lost bytes at the manual's I²C gaps, so scripts run at four times those. The i2c-timing suite judges the gaps.");
    }
  }

  private Bytes type() {
    contact.discardUnread();
    if (statedLock != 0
        && link.belief().lock().maySilence()
        && !keeper.openSilenced()
        && link.serial().isPresent()) {
      throw new UnitSilent(silence());
    }
    Bytes first = contact.askType(UnitLink.AMPLE);
    if (first.isEmpty()
        && link.i2c().isPresent()
        && link.profile().commands().has("route-replies")) {
      keeper.stand("route-replies", 0);
      first = contact.askType(UnitLink.AMPLE);
    }
    if (first.equals(Bytes.of(link.profile().type()))) {
      return first;
    }
    // It may still be starting, hold stale replies, or be in a command that someone half sent.
    contact.flush();
    Bytes again = contact.askInsistently();
    // Jumpers, or a speed that its owner stored, may have put a sound unit at another speed.
    if (!contact.isItsType(again) && link.serial().isPresent() && unit.search().at(otherSpeeds())) {
      return contact.askInsistently();
    }
    if (again.isEmpty()) {
      contact.flushLongest();
      again = contact.askInsistently();
    }
    if (again.isEmpty() && link.serial().isPresent() && unit.search().patientlyAt(otherSpeeds())) {
      return contact.askInsistently();
    }
    if (again.isEmpty()) {
      throw new UnitSilent(silence());
    }
    UnitProof.badFirstAnswer(first, again).ifPresent(findings);
    return again;
  }

  private List<Integer> otherSpeeds() {
    return unit.search().listedSpeeds(List.of()).stream()
        .filter(baud -> baud != link.baud())
        .toList();
  }

  private String silence() {
    Wiring wiring = link.rig().wiring();
    Profile profile = link.profile();
    String flags = String.join(" ", wiring.flags());
    List<String> lines = new ArrayList<>();
    if (link.i2c().isPresent()) {
      lines.add(
          "The device at %s acknowledges, but does not answer a query. Check that it is the %s."
              .formatted(link.address(), profile.name()));
    } else {
      lines.add(
          "The module (%s) does not answer at %s baud, or at any other listed speed that this port has. Check its power, the cable (pins 2, 3 and 5) and its protocol jumpers."
                  .formatted(wiring.place(), link.baud())
              + UnitSilent.otherCauses(link.rig().link()));
      SerialLink port = link.serial().orElseThrow();
      if (otherSpeeds().stream().allMatch(baud -> port.support(baud).isLacking())) {
        lines.add(
            "This port has one speed only, as a socket:// port has its server's. Check that it is the unit's.");
      }
    }
    if (profile.has(Trait.REPLIES_AT_TTL_ONLY)) {
      lines.add("This model replies only at TTL levels; for RS-232, say so in a rig file.");
    }
    lines.add("If it never replies, add --no-replies. It then gets the cases that store nothing.");
    if (profile.commands().has("set-lock")) {
      lines.add(
          "If it arrived locked, it ignores queries. State its level as \"unit: {lock: LEVEL}\" in a rig file, or let orrery recover unlock it for good.");
    }
    lines.add(
        "If it may be another model or at an odd speed, try: orrery identify %s, or orrery recover %s"
            .formatted(flags, flags));
    return String.join("\n", lines);
  }

  private void find(UnitFinding.Kind kind, String text) {
    findings.accept(new UnitFinding(kind, text));
  }
}
