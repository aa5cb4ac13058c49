package orrery.suites.line.station;

import java.util.ArrayList;
import java.util.List;
import orrery.suites.line.delivery.VerdictDelivery;
import orrery.suites.line.history.History;
import orrery.suites.line.history.HistoryUnavailable;

/**
 * How a station is doing, for a monitor.
 *
 * @param status {@code ok}; {@code degraded} if it tests on despite a problem; or {@code failing}
 * @param database whether the history's database answers
 * @param backlog attempts that wait for the database
 * @param undelivered verdicts that wait for a receiver
 */
record StationHealth(
    String status, List<String> problems, boolean database, int backlog, int undelivered) {
  private static final String FAILING = "failing";

  static StationHealth of(
      boolean stopping,
      History history,
      boolean database,
      VerdictDelivery delivery,
      List<Slot.View> slots) {
    List<String> problems = new ArrayList<>(delivery.problems());
    if (!database) {
      problems.add("The database is away.");
    }
    for (Slot.View slot : slots) {
      if (!slot.closed().isEmpty()) {
        problems.add("Slot " + slot.name() + " is closed. " + slot.closed());
      }
      if (!slot.suspect().isEmpty()) {
        problems.add(slot.suspect());
      }
    }
    if (stopping) {
      problems.add("The station is stopping.");
    }
    try {
      history.local().requireRoom();
      String status = stopping ? FAILING : problems.isEmpty() ? "ok" : "degraded";
      return new StationHealth(
          status, problems, database, history.backlog(), delivery.undelivered());
    } catch (HistoryUnavailable e) {
      problems.add(String.valueOf(e.getMessage()));
      return new StationHealth(FAILING, problems, database, 0, 0);
    }
  }

  boolean canTest() {
    return !status.equals(FAILING);
  }
}
