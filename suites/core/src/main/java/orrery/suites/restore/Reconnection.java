package orrery.suites.restore;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.I2cAddress;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Token;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.rig.Switch;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.bench.SafeBytes;
import orrery.suites.guard.Garbling;
import orrery.suites.guard.LockBelief;
import orrery.suites.guard.SpeedCodes;
import orrery.suites.guard.UnitBelief;
import orrery.suites.link.UnitLink;
import orrery.suites.unit.UnitAccess;
import orrery.suites.unit.UnitContact;
import orrery.suites.unit.UnitSearch;

/** Gets a unit that stored commands may have moved or silenced to answer, by the mildest means. */
final class Reconnection {
  /** How it came to answer, from the mildest means to none. */
  enum State {
    AS_IT_WAS,
    REROUTED,
    UNLOCKED,
    OVERRIDDEN,
    LOST
  }

  private static final Duration BOOT = Duration.ofSeconds(3);

  private final UnitAccess unit;
  private final UnitLink link;
  private final JournalEntry entry;
  private final List<Token.Call> calls;
  private final boolean insist;
  private boolean heldBack;

  Reconnection(UnitAccess unit, JournalEntry entry) {
    this(unit, entry, false);
  }

  /** With {@code insist}, a person has said that the unit is silenced and not at an odd speed. */
  Reconnection(UnitAccess unit, JournalEntry entry, boolean insist) {
    this.insist = insist;
    this.unit = unit;
    this.link = unit.link();
    this.entry = entry;
    this.calls = entry.calls(link.profile());
  }

  /** Looks where the session's belief puts the unit, and undoes what it knows to silence it. */
  boolean whereBelieved() {
    UnitBelief belief = link.belief();
    if (link.i2c().isPresent()) {
      return unit.search()
          .atAddresses(addresses(), opener(!belief.lock().is(0), !belief.repliesHere()));
    }
    List<Integer> likely = belief.speed().likely();
    if (likely.isEmpty() || !link.baud(likely.get(0))) {
      return false;
    }
    if (belief.speed().isShownAt(link.baud())) {
      if (belief.isInDoubt()) {
        unit.contact().flush();
      }
      link.send(opener(belief.lock().maySilence(), !belief.repliesHere()));
    }
    if (!belief.speed().needsProof()) {
      return unit.contact().answers(UnitLink.AMPLE) || unit.contact().resynchronise();
    }
    return unit.contact()
        .awaitAnswer(likely.size() > 1 ? UnitContact.BRIEF : UnitContact.COMING_UP);
  }

  /** Looks for the unit with harmless bytes only, and leaves a silenced one silent. */
  boolean asItIs(boolean anywhere) {
    if (link.i2c().isPresent()) {
      return unit.search().atAddresses(addresses(), Bytes.EMPTY);
    }
    return (anywhere && changes(Setting.SPEED))
        ? unit.search().anywhere(speeds())
        : unit.search().atListedSpeeds(speeds());
  }

  /** Tries every means but the override jumper. */
  State search() {
    if (!maySilence()) {
      return asItIs(true) ? State.AS_IT_WAS : State.LOST;
    }
    if (link.i2c().isPresent()) {
      return asItIs(true) ? State.AS_IT_WAS : open(List.of(), true);
    }
    if (staysWhereLastHeard()) {
      // An opener at that one speed need not wait for the longest search.
      State state =
          unit.search().at(harmedBy(lastBaud()))
              ? State.AS_IT_WAS
              : open(List.of(lastBaud()), true);
      return (state == State.LOST && asItIs(true)) ? State.AS_IT_WAS : state;
    }
    if (asItIs(true)) {
      return State.AS_IT_WAS;
    }
    // A speed command goes only to a unit that answers. Its owner's lock may have come back since.
    boolean ownersLock = LockBelief.of(entry.settings().lock()).maySilence();
    return (entry.last().speedCommand().isEmpty() || ownersLock)
        ? open(tableSpeeds(), insist || ownersLock)
        : State.LOST;
  }

  /**
   * Whether an opener was held back, because this port cannot look everywhere that it could harm.
   */
  boolean heldBack() {
    return heldBack;
  }

  private boolean staysWhereLastHeard() {
    return entry.last().baud() > 0
        ? entry.last().speedCommand().isEmpty()
        : !changes(Setting.SPEED) && !entry.identity().type().isEmpty();
  }

  /** Brings the unit up at its factory speed and address by its override jumper, if the rig can. */
  State override() {
    if (!link.controls().canOverride()) {
      return State.LOST;
    }
    link.note("rescuing the unit with its override jumper");
    Switch jumper = link.rig().controls().override().orElseThrow();
    jumper.set(true);
    link.powerCycle();
    boolean found = atFactorySettings();
    // The speed command is ignored until the jumper is out (LCD2041 Technical Manual 2.1, §4.3).
    jumper.set(false);
    return found ? State.OVERRIDDEN : State.LOST;
  }

  /** Makes contact with a unit that has been started with its override jumper. */
  boolean atFactorySettings() {
    link.baud(link.profile().baud());
    link.address(link.profile().address());
    if (link.i2c().isPresent() && link.profile().commands().has("route-replies")) {
      link.rig().clock().await(() -> link.i2c().orElseThrow().probe(link.address()), BOOT);
      link.send(route());
    }
    return unit.contact().awaitAnswer(BOOT);
  }

  /** Undoes the reply route, and only if that is not enough the lock, which cannot be read. */
  private State open(List<Integer> speeds, boolean sure) {
    if (changes(Setting.REPLY_ROUTE) && open(speeds, opener(false, true), sure)) {
      return State.REROUTED;
    }
    return changes(Setting.LOCK) && open(speeds, opener(true, true), sure)
        ? State.UNLOCKED
        : State.LOST;
  }

  // Each speed is tried only once those at which a unit would be harmed by that have been.
  private boolean open(List<Integer> speeds, Bytes opener, boolean sure) {
    if (link.i2c().isPresent()) {
      return unit.search().atAddresses(addresses(), opener);
    }
    List<Integer> untried = new ArrayList<>(speeds);
    while (true) {
      Optional<Integer> next =
          untried.stream()
              .filter(
                  baud ->
                      untried.stream()
                          .allMatch(
                              other ->
                                  Garbling.isHarmlessApart(opener, baud, other, link.profile())))
              .findFirst();
      if (next.isEmpty()) {
        return false;
      }
      untried.remove(next.get());
      if ((sure || wasRuledOut(opener, next.get())) && link.baud(next.get()) && opensHere(opener)) {
        return true;
      }
    }
  }

  /** Whether the search could really ask at each speed at which the opener would harm a unit. */
  private boolean wasRuledOut(Bytes opener, int baud) {
    SerialLink port = link.serial().orElseThrow();
    boolean ruledOut =
        UnitSearch.everySpeed().stream()
            .allMatch(
                speed ->
                    Garbling.isHarmlessApart(opener, baud, speed, link.profile())
                        || port.support(speed).isShown());
    heldBack |= !ruledOut;
    return ruledOut;
  }

  private boolean opensHere(Bytes opener) {
    link.send(SafeBytes.filler(SafeBytes.HALF_COMMAND));
    link.guard().believe(belief -> belief.assumedAt(link.baud()).inStep());
    for (int i = 0; i < opener.size(); i++) {
      link.rest();
      link.send(opener.slice(i, i + 1));
    }
    link.rest();
    link.guard().believe(UnitBelief::speedInDoubt);
    if (!unit.contact()
        .answers(
            speeds().contains(link.baud()) ? UnitLink.AMPLE : UnitContact.BRIEF.dividedBy(3))) {
      link.guard().believe(belief -> belief.withLock(LockBelief.UNKNOWN).routeInDoubt());
      return false;
    }
    link.guard().believe(belief -> belief.heardAt(link.baud()).inStep());
    return true;
  }

  /**
   * Where to ask before an opener goes out at this speed: wherever a unit may be, and wherever one
   * would be harmed. Heard a tenth too fast, the reply route's FE A0 is FE 40, a start-up screen.
   */
  private List<Integer> harmedBy(int baud) {
    Bytes opener = opener(true, true);
    return Stream.concat(
            unit.search().listedSpeeds(speeds()).stream(),
            UnitSearch.everySpeed().stream()
                .filter(speed -> !Garbling.isHarmlessApart(opener, baud, speed, link.profile())))
        .toList();
  }

  private Bytes opener(boolean lock, boolean route) {
    // The filler is for a faulty unit that takes a byte too many.
    Bytes unlock =
        lock && changes(Setting.LOCK)
            ? link.profile().commands().bytes("set-lock", 0).plus(SafeBytes.filler(1))
            : Bytes.EMPTY;
    return route && changes(Setting.REPLY_ROUTE)
        ? unlock.plus(route()).plus(SafeBytes.filler(1))
        : unlock;
  }

  private Bytes route() {
    return link.profile().commands().bytes("route-replies", link.serial().isPresent() ? 1 : 0);
  }

  // Without the other readings of open codes: those and their neighbours would harm each other.
  private List<Integer> tableSpeeds() {
    List<Integer> open =
        link.profile().speeds().stream()
            .flatMap(speed -> speed.otherBaud().stream().boxed())
            .toList();
    return unit.search().listedSpeeds(speeds()).stream()
        .filter(baud -> !open.contains(baud))
        .toList();
  }

  private int lastBaud() {
    return entry.last().baud() > 0 ? entry.last().baud() : entry.settings().baud();
  }

  private List<Integer> speeds() {
    Set<Integer> speeds = new LinkedHashSet<>();
    Profile profile = link.profile();
    for (Token.Call last : HazardAnalysis.of(entry.last().speedCommand(), profile).calls()) {
      speeds.addAll(SpeedCodes.readings(last, profile));
    }
    speeds.addAll(List.of(link.baud(), lastBaud(), entry.settings().baud()));
    calls.forEach(call -> speeds.addAll(SpeedCodes.readings(call, profile)));
    speeds.remove(0);
    return List.copyOf(speeds);
  }

  private List<I2cAddress> addresses() {
    List<I2cAddress> addresses =
        new ArrayList<>(List.of(link.address(), entry.settings().address()));
    calls.stream()
        .filter(call -> call.changes(Setting.ADDRESS))
        .forEach(call -> addresses.add(I2cAddress.ofEightBit(call.arguments().get(0))));
    if (changes(Setting.ADDRESS)) {
      // Where it goes if the command was cut short and took a prefix for its parameter.
      addresses.add(I2cAddress.ofEightBit(Command.PREFIX));
    }
    return addresses;
  }

  private boolean maySilence() {
    return changes(Setting.LOCK) || changes(Setting.REPLY_ROUTE);
  }

  private boolean changes(Setting setting) {
    return calls.stream().anyMatch(call -> call.changes(setting));
  }
}
