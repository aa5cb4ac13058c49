package orrery.suites.keeping;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orrery.fixtures.model.BaudDivisor;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.model.Speed;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.I2cAddress;
import orrery.fixtures.protocol.Uart;
import orrery.rigs.rig.I2cLink;
import orrery.rigs.rig.SerialLink;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.bench.SafeBytes;
import orrery.suites.wire.Wire;

/** Makes contact with a unit: where it is, after lost bytes, or at another speed or address. */
public final class Finder {
  private static final Duration BRIEF = Duration.ofMillis(150);
  private static final Duration QUIET = Duration.ofMillis(30);
  private static final Duration COMING_UP = Duration.ofSeconds(3);
  private static final int I2C_REPLY_BUFFER = 16;
  private static final List<Integer> COMMON_SPEEDS =
      List.of(4800, 38_400, 14_400, 28_800, 57_600, 115_200, 2400, 1200, 76_800, 230_400);

  private final Wire wire;
  private Bytes type = Bytes.EMPTY;

  public Finder(Wire wire) {
    this.wire = wire;
  }

  /** From now on only this answer to the type query counts as the unit's. */
  public void expect(Bytes known) {
    type = known;
  }

  /** Asks for the type once, and gives the first byte that comes, if any does. */
  public Bytes askType(Duration grace) {
    wire.drain(Duration.ZERO);
    Bytes reply = wire.ask("read-type", grace);
    boolean emptyRead = wire.i2c().isPresent() && reply.stream().allMatch(b -> b == 0 || b == 0xFF);
    return emptyRead ? Bytes.EMPTY : reply;
  }

  /** Whether the unit answers as itself where the host now is. */
  public boolean answers() {
    return answers(BRIEF);
  }

  /**
   * Where the unit should be, it is given ample time: an answer that came after the host had moved
   * on would be taken for one at the next speed.
   */
  boolean answersWhereExpected() {
    return answers(Wire.AMPLE);
  }

  private boolean answers(Duration grace) {
    if (!wire.canAsk()) {
      return wire.i2c().map(link -> link.probe(wire.address())).orElse(true);
    }
    Bytes reply = askType(grace);
    if (isItsType(reply)) {
      return true;
    }
    // A unit that caught only half of the query must not take the next one for its other half.
    wire.send(SafeBytes.filler(1));
    wire.serial().ifPresent(this::rest);
    return false;
  }

  /** Waits for the unit to answer, after power-up or a change of speed or address. */
  public boolean awaitAnswer() {
    return wire.rig().clock().await(this::answers, COMING_UP);
  }

  /** Ends whatever command the unit may be in, discards its replies, and asks; false if mute. */
  public boolean resynchronise() {
    flush(false);
    if (!wire.canAsk()) {
      return answers();
    }
    if (!askType(Wire.AMPLE).isEmpty()) {
      return true;
    }
    wire.note("no answer; asking once more");
    flush(true);
    return !askInsistently().isEmpty();
  }

  /** Asks for the type, and follows silence with a byte in case the query wants a parameter. */
  public Bytes askInsistently() {
    Bytes reply = askType(Wire.AMPLE);
    if (reply.isEmpty() && wire.serial().isPresent()) {
      wire.send(SafeBytes.filler(1));
      return wire.receive(1, BRIEF).bytes();
    }
    return reply;
  }

  /**
   * Sends enough filler to end a command of any length, or only of any that does no lasting harm.
   */
  public void flush(boolean longest) {
    wire.finishCommand();
    int length =
        wire.profile().commands().all().stream()
            .filter(command -> longest || !command.hazard().exceeds(Hazard.RESTORABLE))
            .mapToInt(Command::length)
            .max()
            .orElse(0);
    wire.settle();
    if (!wire.send(SafeBytes.filler(length + 1))) {
      // An older model refuses the byte after one that it lost, and takes the rest.
      wire.settle();
      wire.send(SafeBytes.filler(length + 1));
    }
    wire.settle();
    wire.drain(QUIET);
    discardUnread();
  }

  /** Empties the unit's I²C reply buffer, where stale bytes would pass for the next answers. */
  public void discardUnread() {
    if (wire.i2c().isPresent() && wire.canAsk()) {
      wire.receive(I2C_REPLY_BUFFER, Duration.ZERO);
    }
  }

  /**
   * Looks for the unit at the likely speeds and then at every speed that its model has, and leaves
   * the host where it answers. {@code opener} goes before each question, to undo a lock.
   */
  public boolean atSpeeds(List<Integer> likely, Bytes opener) {
    Set<Integer> all = new LinkedHashSet<>(likely);
    all.addAll(modelSpeeds());
    Set<Integer> first = new LinkedHashSet<>(likely);
    Set<Integer> asked = new HashSet<>();
    for (Set<Integer> speeds : List.of(first, all)) {
      for (boolean flushing : List.of(false, true)) {
        for (int baud : speeds) {
          List<Integer> exposed = harmedBy(opener, baud).stream().filter(asked::add).toList();
          int at = sweep(exposed, Bytes.EMPTY, false) ? wire.baud() : baud;
          if (sweep(List.of(at), opener, flushing)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  /**
   * The speeds at which a unit would make a permanent command of an opener, and which must
   * therefore be asked first: heard a tenth too fast, the reply route's FE A0 is FE 40, a new
   * start-up screen.
   */
  private List<Integer> harmedBy(Bytes opener, int baud) {
    if (opener.isEmpty()) {
      return List.of();
    }
    return divisorSpeeds(wire.profile()).stream()
        .filter(
            speed ->
                DoubleStream.of(1 - Uart.TOLERANCE, 1, 1 + Uart.TOLERANCE)
                    .mapToObj(off -> heardApart(opener, baud, (int) (speed * off)))
                    .anyMatch(
                        heard ->
                            HazardAnalysis.of(heard, wire.profile())
                                .hazard()
                                .exceeds(Hazard.RESTORABLE)))
        .toList();
  }

  private static Bytes heardApart(Bytes sent, int baud, int unitBaud) {
    return Bytes.join(
        sent.stream().mapToObj(value -> Uart.resample(Bytes.of(value), baud, unitBaud)).toList());
  }

  /** Looks once at each other speed of the model. If it is at none, the host goes back. */
  public boolean atOtherSpeeds() {
    int first = wire.baud();
    boolean found =
        sweep(modelSpeeds().stream().filter(baud -> baud != first).toList(), Bytes.EMPTY, true);
    if (!found) {
      wire.serial().orElseThrow().setBaud(first);
    }
    return found;
  }

  /** Looks for the unit where no code of its model should lead: a fault, or a divisor, may. */
  public boolean atAnySpeed() {
    List<Integer> listed = modelSpeeds();
    List<Integer> unlisted = COMMON_SPEEDS.stream().filter(baud -> !listed.contains(baud)).toList();
    // A faulty unit of any model can land between the common speeds, likeliest near its aim.
    double aim = wire.outgoing().lastSpeed().orElse(wire.profile().baud());
    List<Integer> between =
        Stream.concat(Stream.of(wire.profile()), Profiles.all().stream())
            .flatMap(model -> divisorSpeeds(model).stream())
            .distinct()
            .sorted(Comparator.comparingDouble(baud -> Math.abs(Math.log(baud / aim))))
            .toList();
    return sweep(unlisted, Bytes.EMPTY, true) || sweep(between, Bytes.EMPTY, false);
  }

  private List<Integer> modelSpeeds() {
    List<Speed> speeds = wire.profile().speeds();
    return Stream.concat(
            speeds.stream().map(Speed::baud),
            speeds.stream().flatMap(speed -> speed.otherBaud().stream().boxed()))
        .toList();
  }

  /** The addresses on a bus that acknowledge. No data is sent. */
  public static List<I2cAddress> present(I2cLink link) {
    return IntStream.rangeClosed(0x08, 0x77).mapToObj(I2cAddress::new).filter(link::probe).toList();
  }

  /** Speeds of which one is within the tolerance of whatever a divisor can select. */
  public static List<Integer> divisorSpeeds(Profile profile) {
    BaudDivisor divisors = BaudDivisor.of(profile);
    List<Integer> speeds = new ArrayList<>();
    int divisor = divisors.min();
    while (divisor <= divisors.max()) {
      speeds.add(divisors.baud(divisor));
      divisor += Math.max(1, (int) (divisor * 1.6 * Uart.TOLERANCE));
    }
    return speeds;
  }

  /** Looks for the unit at these addresses only: any other device on the bus is not ours to ask. */
  public boolean atAddresses(List<I2cAddress> addresses, Bytes opener) {
    // Bytes that end a half-sent address command can move the unit, hence a second round.
    for (I2cAddress address :
        Stream.concat(addresses.stream().distinct(), addresses.stream().distinct()).toList()) {
      if (wire.i2c().orElseThrow().probe(address)) {
        wire.address(address);
        discardUnread();
        if (wire.send(opener) && answers()) {
          return true;
        }
        flush(false);
      }
    }
    return false;
  }

  /** Looks for the unit at these speeds, and leaves the host where it answers. */
  boolean sweep(Collection<Integer> speeds, Bytes opener, boolean flushing) {
    SerialLink link = wire.serial().orElseThrow();
    for (int baud : speeds) {
      if (link.setBaud(baud)) {
        if (flushing) {
          flush(false);
        }
        for (int i = 0; i < opener.size(); i++) {
          wire.send(opener.slice(i, i + 1));
          rest(link);
        }
        if (answers()) {
          return true;
        }
      }
    }
    return false;
  }

  // At another speed, bytes back to back can add up to commands that bytes apart do not.
  private void rest(SerialLink link) {
    wire.rig().clock().sleepUntil(link.sentAt() + SafeBytes.REST.toNanos());
  }

  private boolean isItsType(Bytes reply) {
    return reply.equals(type.isEmpty() ? Bytes.of(wire.profile().type()) : type);
  }
}
