package orrery.suites.session;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import orrery.fixtures.emulator.Reply;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.I2cAddress;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Token;
import orrery.reports.record.Check;
import orrery.reports.record.Measurement;
import orrery.reports.record.Reading;
import orrery.rigs.rig.Rig;
import orrery.suites.bench.Bench;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.guard.Garbling;
import orrery.suites.guard.Refused;
import orrery.suites.guard.SpeedBelief;
import orrery.suites.guard.UnitBelief;
import orrery.suites.link.UnitLink;
import orrery.suites.restore.UnitKeeper;
import orrery.suites.unit.UnitAccess;
import orrery.suites.unit.UnitContact;
import orrery.suites.unit.UnitIdentity;

/** The bench of one running case. */
final class CaseContext implements Bench {
  private static final Duration BOOT = Duration.ofSeconds(2);

  private final UnitAccess unit;
  private final UnitLink link;
  private final UnitKeeper keeper;
  private final SuppliedFont font;
  private final HazardAnalysis analysis;
  private final CaseLog log;
  private final long seed;

  CaseContext(
      UnitAccess unit,
      UnitKeeper keeper,
      SuppliedFont font,
      HazardAnalysis analysis,
      CaseLog log,
      long seed) {
    this.unit = unit;
    this.link = unit.link();
    this.keeper = keeper;
    this.font = font;
    this.analysis = analysis;
    this.log = log;
    this.seed = seed;
  }

  /** How much later than reckoned a reply may come. Moving stored files about takes seconds. */
  Duration grace() {
    return Duration.ofSeconds(analysis.hazard().exceeds(Hazard.STRANDING) ? 10 : 1);
  }

  @Override
  public Profile profile() {
    return font.profile();
  }

  @Override
  public Rig rig() {
    return link.rig();
  }

  @Override
  public long seed() {
    return seed;
  }

  @Override
  public boolean canAsk() {
    return link.canAsk();
  }

  @Override
  public Bytes known(String query) {
    UnitIdentity identity = keeper.identity();
    return switch (query) {
      case "read-type" -> identity.type();
      case "read-version" -> identity.version();
      default ->
          UnitIdentity.markQuery(profile()).filter(query::equals).isPresent()
              ? identity.mark()
              : Bytes.EMPTY;
    };
  }

  @Override
  public I2cAddress address() {
    return link.address();
  }

  @Override
  public void address(I2cAddress address) {
    link.address(address);
  }

  /** After a speed command, nothing but a lone probe goes out until the unit has been located. */
  @Override
  public boolean send(Bytes bytes) {
    if (!analysis.changes().contains(Setting.SPEED) && !link.belief().speed().needsProof()) {
      return link.send(bytes);
    }
    for (int at = 0; at < bytes.size(); ) {
      Bytes rest = bytes.slice(at, at + HazardAnalysis.PIECE);
      if (!Garbling.isAlwaysHarmless(rest)) {
        locate();
      }
      int length = link.belief().hear(rest, link.baud()).length();
      if (!link.send(rest.slice(0, length))) {
        return false;
      }
      at += length;
    }
    return true;
  }

  private void locate() {
    UnitBelief belief = link.belief();
    if (link.serial().isPresent()
        && link.canAsk()
        && belief.speed().needsProof()
        && !belief.mayBeSilenced()) {
      int host = link.baud();
      link.note("finding the unit's speed before anything more is sent");
      link.aside(
          () -> {
            List<Integer> likely = belief.speed().likely();
            boolean there =
                likely.size() == 1
                    && link.baud(likely.get(0))
                    && unit.contact().awaitAnswer(UnitLink.AMPLE);
            if (!there) {
              findSpeed();
            }
            link.baud(host);
          });
    }
  }

  @Override
  public void aboutToStore(Bytes command) {
    HazardAnalysis.of(command, profile()).calls().forEach(link.guard().permit().beforeStoring());
  }

  @Override
  public List<Token> meaning(Bytes bytes) {
    return link.belief().meaning(bytes);
  }

  @Override
  public Reply receive(int count) {
    return link.receive(count, grace());
  }

  @Override
  public Reply receive(int count, Duration within) {
    return link.receiveWithin(count, within);
  }

  @Override
  public void caughtUp() {
    link.caughtUp();
  }

  @Override
  public void settle() {
    link.settle();
  }

  @Override
  public void pace() {
    link.pace();
  }

  @Override
  public boolean resynchronise() {
    return unit.contact().resynchronise();
  }

  @Override
  public void awaitAnswer(Duration atMost) {
    unit.contact().awaitAnswer(atMost);
  }

  @Override
  public OptionalInt findSpeed() {
    SpeedBelief speed = link.belief().speed();
    List<Integer> likely = new ArrayList<>(speed.likely());
    speed.awaited().ifPresent(change -> likely.add(change.from()));
    likely.addAll(List.of(link.baud(), keeper.baud()));
    return unit.search().anywhere(likely) ? OptionalInt.of(link.baud()) : OptionalInt.empty();
  }

  @Override
  public void powerCycle() {
    link.powerCycle();
    if (link.canAsk()) {
      awaitBoot();
    } else {
      // Nothing shows when such a unit is up, so it gets a set time.
      link.rig().clock().sleep(Duration.ofSeconds(1));
    }
    keeper.renewStanding(analysis.changes());
    link.drain(Duration.ZERO);
  }

  // Only a query goes out, so that the start-up screen stays as it is.
  private void awaitBoot() {
    int host = link.baud();
    UnitBelief belief = link.belief();
    if (link.controls().isOverridden()) {
      link.baud(profile().baud());
    }
    boolean answered =
        link.rig()
            .clock()
            .await(
                () -> unit.contact().isItsType(unit.contact().askType(UnitContact.BRIEF)),
                link.i2c().isPresent() && belief.mayBeSilenced() ? UnitLink.AMPLE : BOOT);
    if (!answered && !belief.mayBeSilenced() && belief.speed().isShownAt(link.baud())) {
      // It may have forgotten its speed.
      link.guard().believe(UnitBelief::speedInDoubt);
    }
    link.baud(host);
  }

  @Override
  public void add(Check check) {
    log.add(check);
  }

  @Override
  public void add(Reading reading) {
    log.readings.add(reading);
  }

  @Override
  public void add(Measurement measurement) {
    log.measurements.add(measurement);
  }

  @Override
  public void note(String event) {
    link.note(event);
  }

  @Override
  public RuntimeException skip(String reason) {
    return new Refused(Hazard.VOLATILE, reason);
  }
}
