package orrery.suites.session;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import orrery.fixtures.emulator.Reply;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.I2cAddress;
import orrery.fixtures.protocol.Setting;
import orrery.reports.record.Check;
import orrery.reports.record.Measurement;
import orrery.reports.record.Reading;
import orrery.reports.record.Verdict;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.SerialLink;
import orrery.suites.bench.Bench;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.keeping.Finder;
import orrery.suites.keeping.Identity;
import orrery.suites.keeping.Keeper;
import orrery.suites.wire.Wire;

/** The bench of one running case, and what the case has written down. */
final class CaseContext implements Bench {
  final List<Check> checks = new ArrayList<>();
  final List<Reading> readings = new ArrayList<>();
  final List<Measurement> measurements = new ArrayList<>();

  private final Wire wire;
  private final Finder finder;
  private final Keeper keeper;
  private final HazardAnalysis exposure;
  private final long seed;

  /** Ends a case as skipped. */
  static final class Skipped extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Skipped(String reason) {
      super(reason);
    }
  }

  CaseContext(Wire wire, Finder finder, Keeper keeper, HazardAnalysis exposure, long seed) {
    this.wire = wire;
    this.finder = finder;
    this.keeper = keeper;
    this.exposure = exposure;
    this.seed = seed;
  }

  Verdict verdict() {
    if (has(Verdict.FAIL)) {
      return Verdict.FAIL;
    }
    if (has(Verdict.UNOBSERVED) || checks.isEmpty()) {
      return Verdict.UNOBSERVED;
    }
    return readings.isEmpty() && has(Verdict.PASS) ? Verdict.PASS : Verdict.RECORDED;
  }

  boolean has(Verdict verdict) {
    return checks.stream().anyMatch(check -> check.verdict() == verdict);
  }

  /** How much later than reckoned a reply may come. Moving stored files about takes seconds. */
  Duration grace() {
    return exposure.hazard().exceeds(Hazard.RESTORABLE)
        ? Duration.ofSeconds(10)
        : Duration.ofSeconds(1);
  }

  @Override
  public Profile profile() {
    return wire.profile();
  }

  @Override
  public Rig rig() {
    return wire.rig();
  }

  @Override
  public long seed() {
    return seed;
  }

  @Override
  public boolean canAsk() {
    return wire.canAsk();
  }

  @Override
  public Bytes known(String query) {
    Identity identity = keeper.identity();
    return switch (query) {
      case "read-type" -> identity.type();
      case "read-version" -> identity.version();
      default ->
          Identity.markQuery(profile()).filter(query::equals).isPresent()
              ? identity.mark()
              : Bytes.EMPTY;
    };
  }

  @Override
  public I2cAddress address() {
    return wire.address();
  }

  @Override
  public void address(I2cAddress address) {
    wire.address(address);
  }

  @Override
  public boolean send(Bytes bytes) {
    return wire.send(bytes);
  }

  @Override
  public Reply receive(int count) {
    return wire.receive(count, grace());
  }

  @Override
  public Reply receive(int count, Duration within) {
    return wire.receiveWithin(count, within);
  }

  @Override
  public void caughtUp() {
    wire.caughtUp();
  }

  @Override
  public void settle() {
    wire.settle();
  }

  @Override
  public void pace() {
    wire.pace();
  }

  @Override
  public boolean resynchronise() {
    return finder.resynchronise();
  }

  @Override
  public void awaitAnswer(Duration atMost) {
    wire.rig().clock().await(finder::answers, atMost);
  }

  @Override
  public OptionalInt findSpeed() {
    List<Integer> likely = new ArrayList<>(List.of(wire.baud(), keeper.baud()));
    likely.addAll(exposure.speeds());
    return finder.atSpeeds(likely, Bytes.EMPTY) || finder.atAnySpeed()
        ? OptionalInt.of(wire.baud())
        : OptionalInt.empty();
  }

  @Override
  public void powerCycle() {
    wire.powerCycle();
    if (wire.rig().wiring().real() && wire.canAsk()) {
      // Only a query goes out, so that the start-up screen stays as it is.
      int baud = wire.baud();
      // An overridden unit is at its factory speed, and would misread a query at any other.
      Optional<SerialLink> moved = wire.serial().filter(link -> wire.isOverridden());
      moved.ifPresent(link -> link.setBaud(wire.profile().baud()));
      wire.rig().clock().await(finder::answers, Duration.ofSeconds(2));
      moved.ifPresent(link -> link.setBaud(baud));
    } else if (wire.rig().wiring().real()) {
      // Nothing shows when such a unit is up, so it gets a set time.
      wire.rig().clock().sleep(Duration.ofSeconds(1));
    }
    if (!exposure.changes().contains(Setting.REPLY_ROUTE)) {
      keeper.renewRoute(exposure);
    }
    wire.drain(Duration.ZERO);
  }

  @Override
  public void add(Check check) {
    checks.add(check);
  }

  @Override
  public void add(Reading reading) {
    readings.add(reading);
  }

  @Override
  public void add(Measurement measurement) {
    measurements.add(measurement);
  }

  @Override
  public void note(String event) {
    wire.note(event);
  }

  @Override
  public RuntimeException skip(String reason) {
    return new Skipped(reason);
  }
}
