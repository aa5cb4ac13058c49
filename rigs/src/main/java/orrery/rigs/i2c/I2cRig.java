package orrery.rigs.i2c;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.protocol.I2cAddress;
import orrery.rigs.gpio.GpioLines;
import orrery.rigs.gpio.GpioPin;
import orrery.rigs.host.PortLock;
import orrery.rigs.host.RealClock;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.Controls;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.Senses;
import orrery.rigs.rig.Wiring;

/** Opens a rig that is an I²C link and nothing more. */
public final class I2cRig {
  private I2cRig() {}

  /** Opens a kernel bus at an address in Linux's seven bits, written like {@code 1:0x28}. */
  public static Rig open(String busAndAddress) {
    BusAddress place = BusAddress.parse(busAndAddress);
    if (place.address().isEmpty()) {
      throw new BadInput(
          "\"" + busAndAddress + "\" lacks a bus or an address. Write both, like 1:0x28.");
    }
    return kernel(place.bus(), place.address().get());
  }

  /** Opens {@code /dev/i2c-N}. Each byte that it writes or reads is a transaction of its own. */
  public static Rig kernel(int bus, I2cAddress address) {
    Clock clock = new RealClock();
    return kernel(bus, address, clock, () -> KernelMaster.ofHost(bus, address, clock));
  }

  static Rig kernel(int bus, I2cAddress address, Clock clock, Supplier<I2cMaster> opener) {
    List<String> flags = List.of("--i2c", BusLink.place(String.valueOf(bus), address));
    String name = "/dev/i2c-" + bus;
    return rig(
        wiring("i2c-kernel", name, address, "one byte per transaction", flags),
        clock,
        new BusLink(name, address, clock, opener));
  }

  /**
   * Opens a master on two GPIO lines.
   *
   * @param stretchLimit how long a slave may hold the clock low before the line counts as stuck
   */
  public static Rig bitBanged(
      GpioLines lines,
      GpioPin sda,
      GpioPin scl,
      Duration stretchLimit,
      I2cAddress address,
      Clock clock) {
    String name = lines.resolve(sda) + "+" + lines.resolve(scl);
    Supplier<I2cMaster> opener =
        () -> {
          // The kernel cannot keep other runs off the lines: they are let go at each edge.
          PortLock claim = PortLock.take(name);
          try {
            I2cSignals wire = new I2cSignals(lines, sda, scl, clock, stretchLimit);
            return new BitBangedMaster(wire, clock, claim::close);
          } catch (RuntimeException e) {
            claim.close();
            throw e;
          }
        };
    return rig(
        wiring("i2c-bit-banged", name, address, "pauses inside transactions", List.of()),
        clock,
        new BusLink(name, address, clock, opener));
  }

  /** What to say when nothing answers at an address, with the one that was probably meant. */
  public static String noAnswer(I2cAddress address) {
    String start = "Nothing answers at I²C address " + address + ". ";
    int typed = address.sevenBit();
    if (isUsual(typed)) {
      return start
          + "The manuals' 0x%02X is 0x%02X on Linux: try that.".formatted(typed & ~1, typed >> 1);
    }
    if (isUsual(address.eightBit() * 2)) {
      return start
          + "If you meant Linux's 0x%02X, that is 0x%02X in the manuals and under a rig file's unit."
              .formatted(address.eightBit(), address.eightBit() * 2);
    }
    return start + "Check the power, the pull-ups, and that the unit's jumpers select I²C.";
  }

  // Every factory and jumper-set address lies here (LCD2041 User Manual 3.0, §2.2.4).
  private static boolean isUsual(int eightBit) {
    return eightBit >= 0x50 && eightBit <= 0x6F;
  }

  private static Wiring wiring(
      String kind, String bus, I2cAddress address, String mode, List<String> flags) {
    return new Wiring(
        kind,
        BusLink.place(bus, address),
        "address " + address + ", " + mode,
        true,
        true,
        Optional.of(address),
        OptionalInt.empty(),
        false,
        flags);
  }

  private static Rig rig(Wiring wiring, Clock clock, BusLink link) {
    return new Rig(wiring, clock, link, Senses.NONE, Controls.NONE, link::close);
  }
}
