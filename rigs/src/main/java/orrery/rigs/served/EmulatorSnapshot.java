package orrery.rigs.served;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.glass.Cursor;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.protocol.Command;

/**
 * An emulator at one moment.
 *
 * @param pending the command whose parameters it is waiting for
 * @param unread how many of its bytes the host has not read
 */
record EmulatorSnapshot(
    long nanos,
    Screen screen,
    int baud,
    boolean backlight,
    List<Boolean> gpos,
    Optional<Command> pending,
    long lastByteAt,
    int unread) {
  static EmulatorSnapshot at(Emulator unit, int unread) {
    return new EmulatorSnapshot(
        unit.now(),
        unit.screen(),
        unit.baud(),
        unit.backlight(),
        IntStream.rangeClosed(1, unit.profile().gpos()).mapToObj(unit::gpo).toList(),
        unit.pending(),
        unit.cable().sentAt(),
        unread);
  }

  /** All that shows beside the dots, in a line. */
  String status() {
    StringBuilder status = new StringBuilder(baud > 0 ? baud + " baud" : "no valid speed");
    status.append(backlight ? ", backlight on, GPO" : ", backlight off, GPO");
    for (int i = 0; i < gpos.size(); i++) {
      status.append(' ').append(i + 1).append(gpos.get(i) ? ":on" : ":off");
    }
    Cursor cursor = screen.cursor();
    return cursor == null || cursor.equals(Cursor.NONE)
        ? status.toString()
        : status + ", cursor " + cursor;
  }
}
