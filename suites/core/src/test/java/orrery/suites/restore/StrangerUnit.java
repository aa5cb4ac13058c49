package orrery.suites.restore;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;

/**
 * A unit that shares no code with the emulator or with Orrery's decoder. It knows only what lasts:
 * its speed, its lock, its data, the route of its replies, and which commands it should never hear.
 */
final class StrangerUnit {
  private static final int PREFIX = 0xFE;
  private static final int FACTORY_BAUD = 19_200;

  /** The opcodes that cannot be undone, on any generation that has them. */
  private static final Set<Integer> PERMANENT =
      Set.of(0x40, 0x91, 0x98, 0xC1, 0xC2, 0xC3, 0x21, 0x24, 0x5E, 0xAD, 0xB0);

  final List<String> permanentHeard = new ArrayList<>();
  final List<Integer> speedCodesHeard = new ArrayList<>();
  final Map<Integer, Integer> speeds = new HashMap<>();
  int baud = FACTORY_BAUD;
  int savedLock;
  int[] mark;
  int[] type;

  /** Which of its replies it leaves out, counted from 1. */
  int losesReply;

  boolean keepsUnsavedLock;
  boolean secondPrefixCounts;
  boolean ignoresUnlistedCodes;

  private final Map<Integer, Integer> lengths = new HashMap<>();
  private final List<Integer> command = new ArrayList<>();
  private int storedBaud = FACTORY_BAUD;
  private int lock;
  private int address = 0x50;
  private boolean repliesOnSerial = true;
  private boolean storedRepliesOnSerial = true;

  /** A unit with a model's commands. A later one has those of the LCD2041 2.1 as well. */
  StrangerUnit(Profile model, boolean later) {
    type = new int[] {model.type()};
    if (later) {
      Profiles.load("lcd2041")
          .commands()
          .all()
          .forEach(each -> lengths.put(each.opcode(), each.length()));
    }
    model.commands().all().forEach(each -> lengths.put(each.opcode(), each.length()));
    model.speeds().forEach(speed -> speeds.put(speed.code(), speed.baud()));
    if (later) {
      lengths.put(0x34, 16);
      speeds.clear();
      speeds.putAll(
          model.glass().graphic()
              ? Map.of(
                  0xCF, 9600, 0x8A, 14_400, 0x67, 19_200, 0x44, 28_800, 0x33, 38_400, 0x22, 57_600,
                  0x19, 76_800, 0x10, 115_200)
              : Map.of(
                  0xCF, 4800, 0x67, 9600, 0x33, 19_200, 0x22, 28_800, 0x19, 38_400, 0x10, 57_600,
                  0x08, 115_200));
    }
    mark = new int[lengths.getOrDefault(0x34, 0)];
    Arrays.fill(mark, 0xFF);
  }

  boolean hasLock() {
    return lengths.containsKey(0xCA);
  }

  /** Gives it the settings that its owner chose, and starts it. */
  void owned(int speed, int lockLevel) {
    storedBaud = speed;
    savedLock = lockLevel;
    start(false);
  }

  void start(boolean overridden) {
    command.clear();
    baud = overridden ? FACTORY_BAUD : storedBaud;
    lock = overridden ? 0 : savedLock;
    repliesOnSerial = overridden || storedRepliesOnSerial;
  }

  int storedBaud() {
    return storedBaud;
  }

  /** All that lasts but its speed. */
  String settings() {
    return "lock %02X, address %02X, serial replies %s, mark %s"
        .formatted(savedLock, address, storedRepliesOnSerial, Bytes.of(mark));
  }

  /** Whether the lock in force is the owner's, or none at all. */
  boolean hasNoLockOfATest() {
    return lock == savedLock || lock == 0;
  }

  /** Takes a byte, and gives its reply. */
  int[] hear(int value) {
    if (command.isEmpty() && value != PREFIX) {
      return new int[0];
    }
    if (command.size() == 1 && value == PREFIX && secondPrefixCounts) {
      return new int[0];
    }
    command.add(value);
    if (command.size() == 2
        && (PERMANENT.contains(value) || (value == 0x34 && mark.length == 2))
        && lengths.containsKey(value)) {
      permanentHeard.add("FE " + Bytes.of(value));
    }
    if (command.size() < 2 || command.size() < 2 + lengths.getOrDefault(command.get(1), 0)) {
      return new int[0];
    }
    int opcode = command.get(1);
    int[] arguments = command.stream().skip(2).mapToInt(each -> each).toArray();
    command.clear();
    if (opcode == 0x39) {
      speedCodesHeard.add(arguments[0]);
    }
    boolean blocked = (lock & 0x40) != 0 && opcode != 0xCA && opcode != 0xCB;
    int[] reply = blocked || !lengths.containsKey(opcode) ? new int[0] : obey(opcode, arguments);
    boolean lost = reply.length > 0 && --losesReply == 0;
    return repliesOnSerial && !lost ? reply : new int[0];
  }

  private int[] obey(int opcode, int[] arguments) {
    boolean speedLocked = (lock & 0x08) != 0;
    switch (opcode) {
      case 0x37 -> {
        return type.clone();
      }
      case 0x36 -> {
        return new int[] {0x42};
      }
      case 0x35 -> {
        return mark.clone();
      }
      case 0x34 -> mark = arguments;
      case 0x33 -> address = speedLocked ? address : arguments[0];
      case 0x39 ->
          store(
              speedLocked
                  ? baud
                  : speeds.getOrDefault(arguments[0], ignoresUnlistedCodes ? baud : 0));
      case 0xA4 -> store(speedLocked ? baud : 2_000_000 / (arguments[0] + 256 * arguments[1] + 1));
      case 0xA0 -> {
        repliesOnSerial = arguments[0] != 0;
        storedRepliesOnSerial = repliesOnSerial;
      }
      case 0xCA, 0xCB -> {
        if (arguments[0] == 0xF5 && arguments[1] == 0xA0) {
          lock = arguments[2];
          savedLock = opcode == 0xCB || keepsUnsavedLock ? lock : savedLock;
        }
      }
      case 0x93 -> {
        if (arguments[0] != 0) {
          permanentHeard.add("FE 93 " + Bytes.of(arguments[0]));
        }
      }
      default -> {}
    }
    return new int[0];
  }

  private void store(int speed) {
    if (speed != baud || (lock & 0x08) == 0) {
      baud = speed;
      storedBaud = speed;
    }
  }
}
