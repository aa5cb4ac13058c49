package orrery.suites.session;

import java.util.Map;
import java.util.TreeMap;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.emulator.EmulatorCable;
import orrery.fixtures.protocol.Bytes;

/** What an emulated unit has once it has been switched off and on: all that is lasting about it. */
public final class Settled {
  public static Map<String, String> state(Emulator unit) {
    unit.settle();
    Map<String, String> state = new TreeMap<>();
    state.put("now", (unit.baud() + " " + unit.address() + " " + unit.lock()));
    Emulator restarted = Emulator.builder(unit.profile()).memory(unit.memory()).build();
    state.put("stored", (restarted.baud() + " " + restarted.address() + " " + restarted.lock()));
    restarted.cable().hostBaud(restarted.baud());
    restarted.cable().write(Bytes.hex("FE 35"));
    restarted.advanceTo(restarted.now() + 1_000_000_000L);
    state.put(
        "answer",
        Bytes.of(restarted.cable().take().stream().mapToInt(EmulatorCable.Heard::value).toArray())
            .toString());
    return state;
  }
}
