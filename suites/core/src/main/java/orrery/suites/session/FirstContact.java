package orrery.suites.session;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.model.Trait;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.rigs.i2c.I2cRig;
import orrery.rigs.rig.I2cLink;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.Wiring;
import orrery.suites.keeping.Finder;
import orrery.suites.keeping.Identity;
import orrery.suites.keeping.Keeper;
import orrery.suites.wire.Wire;

/** First contact with a unit: whether it answers, and whether it is the model that was named. */
final class FirstContact {
  private static final Duration BRIEF = Duration.ofMillis(150);

  private static final int PACE_TRIALS = 8;
  private static final String FIRST_ANSWER = "The unit's first answer to the type query was ";

  private final Wire wire;
  private final Finder finder;
  private final Keeper keeper;
  private final List<String> warnings;

  FirstContact(Wire wire, Finder finder, Keeper keeper, List<String> warnings) {
    this.wire = wire;
    this.finder = finder;
    this.keeper = keeper;
    this.warnings = warnings;
  }

  /** Greets the unit, and gives how it disagrees with the model, or nothing if it does not. */
  String greet() {
    Optional<I2cLink> i2c = wire.i2c();
    if (i2c.isPresent()
        && !wire.rig()
            .clock()
            .await(() -> i2c.get().probe(wire.address()), Duration.ofSeconds(1))) {
      throw new RigFailure(I2cRig.noAnswer(wire.address()));
    }
    if (wire.canAsk()) {
      keeper.meet(Identity.read(wire, type()));
    }
    if (i2c.isPresent()) {
      choosePace();
    }
    return wire.canAsk() ? mismatch(keeper.identity()) : "";
  }

  // A unit that loses bytes at the manual's gaps could make anything of a case's commands.
  private void choosePace() {
    wire.relax(false);
    Bytes home = wire.profile().commands().bytes("home");
    boolean keepsUp = true;
    for (int i = 0; i < PACE_TRIALS && keepsUp; i++) {
      keepsUp = wire.send(home.repeat(2)) && finder.answers();
    }
    if (!keepsUp) {
      wire.relax(true);
      finder.resynchronise();
      warnings.add(
          "The unit lost bytes at the manual's I²C gaps, so scripts run at four times those. The"
              + " i2c-timing suite judges the gaps.");
    }
  }

  private Bytes type() {
    finder.discardUnread();
    Bytes type = finder.askType(Wire.AMPLE);
    if (type.isEmpty()
        && wire.i2c().isPresent()
        && wire.profile().commands().has("route-replies")) {
      keeper.routeRepliesToI2c();
      type = finder.askType(Wire.AMPLE);
    }
    if (type.isEmpty() || type.get(0) != wire.profile().type()) {
      // It may still be starting, hold stale replies, or be in a command that someone half sent.
      finder.flush(type.isEmpty());
      Bytes again = finder.askInsistently();
      if (!again.equals(type)) {
        warnings.add(FIRST_ANSWER + (type.isEmpty() ? "missing" : type) + "; it was asked again.");
      }
      type = again.isEmpty() ? type : again;
    }
    if (!isKnown(type) && findElsewhere()) {
      return Bytes.of(wire.profile().type());
    }
    if (type.isEmpty()) {
      throw new RigFailure(silence());
    }
    return type;
  }

  private boolean isKnown(Bytes type) {
    return !type.isEmpty()
        && Stream.concat(Stream.of(wire.profile()), Profiles.all().stream())
            .anyMatch(model -> model.type() == type.get(0));
  }

  // Jumpers, or a speed that its owner stored, may have put a sound unit at another speed.
  private boolean findElsewhere() {
    int given = wire.baud();
    if (wire.serial().isEmpty() || !finder.atOtherSpeeds()) {
      return false;
    }
    keeper.foundElsewhere();
    warnings.removeIf(warning -> warning.startsWith(FIRST_ANSWER));
    warnings.add(
        "The unit is at %s baud, not %s. It is tested and left at that speed."
            .formatted(wire.baud(), given));
    return true;
  }

  private String silence() {
    Wiring wiring = wire.rig().wiring();
    String flags = String.join(" ", wiring.flags());
    if (wire.i2c().isPresent()) {
      return "The device at "
          + wire.address()
          + " acknowledges, but does not answer a query. Check that it is the "
          + wire.profile().name()
          + ", and try: orrery recover "
          + flags;
    }
    return "The module (%s) does not answer at %s baud or at any other speed of its model. Check its power, the cable (pins 2, 3 and 5) and its protocol jumpers.%s\nIf it may be another model, locked or at an odd speed, try: orrery identify %s, or orrery recover %s"
        .formatted(
            wiring.place(),
            wire.baud(),
            wire.profile().has(Trait.REPLIES_AT_TTL_ONLY)
                ? " This model replies only at TTL levels; for RS-232, say so in a rig file."
                : "",
            flags,
            flags);
  }

  private String mismatch(Identity identity) {
    Profile profile = wire.profile();
    int type = identity.type().get(0);
    if (type != profile.type()) {
      String others =
          Profiles.all().stream()
              .filter(p -> p.type() == type)
              .map(Profile::id)
              .collect(Collectors.joining(" or "));
      return "The unit answers type %s%s, but %s is type %s."
          .formatted(
              identity.type(),
              others.isEmpty() ? "" : " (" + others + ")",
              profile.id(),
              Bytes.of(profile.type()));
    }
    // Two generations share a type. The later one alone has a version and a mark to read.
    boolean later = Identity.markQuery(profile).isPresent();
    if (later && (!identity.version().isEmpty() || !identity.mark().isEmpty())) {
      return "";
    }
    for (Profile twin : wire.rig().wiring().real() ? Profiles.all() : List.<Profile>of()) {
      Optional<Command> query = Identity.markQuery(twin).flatMap(twin.commands()::named);
      if (twin.type() == type
          && later != query.isPresent()
          && (later || answers(query.orElseThrow()))) {
        return "The unit has the type of %s, but answers queries as %s does."
            .formatted(profile.id(), twin.id());
      }
    }
    return "";
  }

  private boolean answers(Command query) {
    wire.send(query.with());
    int length = wire.receive(query.reply(), BRIEF).bytes().size();
    return wire.serial().isPresent() && length == query.reply();
  }
}
