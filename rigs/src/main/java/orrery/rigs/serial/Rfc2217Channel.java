package orrery.rigs.serial;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Uart;
import orrery.rigs.rig.LinkDelays;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.SpeedSupport;

/**
 * {@code rfc2217://}: a remote port whose server sets and confirms its speed. Asking for the speed
 * also tells a silent unit from a stalled network, since the answer comes behind the unit's bytes.
 */
final class Rfc2217Channel extends RemoteChannel {
  // Eight data bits, no parity and one stop bit.
  private static final Map<Integer, Bytes> FRAME =
      Map.of(
          ComPortOption.DATA_SIZE, Bytes.of(8),
          ComPortOption.PARITY, Bytes.of(1),
          ComPortOption.STOP_SIZE, Bytes.of(1));
  private static final Bytes NO_FLOW_CONTROL = Bytes.of(1);

  // A server may confirm a speed that its driver rounds. Both a 16550 and a CP2102 have these too.
  private static final Set<Integer> ALSO_COMMON = Set.of(14_400, 28_800);

  private static final int JUST_ASKING = 0;
  private static final int FIRST_TRIPS = 4;
  private static final int TRIPS_KEPT = 32;
  private static final long POLL_NANOS = 200_000;

  private final ComPortOption option;
  private final Deque<Duration> trips = new ArrayDeque<>();
  private int confirmed;

  Rfc2217Channel(ServerConnection server) {
    this(server, new ComPortOption(server));
  }

  private Rfc2217Channel(ServerConnection server, ComPortOption option) {
    super(server, option.streams());
    this.option = option;
  }

  @Override
  SpeedSupport negotiate(int baud) {
    // A server that is no Telnet server would hand the commands to the unit, so they wait for this.
    if (!await(option::isAgreed)) {
      throw inbox().lost()
          ? server.turnedAway(takeGreeting())
          : new RigFailure(
              "%s did not agree to RFC 2217 within %s s. It may have stalled. If it is a raw TCP port, name it as socket://%s."
                  .formatted(
                      server.address(),
                      ServerConnection.PATIENCE.toSeconds(),
                      server.address().server()));
    }
    try {
      return configure(baud);
    } catch (RigFailure e) {
      throw hungUp() ? server.turnedAway(takeGreeting()) : e;
    }
  }

  private boolean hungUp() {
    return inbox().lost() && !server.socket().isClosed();
  }

  private SpeedSupport configure(int baud) {
    option.send(ComPortOption.SIGNATURE, Bytes.EMPTY);
    FRAME.forEach(option::send);
    option.send(ComPortOption.CONTROL, NO_FLOW_CONTROL);
    SpeedSupport support = apply(baud);
    for (int i = 0; i < FIRST_TRIPS; i++) {
      roundTrip();
    }
    FRAME.forEach(
        (command, value) -> {
          if (option.answer(command).filter(said -> !said.value().equals(value)).isPresent()) {
            throw new RigFailure(
                server.address() + " will not set 8 data bits, no parity and 1 stop bit.");
          }
        });
    if (option.refusesBinary()) {
      throw new RigFailure(
          "%s refuses Telnet's binary mode, and would change the bytes 0x0A and 0x0D. Turn that mode on in the server."
              .formatted(server.address()));
    }
    takeGreeting();
    return support;
  }

  @Override
  public synchronized SpeedSupport apply(int baud) {
    // Some servers meet a speed that they lack with silence.
    confirmed = speedIn(tryAsking(baud).orElseGet(this::askSpeed));
    if (!Uart.agree(baud, confirmed)) {
      return SpeedSupport.lacking(
          "the server answers %s when it is asked for %s baud".formatted(confirmed, baud));
    }
    return ALSO_COMMON.contains(baud)
        ? SpeedSupport.SHOWN
        : SpeedSupport.ifClassic(
            baud, "the server accepts %s baud, but its adapter may round it".formatted(baud));
  }

  private synchronized Duration roundTrip() {
    long start = System.nanoTime();
    ComPortOption.Answer answer = askSpeed();
    int baud = speedIn(answer);
    if (baud != JUST_ASKING && !Uart.agree(baud, confirmed)) {
      server.close();
      throw new RigFailure(
          "%s is at %s baud, though its server had confirmed %s. Check that nothing else uses the port."
              .formatted(server.address(), baud, confirmed));
    }
    Duration trip = Duration.ofNanos(answer.nanos() - start);
    trips.add(trip);
    if (trips.size() > TRIPS_KEPT) {
      trips.remove();
    }
    return trip;
  }

  private ComPortOption.Answer askSpeed() {
    return tryAsking(JUST_ASKING).orElseThrow(() -> inbox().lost() ? gone() : stalled());
  }

  private Optional<ComPortOption.Answer> tryAsking(int baud) {
    Bytes value = Bytes.copyOf(ByteBuffer.allocate(Integer.BYTES).putInt(baud).array());
    if (!option.send(ComPortOption.BAUD_RATE, value)) {
      throw gone();
    }
    await(() -> option.answer(ComPortOption.BAUD_RATE).isPresent());
    return option.answer(ComPortOption.BAUD_RATE);
  }

  private static int speedIn(ComPortOption.Answer answer) {
    return answer.value().stream().reduce(0, (high, low) -> high << 8 | low);
  }

  // Deaf to interrupts, since a late answer would be taken for that to the next question.
  private boolean await(BooleanSupplier condition) {
    long deadline = System.nanoTime() + ServerConnection.PATIENCE.toNanos();
    while (!condition.getAsBoolean() && !inbox().lost() && System.nanoTime() < deadline) {
      LockSupport.parkNanos(POLL_NANOS);
    }
    return condition.getAsBoolean();
  }

  @Override
  synchronized LinkDelays.Network network() {
    Duration shortest = Collections.min(trips);
    return new LinkDelays.Network(
        shortest, Collections.max(trips).minus(shortest).plus(SERVER_BUFFERING));
  }

  @Override
  public String describe() {
    return describe(
        option
            .answer(ComPortOption.SIGNATURE)
            .map(said -> ServerConnection.printable(said.value()))
            .filter(name -> !name.isEmpty())
            .map(name -> "RFC 2217 port (" + name + ")")
            .orElse("RFC 2217 port"));
  }

  @Override
  public void catchUp(int wanted, boolean waited) {
    if (waited) {
      roundTrip();
      // The reader may have seen the answer before it stored the bytes that came just ahead of it.
      inbox().await(wanted, System.nanoTime() + 5 * POLL_NANOS);
    }
  }

  @Override
  public boolean awaitHeldBytes() {
    Duration usual = network().roundTrip().plus(SERVER_BUFFERING);
    return roundTrip().compareTo(usual) > 0;
  }
}
