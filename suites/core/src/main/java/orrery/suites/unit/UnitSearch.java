package orrery.suites.unit;

import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.I2cAddress;
import orrery.fixtures.protocol.Uart;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.I2cLink;
import orrery.suites.bench.SafeBytes;
import orrery.suites.guard.Garbling;
import orrery.suites.guard.SpeedCodes;
import orrery.suites.guard.UnitBelief;
import orrery.suites.link.UnitLink;

/**
 * Looks for a unit at other speeds or addresses, with bytes that are harmless at any speed. All the
 * looking between two answers of the unit shares one time limit.
 */
public final class UnitSearch {
  // With what a caller may try after it, a search then ends within 30 s.
  private static final Duration LIMIT = Duration.ofSeconds(20);
  private static final Duration PROGRESS_EVERY = Duration.ofSeconds(2);
  private static final List<Integer> COMMON_SPEEDS =
      List.of(9600, 38_400, 4800, 57_600, 115_200, 14_400, 28_800, 2400, 1200, 76_800);
  // Every speed is then within the tolerance of one that is tried.
  private static final double STEP = 1 + 1.6 * Uart.TOLERANCE;
  private static final double EDGE = 0.04;
  private static final int SHORT_FILLER = 3;

  private final UnitLink link;
  private final UnitContact contact;
  private final Consumer<String> progress;
  private long answersAtStart = -1;
  private long started;
  private long lastTold;
  private int tried;
  private boolean triedEverySpeed;

  UnitSearch(UnitLink link, UnitContact contact, Consumer<String> progress) {
    this.link = link;
    this.contact = contact;
    this.progress = progress;
  }

  /** Speeds of which one is within the tolerance of any that a unit can be set to. */
  public static List<Integer> everySpeed() {
    return DoubleStream.iterate(
            Garbling.FASTEST, baud -> baud > Garbling.SLOWEST / STEP, baud -> baud / STEP)
        .mapToObj(baud -> (int) Math.max(Garbling.SLOWEST, baud))
        .toList();
  }

  /** The likely speeds, then those of the model, then those of other models and generations. */
  public List<Integer> listedSpeeds(List<Integer> likely) {
    Set<Integer> all = new LinkedHashSet<>(likely);
    SpeedCodes.safestFirst(link.profile())
        .forEach(speed -> SpeedCodes.readings(speed).forEach(all::add));
    all.addAll(COMMON_SPEEDS);
    return List.copyOf(all);
  }

  /** Looks once at each of these speeds. If the unit is at none, the host goes back. */
  public boolean at(List<Integer> speeds) {
    return sweep(speeds, SafeBytes.HALF_COMMAND, contact.soon());
  }

  /** As {@link #at}, for a unit that is slow to answer. */
  public boolean patientlyAt(List<Integer> speeds) {
    return sweep(speeds, SafeBytes.HALF_COMMAND, UnitContact.BRIEF);
  }

  /** Looks at the likely speeds and at those in any table, quickly and then with more patience. */
  public boolean atListedSpeeds(List<Integer> likely) {
    return atLikeliest(likely) || at(listedSpeeds(likely)) || patiently(likely);
  }

  /** Goes on to where no code should lead: a fault, or a divisor, may. */
  public boolean anywhere(List<Integer> likely) {
    boolean found = atLikeliest(likely) || at(listedSpeeds(likely));
    if (!found && !triedEverySpeed) {
      // A faulty code likeliest lands near its aim.
      double aim = likely.isEmpty() ? link.baud() : likely.get(0);
      List<Integer> rest =
          everySpeed().stream()
              .sorted(Comparator.comparingDouble(baud -> Math.abs(Math.log(baud / aim))))
              .toList();
      found = sweep(rest, SHORT_FILLER, contact.soon());
      triedEverySpeed = true;
    }
    found = found || patiently(likely);
    if (found && !likely.contains(link.baud())) {
      centre();
    }
    return found;
  }

  // An answer that comes just too late here would cost the whole search.
  private boolean atLikeliest(List<Integer> likely) {
    return patientlyAt(likely.stream().distinct().limit(2).toList());
  }

  // A unit may be slow, still be starting, or be in the middle of a long command.
  private boolean patiently(List<Integer> likely) {
    return sweep(
            likely.stream().distinct().limit(3).toList(),
            2 * SafeBytes.HALF_COMMAND,
            UnitLink.AMPLE)
        || patientlyAt(listedSpeeds(likely));
  }

  private boolean sweep(List<Integer> speeds, int filler, Duration grace) {
    Clock clock = link.rig().clock();
    if (answersAtStart != link.guard().answers()) {
      answersAtStart = link.guard().answers();
      started = clock.nanos();
      lastTold = started;
      tried = 0;
      triedEverySpeed = false;
    }
    int first = link.baud();
    link.guard().believe(UnitBelief::speedInDoubt);
    for (int baud : speeds) {
      if (clock.nanos() - started > LIMIT.toNanos()) {
        break;
      }
      if (clock.nanos() - lastTold > PROGRESS_EVERY.toNanos()) {
        lastTold = clock.nanos();
        progress.accept(
            "Looking for the unit on %s: no answer to %s tries, now at %s baud (at most 30 s)"
                .formatted(link.rig().wiring().place(), tried, baud));
      }
      if (link.baud(baud) && isHere(filler, grace)) {
        return true;
      }
    }
    link.baud(first);
    return false;
  }

  private boolean isHere(int filler, Duration grace) {
    tried++;
    long before = link.guard().answers();
    UnitBelief lost = link.belief();
    // What it made of the last tries may have left it in a command.
    link.send(SafeBytes.filler(filler));
    Bytes type = contact.askType(grace);
    if (!contact.isItsType(type)) {
      return false;
    }
    // That may have been a late answer to a query at the speed before, so it does not count.
    link.guard().believe(belief -> lost);
    link.rest();
    if (!contact.askType(UnitLink.AMPLE).equals(type)) {
      answersAtStart += link.guard().answers() - before;
      return false;
    }
    link.guard().believe(belief -> belief.heardAt(link.baud()).inStep());
    contact.discardLateAnswers();
    answersAtStart = -1;
    return true;
  }

  /** A lone query gets through 5% off, where a longer command may not. This halves the error. */
  private void centre() {
    int found = link.baud();
    UnitBelief before = link.belief();
    boolean above = answersAt((int) (found * (1 + EDGE)));
    boolean below = answersAt((int) (found * (1 - EDGE)));
    int middle =
        above == below ? found : (int) (found * (above ? 1 + Uart.TOLERANCE : 1 - Uart.TOLERANCE));
    if (middle != found && answersAt(middle)) {
      link.guard().believe(belief -> before.moreExactlyAt(middle));
    } else {
      link.baud(found);
      link.guard().believe(belief -> before.outOfStep());
      contact.resynchronise();
    }
  }

  private boolean answersAt(int baud) {
    link.rest();
    return link.baud(baud)
        && link.send(SafeBytes.filler(SHORT_FILLER))
        && contact.answers(UnitContact.BRIEF);
  }

  /** The addresses on a bus that acknowledge. No data is sent. */
  public static List<I2cAddress> present(I2cLink bus) {
    return IntStream.rangeClosed(0x08, 0x77).mapToObj(I2cAddress::new).filter(bus::probe).toList();
  }

  /**
   * Looks at these addresses only: any other device on the bus is not ours to ask.
   *
   * @param opener what goes before each question, to undo a lock or a reply route
   */
  public boolean atAddresses(List<I2cAddress> addresses, Bytes opener) {
    // Bytes that end a half-sent address command can move the unit, hence a second round.
    for (int round = 0; round < 2; round++) {
      for (I2cAddress address : new LinkedHashSet<>(addresses)) {
        if (link.i2c().orElseThrow().probe(address)) {
          link.address(address);
          contact.discardUnread();
          if (link.send(opener) && contact.answers(UnitContact.BRIEF)) {
            link.guard().believe(belief -> belief.withAddress(Optional.of(address)));
            return true;
          }
          contact.flush();
        }
      }
    }
    return false;
  }
}
