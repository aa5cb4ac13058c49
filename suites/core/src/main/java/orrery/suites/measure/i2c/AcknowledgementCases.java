package orrery.suites.measure.i2c;

import static java.util.function.Predicate.not;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Trait;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Gaps;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.rigs.rig.I2cLink;
import orrery.rigs.rig.I2cLink.Beat;
import orrery.suites.bench.Case;
import orrery.suites.bench.SafeBytes;
import orrery.suites.measure.common.Observation;
import orrery.suites.measure.common.Procedure;
import orrery.suites.measure.overrun.Load;

/** Checks what an I²C acknowledgement promises when bytes come too fast or the buffer is full. */
public final class AcknowledgementCases {
  private static final String STEP = "write with no pause and see which byte is refused";
  private static final String SAME = "the byte that was lost";
  private static final String LATE = "a byte after the one that was lost";
  private static final int TRIALS = 3;
  private static final int GROUPS = 12;
  private static final int GROUP_BYTES = 24;
  private static final Duration PATIENCE = Duration.ofSeconds(2);

  private AcknowledgementCases() {}

  public static List<Case> cases(Profile profile) {
    List<Case> cases = new ArrayList<>();
    cases.add(
        Procedure.onBus(
            "i2c-timing/nak-position",
            "i2c.nak",
            Bytes.EMPTY,
            bus -> ArrivalCheck.with(bus, witness -> position(bus, witness))));
    if (profile.has(Trait.REPLIES_OVER_I2C) && !profile.has(Trait.LATE_NAK)) {
      cases.add(
          Procedure.onBus(
              "i2c-timing/full-buffer",
              "i2c.full-buffer",
              Load.all(profile),
              bus -> ArrivalCheck.with(bus, witness -> fullBuffer(bus, witness))));
    }
    return cases;
  }

  /**
   * Goes on slowly from the refused byte. If the payload then arrives whole, all that was
   * acknowledged had been kept; if not, an earlier byte was lost.
   */
  private static void position(PacedBus bus, ArrivalCheck witness) {
    String expected = bus.bench.profile().has(Trait.LATE_NAK) ? LATE : SAME;
    if (witness.sense() == Sense.ACK) {
      String why = "acknowledgements alone cannot show which byte was lost";
      bus.bench.add(Check.unobserved(Sense.ACK, STEP, expected, why));
      return;
    }
    List<String> seen = new ArrayList<>();
    for (int i = 1; i <= TRIALS; i++) {
      Optional<String> refused = refusedByte(bus, witness);
      bus.bench.note("trial " + i + " of " + TRIALS + ": " + refused.orElse("it shows nothing"));
      refused.ifPresent(seen::add);
      bus.tidy();
    }
    if (seen.isEmpty()) {
      String why = "this host cannot write fast enough to lose a byte";
      bus.bench.add(Check.unobserved(Sense.ACK, STEP, expected, why));
      return;
    }
    String observed = seen.stream().filter(not(expected::equals)).findFirst().orElse(expected);
    boolean always = seen.stream().allMatch(observed::equals);
    Observation.add(
        bus.bench, "i2c.nak", Sense.ACK, STEP, expected, (always ? "" : "at times ") + observed);
  }

  /** Which byte one trial shows to have been refused, if it shows that. */
  private static Optional<String> refusedByte(PacedBus bus, ArrivalCheck witness) {
    Bytes payload = witness.payload().plus(SafeBytes.filler(1));
    bus.write(witness.reset());
    bus.clock.sleep(bus.easy().betweenReads());
    List<Beat> beats = bus.write(payload, new Gaps(Duration.ZERO, Duration.ZERO, Duration.ZERO));
    boolean refused = !PacedBus.isAcknowledged(beats);
    // If the rest is refused too, a missing byte may be one of those.
    if (refused && !bus.write(payload.slice(beats.size() - 1, payload.size()))) {
      return Optional.empty();
    }
    if (!witness.arrived().getAsBoolean()) {
      return Optional.of(refused ? LATE : "none, though a byte was lost");
    }
    // A lost byte that has no effect, such as a GPO's number, tells nothing of a late refusal.
    boolean tells =
        refused
            && beats.size() < payload.size()
            && (beats.size() <= 3 || witness.sense() != Sense.GPO);
    return tells ? Optional.of(SAME) : Optional.empty();
  }

  /** Sends slow commands with queries among them, offering each refused byte again. */
  private static void fullBuffer(PacedBus bus, ArrivalCheck witness) {
    String step = "fill the buffer, and offer each refused byte again";
    String expected = "refusals, and no acknowledged byte is lost";
    if (witness.sense() != Sense.REPLY) {
      bus.bench.add(
          Check.unobserved(Sense.REPLY, step, expected, "the unit gives no replies on this bus"));
      return;
    }
    Profile profile = bus.bench.profile();
    Load load =
        Load.candidates(profile).stream()
            .filter(each -> each.replies() == 0)
            .max(Comparator.comparingLong(each -> assumedNanosPerByte(profile, each)))
            .orElseThrow();
    Bytes all = load.fill(GROUP_BYTES).plus(SafeBytes.PROBE).repeat(GROUPS);
    // At the easy pace a unit may keep up. At the manual's, a refusal for haste is offered again
    // too.
    boolean refused = false;
    long deadline = bus.clock.nanos() + PATIENCE.toNanos();
    for (int sent = 0; sent < all.size() && bus.clock.nanos() < deadline; ) {
      List<Beat> beats = bus.write(all.slice(sent, all.size()), Gaps.MANUAL);
      int taken = (int) beats.stream().filter(beat -> beat.ack() == I2cLink.Ack.ACK).count();
      sent += taken;
      if (taken > 0) {
        deadline = bus.clock.nanos() + PATIENCE.toNanos();
      }
      if (!PacedBus.isAcknowledged(beats)) {
        refused = true;
        bus.clock.sleep(bus.easy().betweenReads());
      }
    }
    int answers = 0;
    for (deadline = bus.clock.nanos() + PATIENCE.toNanos();
        answers < GROUPS && bus.clock.nanos() < deadline; ) {
      answers += (int) bus.read(GROUPS).stream().filter(value -> value == bus.type).count();
    }
    bus.bench.caughtUp();
    if (refused || answers < GROUPS) {
      bus.judge(Sense.ACK, answers == GROUPS, step, expected, "acknowledged bytes were lost");
    } else {
      bus.bench.add(
          Check.unobserved(
              Sense.ACK, step, expected, "the unit keeps up, so its buffer never filled"));
    }
  }

  private static long assumedNanosPerByte(Profile profile, Load load) {
    return profile.commands().named(load.name()).map(command -> command.time().toNanos()).orElse(0L)
        / load.size();
  }
}
