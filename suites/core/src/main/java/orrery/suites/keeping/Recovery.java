package orrery.suites.keeping;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.I2cAddress;
import orrery.fixtures.protocol.Setting;
import orrery.rigs.rig.RigFailure;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.wire.Wire;

/** Puts back a unit that a killed run left changed. */
public final class Recovery {
  private static final Set<Setting> EVERY_SETTING = Set.of(Setting.values());

  private final Wire wire;
  private final Finder finder;
  private final Journal journal;
  private final List<String> told = new ArrayList<>();

  public Recovery(Wire wire, Journal journal) {
    this.wire = wire;
    this.finder = new Finder(wire);
    this.journal = journal;
  }

  /** What has been done and found so far, as sentences. */
  public List<String> told() {
    return List.copyOf(told);
  }

  /**
   * Restores the unit on the rig if an entry is about it. Entries about other units keep waiting.
   *
   * @param label the unit's id on a line, or empty
   * @param sameUnit a person's word that it is the unit of the newest entry
   * @return whether a unit was restored
   * @throws RigFailure if it may have been swapped and that cannot be told, or it cannot be
   *     restored
   */
  public boolean fromJournal(String label, boolean sameUnit) {
    Map<Path, Entry> entries = journal.entries();
    entries
        .values()
        .removeIf(e -> !e.label().isEmpty() && !label.isEmpty() && !e.label().equals(label));
    if (entries.isEmpty()) {
      return false;
    }
    int firstBaud = wire.baud();
    I2cAddress firstAddress = wire.address();
    wire.outgoing().permit(Hazard.RESTORABLE, EVERY_SETTING);
    Map<Path, Entry> same = new LinkedHashMap<>();
    for (Map.Entry<Path, Entry> each : entries.entrySet()) {
      Entry entry = each.getValue();
      boolean vouched = sameUnit ? same.isEmpty() : !label.isEmpty() && entry.label().equals(label);
      Kinship kinship =
          entry.model().equals(wire.profile().id()) ? meet(entry, vouched) : Kinship.OTHER;
      if (kinship == Kinship.UNSURE
          || (kinship == Kinship.SAME && !same.isEmpty() && !sameData(same, entry))) {
        throw new RigFailure(unsure(each.getKey()));
      }
      if (kinship == Kinship.SAME) {
        same.put(each.getKey(), entry);
      } else {
        told.add(
            "Another unit was left changed on this port, and this one was not given its values."
                + " Connect that unit and run orrery recover; its values are in "
                + each.getKey());
      }
      if (vouched && !same.isEmpty()) {
        break;
      }
    }
    same.forEach(this::restore);
    if (same.isEmpty()) {
      wire.serial().ifPresent(link -> link.setBaud(firstBaud));
      wire.address(firstAddress);
    }
    return !same.isEmpty();
  }

  private static boolean sameData(Map<Path, Entry> same, Entry entry) {
    return same.values().stream()
        .allMatch(e -> e.identity().mark().equals(entry.identity().mark()));
  }

  private Kinship meet(Entry entry, boolean vouched) {
    finder.expect(entry.identity().type());
    Restorer restorer = new Restorer(wire, finder, entry);
    boolean found = restorer.findAsItIs();
    if (!found && wire.serial().isPresent()) {
      wire.serial().orElseThrow().setBaud(entry.baud());
      if (!finder.askType(Wire.AMPLE).isEmpty()) {
        return Kinship.OTHER;
      }
    }
    if (!found && !restorer.findAndOpen() && !restorer.rescue()) {
      throw new RigFailure(
          "A run on "
              + entry.place()
              + " was cut short, and the unit that it had changed does not"
              + " answer. The journal is kept. Check the cable and the power, then run orrery recover.\n"
              + Rescue.byHand(wire.profile()));
    }
    if (!found
        && HazardAnalysis.of(entry.sent(), wire.profile()).changes().contains(Setting.LOCK)) {
      told.add("The unit was silent, so its data lock was lifted in order to ask who it is.");
    }
    if (!wire.canAsk()) {
      return Kinship.SAME;
    }
    Identity now = Identity.read(wire, finder.askType(Wire.AMPLE));
    Kinship kinship =
        Kinship.of(entry, now, wire.isOverridden() ? entry.baud() : wire.baud(), wire.profile());
    return vouched
            && (kinship == Kinship.UNSURE || now.type().equals(entry.identity().type()))
            && !hasOtherSerialNumber(entry, now)
        ? Kinship.SAME
        : kinship;
  }

  private boolean hasOtherSerialNumber(Entry entry, Identity now) {
    return wire.profile().commands().has("read-serial-number")
        && !entry.identity().mark().equals(now.mark());
  }

  private void restore(Path file, Entry entry) {
    Restorer restorer = new Restorer(wire, finder, entry);
    List<String> left =
        restorer.findAndOpen() ? restorer.restore(true) : List.of("it: it stopped answering");
    if (!left.isEmpty()) {
      throw new RigFailure(
          "Could not put back " + String.join("; ", left) + ". The journal is kept in " + file);
    }
    wire.settle();
    journal.remove(file);
    String settings =
        HazardAnalysis.of(entry.sent(), wire.profile()).changes().stream()
            .map(setting -> Spelling.of(setting).replace('-', ' '))
            .collect(Collectors.joining(", "));
    told.add("An earlier run was cut short. The unit has its old values back: " + settings + ".");
  }

  private static String unsure(Path file) {
    return """
        A run on this port was cut short, and it cannot be told whether this is the same unit, so nothing was put back.
          If it is:      orrery recover --same-unit, with the same rig flags
          If it is not:  orrery recover --forget, with the same rig flags
        The old values are in\s"""
        + file;
  }
}
