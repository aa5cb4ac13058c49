package orrery.rigs.shim;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.emulator.I2cBus;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Trait;

/**
 * Emulated modules wired to an I²C bus and to GPIO lines. Every call says when it happened, in
 * nanoseconds from the bench's start, so it serves virtual and real time alike.
 */
public final class WiredBench {
  public static final int SDA = 2;
  public static final int SCL = 3;

  /** GPO 1, with the others on the lines after it. Each is low while it is on. */
  public static final int GPO = 5;

  /** High while it is on, as is every other line but the GPOs and the power. */
  public static final int BACKLIGHT = 13;

  /** Low, or undriven, while it is on. */
  public static final int POWER = 17;

  public static final int OVERRIDE = 27;
  public static final int MEMORY_LOCK = 22;

  /** The first key, with the others on the lines after it. */
  public static final int KEY = 32;

  private static final int ENXIO = 6;
  private static final int EREMOTEIO = 121;

  /** Reaches the first module, brought up to a moment. */
  interface Reach {
    <T> T at(long nanos, Function<Emulator, T> action);
  }

  /** How a kernel transfer went: bytes moved or a negative errno, and when it ended. */
  public record Transfer(int result, long end) {}

  private final Map<Integer, Boolean> controls = new HashMap<>(Map.of(POWER, true));
  private final List<String> moves = new ArrayList<>();
  private final Set<Integer> shorted = new HashSet<>();
  private final Deque<Integer> errors = new ArrayDeque<>();
  private final KernelDriver driver = new KernelDriver();
  private final I2cBus bus;
  private final WireSlave wire;
  private final Reach module;
  private long latest;

  /** Modules in I²C mode, on one bus. The lines are wired to the first. */
  public WiredBench(Emulator... modules) {
    this(
        new I2cBus(List.of(modules)),
        new Reach() {
          @Override
          public <T> T at(long nanos, Function<Emulator, T> action) {
            modules[0].advanceTo(Math.max(nanos, modules[0].now()));
            return action.apply(modules[0]);
          }
        });
  }

  WiredBench(I2cBus bus, Reach module) {
    this.bus = bus;
    this.wire = new WireSlave(bus);
    this.module = module;
  }

  public synchronized <T> T module(long nanos, Function<Emulator, T> action) {
    return module.at(inOrder(nanos), action);
  }

  /** Each change of a control so far, such as {@code power off} or {@code key P on}. */
  public synchronized List<String> moves() {
    return List.copyOf(moves);
  }

  public KernelDriver driver() {
    return driver;
  }

  /** Shorts a line to ground. */
  public synchronized void shortToGround(int line) {
    shorted.add(line);
  }

  /** Makes the next kernel transfer report this errno, after its bytes have reached the module. */
  public synchronized void failNextTransfer(int errno) {
    errors.add(errno);
  }

  /** One transaction as the kernel would carry it out. A read fills {@code data}. */
  public synchronized Transfer transfer(int address, boolean read, byte[] data, long nanos) {
    long at = inOrder(nanos + driver.halfDelay());
    boolean answered = bus.start(address << 1 | (read ? 1 : 0), at, at + I2cBus.BYTE_NANOS);
    driver.start(at);
    driver.clock(address << 1 | (read ? 1 : 0), answered, at);
    int result = answered ? data.length : -ENXIO;
    at += I2cBus.BYTE_NANOS + bus.stretchNanos();
    for (int i = 0; i < data.length && result >= 0; i++) {
      if (read) {
        data[i] = (byte) bus.read(at, at + I2cBus.BYTE_NANOS);
      } else if (!bus.write(data[i] & 0xFF, at, at + I2cBus.BYTE_NANOS)) {
        result = -EREMOTEIO;
      }
      driver.clock(data[i] & 0xFF, read ? i < data.length - 1 : result >= 0, at);
      at += I2cBus.BYTE_NANOS + bus.stretchNanos();
    }
    bus.stop();
    driver.stop(at);
    return new Transfer(
        errors.isEmpty() ? result : -errors.remove(), inOrder(at) + driver.halfDelay());
  }

  public synchronized boolean isHigh(int line, long nanos) {
    if (shorted.contains(line)) {
      return false;
    }
    return switch (line) {
      case SDA -> wire.sda(inOrder(nanos));
      case SCL -> wire.scl(inOrder(nanos));
      case BACKLIGHT -> module(nanos, Emulator::backlight);
      default ->
          !module(
              nanos,
              unit ->
                  line >= GPO && line - GPO < unit.profile().gpos() && unit.gpo(line - GPO + 1));
    };
  }

  public synchronized void drive(int line, boolean high, long nanos) {
    if (line != SDA && line != SCL) {
      control(line, high != (line == POWER), nanos);
    } else if (high) {
      throw new AssertionError("The master drove bus line " + line + " high");
    } else {
      busLine(line, false, nanos);
    }
  }

  /** The host stops driving a line, and its resistor takes over. */
  public synchronized void letGo(int line, long nanos) {
    if (line == SDA || line == SCL) {
      busLine(line, true, nanos);
    } else {
      control(line, line == POWER, nanos);
    }
  }

  private void busLine(int line, boolean released, long nanos) {
    if (line == SDA) {
      wire.masterSda(released, inOrder(nanos));
    } else {
      wire.masterScl(released, inOrder(nanos));
    }
  }

  private void control(int line, boolean on, long nanos) {
    if (controls.getOrDefault(line, false) != on) {
      controls.put(line, on);
      moves.add(module(nanos, unit -> work(unit, line, on)) + (on ? " on" : " off"));
    }
  }

  private static String work(Emulator unit, int line, boolean on) {
    switch (line) {
      case POWER -> unit.power(on);
      case OVERRIDE -> unit.override(on);
      case MEMORY_LOCK -> unit.memoryLock(on);
      default -> {
        char key = unit.profile().keys().charAt(line - KEY);
        unit.key(key, on);
        return "key " + key;
      }
    }
    return line == POWER ? "power" : line == OVERRIDE ? "override" : "memory-lock";
  }

  private long inOrder(long nanos) {
    latest = Math.max(latest, nanos);
    return latest;
  }

  /** The part of a rig file that names every line that this model has a use for. */
  public static String wiring(Profile profile) {
    StringBuilder yaml = new StringBuilder("senses:\n  gpo:\n");
    for (int i = 0; i < profile.gpos(); i++) {
      yaml.append("    %s: {gpio: %s, active: low, pull: up}\n".formatted(i + 1, GPO + i));
    }
    yaml.append("  backlight: {gpio: " + BACKLIGHT + "}\n");
    yaml.append("controls:\n  power: {gpio: " + POWER + ", active: low}\n");
    if (profile.has(Trait.OVERRIDE_JUMPER)) {
      yaml.append("  override: {gpio: " + OVERRIDE + "}\n");
    }
    if (profile.has(Trait.MEMORY_LOCK_JUMPER)) {
      yaml.append("  memory-lock: {gpio: " + MEMORY_LOCK + "}\n");
    }
    yaml.append(profile.keys().isEmpty() ? "" : "  keys:\n");
    for (int i = 0; i < profile.keys().length(); i++) {
      yaml.append("    %s: {gpio: %s}\n".formatted(profile.keys().charAt(i), KEY + i));
    }
    return yaml.toString();
  }
}
