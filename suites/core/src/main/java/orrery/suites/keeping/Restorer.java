package orrery.suites.keeping;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import orrery.fixtures.model.BaudDivisor;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.CommandTable;
import orrery.fixtures.protocol.I2cAddress;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Uart;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.rig.Switch;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.bench.SafeBytes;
import orrery.suites.wire.Wire;

/** Puts a unit back as a journal entry says it was, and checks what can be checked. */
final class Restorer {
  private final Wire wire;
  private final Finder finder;
  private final Entry entry;
  private final HazardAnalysis exposure;
  private final CommandTable commands;

  Restorer(Wire wire, Finder finder, Entry entry) {
    this.wire = wire;
    this.finder = finder;
    this.entry = entry;
    this.exposure = HazardAnalysis.of(entry.sent(), wire.profile());
    this.commands = wire.profile().commands();
  }

  /** Finds the unit wherever the entry's commands may have left it, changing nothing. */
  boolean findAsItIs() {
    return find(Bytes.EMPTY);
  }

  /** Finds the unit, undoing a lock or a reply route that would keep it from answering. */
  boolean findAndOpen() {
    Bytes opener = Bytes.EMPTY;
    if (changes(Setting.LOCK)) {
      // The filler is for a faulty unit that takes a byte too many.
      opener = commands.bytes("set-lock", 0).plus(SafeBytes.filler(1));
    }
    if (changes(Setting.REPLY_ROUTE)) {
      opener = opener.plus(route(wire.serial().isPresent())).plus(SafeBytes.filler(1));
    }
    return find(opener);
  }

  private boolean find(Bytes opener) {
    if (wire.isOverridden()) {
      wire.serial().ifPresent(link -> link.setBaud(wire.profile().baud()));
      wire.address(wire.profile().address());
      if (wire.send(opener) && finder.answers()) {
        return true;
      }
    }
    if (wire.i2c().isPresent()) {
      List<I2cAddress> addresses = new ArrayList<>(List.of(wire.address(), entry.address()));
      addresses.addAll(exposure.addresses());
      if (changes(Setting.ADDRESS)) {
        // Where it goes if the command was cut short and took a prefix for its parameter.
        addresses.add(I2cAddress.ofEightBit(Command.PREFIX));
      }
      return finder.atAddresses(addresses, opener);
    }
    List<Integer> likely = new ArrayList<>(List.of(wire.baud(), entry.baud()));
    if (!changes(Setting.SPEED)) {
      return isAt(entry.baud(), opener)
          || finder.sweep(List.of(entry.baud()), opener, false)
          || finder.sweep(List.of(entry.baud()), opener, true);
    }
    if (exposure.speeds().contains(wire.baud()) || wire.baud() == entry.baud()) {
      wire.outgoing().lastSpeed().ifPresent(speed -> likely.add(0, speed));
    }
    likely.addAll(exposure.speeds());
    return isAt(likely.get(0), opener) || finder.atSpeeds(likely, opener) || finder.atAnySpeed();
  }

  private boolean isAt(int baud, Bytes opener) {
    return opener.isEmpty() && wire.baud() == baud && finder.answersWhereExpected();
  }

  /** Brings the unit up at its factory speed and address by its override jumper, if the rig can. */
  boolean rescue() {
    Optional<Switch> jumper = wire.rig().controls().override();
    if (jumper.isEmpty() || wire.rig().controls().power().isEmpty()) {
      return false;
    }
    wire.note("rescuing the unit with its override jumper");
    jumper.get().set(true);
    wire.powerCycle();
    // The speed command is ignored until the jumper is out (LCD2041 Technical Manual 2.1, §4.3).
    wire.serial().ifPresent(link -> link.setBaud(wire.profile().baud()));
    wire.address(wire.profile().address());
    if (wire.i2c().isPresent() && commands.has("route-replies")) {
      wire.rig()
          .clock()
          .await(() -> wire.i2c().orElseThrow().probe(wire.address()), Duration.ofSeconds(3));
      wire.send(route(false));
    }
    boolean found = finder.awaitAnswer();
    jumper.get().set(false);
    return found;
  }

  /** Restores a unit that has been found and opened. Gives what could not be put back. */
  List<String> restore(boolean withData) {
    boolean overridden = wire.isOverridden();
    List<String> left = new ArrayList<>();
    if (withData && changes(Setting.CUSTOMER_DATA) && !restoreData()) {
      left.add("its customer data, " + entry.identity().mark());
    }
    if (changes(Setting.ADDRESS) && !restoreAddress(overridden)) {
      left.add("its address, " + entry.address());
    }
    if (changes(Setting.SPEED) && wire.serial().isPresent() && !restoreSpeed(overridden)) {
      left.add("its speed, " + entry.baud() + " baud");
    }
    if (changes(Setting.LOCK)) {
      boolean saved =
          exposure.calls().stream().anyMatch(c -> c.command().name().equals("save-lock"));
      if (saved || overridden || entry.lock() != 0) {
        wire.send(commands.bytes(saved ? "save-lock" : "set-lock", entry.lock()));
      }
    }
    if (overridden && wire.rig().controls().power().isPresent()) {
      // What the override gave it lasts only until power-off; what is stored is what counts.
      wire.powerCycle();
      wire.serial().ifPresent(link -> link.setBaud(entry.baud()));
      wire.address(entry.address());
      if (!finder.awaitAnswer() && !findAndOpen()) {
        left.add("its stored speed or address");
      }
    }
    if (changes(Setting.REPLY_ROUTE) && entry.serialReplies() == wire.i2c().isPresent()) {
      wire.send(route(entry.serialReplies()));
      wire.settle();
      if (!finder.askType(Duration.ZERO).isEmpty()) {
        left.add("the route of its replies");
      }
    }
    return left;
  }

  private boolean restoreData() {
    Bytes old = entry.identity().mark();
    if (Identity.answer(wire, "read-customer-data").equals(old)) {
      return true;
    }
    wire.send(commands.named("write-customer-data").orElseThrow().with(old));
    return Identity.answer(wire, "read-customer-data").equals(old);
  }

  private boolean restoreAddress(boolean overridden) {
    if (wire.i2c().isPresent() && !overridden && wire.address().equals(entry.address())) {
      return true;
    }
    wire.send(commands.bytes("set-address", entry.address().eightBit()));
    wire.settle();
    wire.address(entry.address());
    return wire.serial().isPresent() || finder.awaitAnswer();
  }

  private boolean restoreSpeed(boolean overridden) {
    SerialLink link = wire.serial().orElseThrow();
    if (!overridden && Uart.agree(link.baud(), entry.baud())) {
      return link.setBaud(entry.baud());
    }
    Duration pause = Duration.ZERO;
    for (Bytes command : waysTo(entry.baud())) {
      wire.send(command);
      wire.rig().clock().sleep(pause);
      pause = Wire.AMPLE;
      link.setBaud(entry.baud());
      wire.settle();
      if (finder.answersWhereExpected() || finder.atSpeeds(List.of(entry.baud()), Bytes.EMPTY)) {
        if (link.baud() == entry.baud()) {
          return true;
        }
      } else if (!finder.atAnySpeed()) {
        return false;
      }
    }
    return false;
  }

  private List<Bytes> waysTo(int baud) {
    List<Bytes> ways = new ArrayList<>();
    wire.profile().speeds().stream()
        .filter(speed -> Uart.agree(speed.baud(), baud))
        .forEach(speed -> ways.add(commands.bytes("set-baud", speed.code())));
    // The host may have changed its own speed too soon, and a divisor only comes near.
    ways.addAll(List.copyOf(ways));
    if (commands.has("set-baud-divisor")) {
      ways.add(BaudDivisor.command(wire.profile(), BaudDivisor.of(wire.profile()).nearest(baud)));
    }
    return ways;
  }

  private Bytes route(boolean serial) {
    return commands.bytes("route-replies", serial ? 1 : 0);
  }

  private boolean changes(Setting setting) {
    return exposure.changes().contains(setting);
  }
}
