package orrery.suites.guard;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.CommandTable;
import orrery.fixtures.protocol.I2cAddress;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Token;
import orrery.fixtures.protocol.Uart;

/**
 * All that is believed of a unit, and the one decoder of what it would hear. Planning, {@code
 * --dry-run} and the link step the same value through the same bytes. It is immutable.
 */
public final class UnitBelief {
  private final Profile profile;
  private final boolean serial;
  private SpeedBelief speed;
  private LockBelief lock;
  private Optional<I2cAddress> address;
  private boolean repliesHere = true;
  // Whether they will after the next power-up too. Whether the route is kept that long is open.
  private boolean repliesStayHere;
  private boolean jumperIn;
  private UnitDecoder decoder;

  /**
   * A unit that has not been heard yet.
   *
   * @param baud the host's speed, or 0 on I²C
   */
  public UnitBelief(Profile profile, int baud, Optional<I2cAddress> address, int lock) {
    this.profile = profile;
    this.serial = baud > 0;
    this.speed = serial ? SpeedBelief.guess(baud) : SpeedBelief.guess(baud).trusted();
    this.lock = LockBelief.of(lock);
    this.repliesStayHere = serial;
    this.address = address;
    this.decoder = new UnitDecoder(List.of(profile.commands()));
  }

  private UnitBelief(UnitBelief other) {
    profile = other.profile;
    serial = other.serial;
    speed = other.speed;
    lock = other.lock;
    address = other.address;
    repliesHere = other.repliesHere;
    repliesStayHere = other.repliesStayHere;
    jumperIn = other.jumperIn;
    decoder = other.decoder;
  }

  /** A sound, unlocked unit on a cable at this speed, for planning with no rig. */
  public static UnitBelief onCable(Profile profile, int baud) {
    return new UnitBelief(profile, baud, Optional.empty(), 0).trustingTheManual();
  }

  public SpeedBelief speed() {
    return speed;
  }

  public LockBelief lock() {
    return lock;
  }

  public Optional<I2cAddress> address() {
    return address;
  }

  /** Whether its replies are known to come back on this link. */
  public boolean repliesHere() {
    return repliesHere;
  }

  /** Whether a lock or the route of its replies may keep a sound unit from answering. */
  public boolean mayBeSilenced() {
    return lock.maySilence() || !repliesHere();
  }

  /** Whether no command is known to be half sent. */
  public boolean isIdle() {
    return decoder.isIdle();
  }

  /** Whether it may have lost, or misheard, its place among the bytes. */
  public boolean isInDoubt() {
    return decoder.isInDoubt();
  }

  /** The command whose parameters are still due, if any. */
  public Optional<Command> pending() {
    return decoder.pending();
  }

  /** Whether the last bytes may have been garbled, and more could run into them. */
  public boolean needsRest() {
    return !decoder.isRested();
  }

  /** What the unit would make of these bytes from a host at this speed. */
  public Hearing hear(Bytes bytes, int hostBaud) {
    UnitBelief next = new UnitBelief(this);
    next.decoder = decoder.copy();
    UnitDecoder.Result result = new UnitDecoder.Result();
    boolean clear =
        !speed.shown() || speed.likely().stream().anyMatch(b -> Uart.agree(b, hostBaud));
    int length = clear ? next.follow(bytes, hostBaud, result) : bytes.size();
    if (serial && !speed.isShownAt(hostBaud)) {
      Bytes sent = bytes.slice(0, length);
      Garbling heard = decoder.garble(sent, hostBaud, otherSpeeds(hostBaud));
      result.misheard.addAll(heard.commands());
      next.decoder.garbled(sent, heard, !clear);
    }
    return new Hearing(
        length,
        clear ? result.tokens : meaning(bytes),
        result.stored,
        next.decoder.begun(),
        result.misheard,
        next);
  }

  /** What these bytes mean by the profile, from the state that the decoder is in. */
  public List<Token> meaning(Bytes bytes) {
    return decoder.own().accept(bytes);
  }

  private List<Integer> otherSpeeds(int hostBaud) {
    return (speed.shown() ? speed.likely() : Garbling.EVERY_SPEED)
        .stream().filter(baud -> !Uart.agree(baud, hostBaud)).toList();
  }

  private int follow(Bytes bytes, int hostBaud, UnitDecoder.Result result) {
    for (int i = 0; i < bytes.size(); i++) {
      if (decoder.accept(bytes.get(i), result).orElse(null) instanceof Token.Call call
          && call.command().changes().isPresent()) {
        obey(call, hostBaud);
        if (call.changes(Setting.SPEED)) {
          return i + 1;
        }
      }
    }
    return bytes.size();
  }

  private void obey(Token.Call call, int hostBaud) {
    int first = call.arguments().isEmpty() ? 0 : call.arguments().get(0);
    switch (call.command().changes().orElseThrow()) {
      case SPEED -> {
        if (serial) {
          speed =
              jumperIn || lock.holdsSpeed()
                  ? speed.doubted()
                  : speed.after(call, hostBaud, profile);
        }
      }
      case ADDRESS ->
          address =
              lock.holdsSpeed() || first % 2 == 1
                  ? Optional.empty()
                  : Optional.of(I2cAddress.ofEightBit(first));
      case REPLY_ROUTE -> {
        repliesHere = !lock.maySilence() && first == (serial ? 1 : 0);
        repliesStayHere = repliesHere && serial;
      }
      case LOCK -> lock = lock.after(call);
      case CUSTOMER_DATA -> {}
    }
  }

  /** It has answered a query that was sent at this speed, after every stored command. */
  public UnitBelief heardAt(int hostBaud) {
    return with(
        next -> {
          next.speed = speed.heardAt(hostBaud);
          next.repliesHere = true;
          next.decoder = decoder.rested();
        });
  }

  /** It has dealt with all that was sent, and waits for something new. */
  public UnitBelief inStep() {
    return with(next -> next.decoder = decoder.idle());
  }

  /** It may have lost a byte. */
  public UnitBelief outOfStep() {
    return with(next -> next.decoder = decoder.inDoubt());
  }

  /** The line has been idle for a frame at the lowest speed. */
  public UnitBelief rested() {
    return needsRest() ? with(next -> next.decoder = decoder.rested()) : this;
  }

  /** It may be at any speed. */
  public UnitBelief speedInDoubt() {
    return serial ? with(next -> next.speed = speed.doubted()) : this;
  }

  /** It is where the manual puts it: for a plan, and for a unit that cannot be asked. */
  public UnitBelief trustingTheManual() {
    return speed.shown() ? this : with(next -> next.speed = speed.trusted());
  }

  /** It is taken to be at this speed, on the word of a journal or a person. */
  public UnitBelief assumedAt(int baud) {
    return with(next -> next.speed = speed.assumed(baud));
  }

  /** It has not moved, but this is nearer to its speed than where it was first heard. */
  public UnitBelief moreExactlyAt(int baud) {
    return with(next -> next.speed = speed.refined(baud));
  }

  public UnitBelief withSpeedOf(UnitBelief other) {
    return with(next -> next.speed = other.speed);
  }

  public UnitBelief withLock(LockBelief known) {
    return with(next -> next.lock = known);
  }

  public UnitBelief withAddress(Optional<I2cAddress> known) {
    return with(next -> next.address = known);
  }

  /** Its replies may go to either link. */
  public UnitBelief routeInDoubt() {
    return with(
        next -> {
          next.repliesHere = false;
          next.repliesStayHere = false;
        });
  }

  public UnitBelief withOverrideJumper(boolean in) {
    return with(next -> next.jumperIn = in);
  }

  /** It has been switched off and on. */
  public UnitBelief restarted() {
    return with(
        next -> {
          next.decoder = decoder.idle();
          next.speed = serial ? speed.restarted(jumperIn, profile.baud()) : speed;
          next.lock = lock.restarted(jumperIn);
          next.repliesHere = jumperIn ? serial : repliesStayHere;
        });
  }

  /** It has not shown that it is the profile's model, so it may decode as any known model does. */
  public UnitBelief ofAnyGeneration() {
    List<CommandTable> tables =
        Stream.concat(Stream.of(profile), Profiles.all().stream()).map(Profile::commands).toList();
    return with(next -> next.decoder = new UnitDecoder(tables));
  }

  private UnitBelief with(Consumer<UnitBelief> change) {
    UnitBelief next = new UnitBelief(this);
    change.accept(next);
    return next;
  }
}
