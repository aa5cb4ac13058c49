package orrery.suites.line.history;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * The history's answers on a unit that waits in a slot. While the database is away they come from
 * what this computer holds, except that no serial number is reserved.
 */
public final class UnitLookup implements UnitRegister {
  private final History history;
  private final List<Attempt> local;
  private final UnitHistory unit;
  private boolean partial;

  /** Looks the unit up. */
  public UnitLookup(History history, String id, Attempt.Origin origin) {
    this.history = history;
    // Read before the database, so that an attempt on its way there is seen in one or the other.
    local = new ArrayList<>(history.local().outbox().attempts());
    Optional<UnitHistory> stored = ask(sql -> UnitHistory.read(sql, id));
    if (stored.isEmpty()) {
      local.addAll(history.local().station(origin.station()).attempts());
    }
    unit = stored.orElse(new UnitHistory(id, List.of(), List.of())).plus(local);
  }

  public UnitHistory unit() {
    return unit;
  }

  private <T> Optional<T> ask(History.Reading<T> question) {
    try {
      if (!history.isAway()) {
        return Optional.of(history.promptly(question));
      }
    } catch (HistoryUnavailable e) {
      // Noted below. Whoever sends the outbox reports the cause.
    }
    partial = true;
    return Optional.empty();
  }

  @Override
  public EventTime start(Instant now) {
    return unit.next(now);
  }

  @Override
  public boolean wasCutShort() {
    return unit.latest()
        .filter(latest -> latest.details().stop() == AttemptDetails.Stop.INTERRUPTED)
        .isPresent();
  }

  @Override
  public List<String> warnings() {
    return partial
        ? List.of("The database was away, so the unit's past was checked on this computer only.")
        : List.of();
  }

  @Override
  public Optional<String> doubt(String model, String mark) {
    Optional<String> own =
        unit.sinceRepair().stream()
            .filter(each -> each.model().equals(model))
            .map(each -> each.details().marks().after())
            .filter(after -> !after.isEmpty())
            .reduce((earlier, later) -> later);
    if (unit.attempts().stream().anyMatch(each -> isKnownBy(each, mark))) {
      return Optional.empty();
    }
    return othersHolding(model, mark)
        .map(other -> "It answers as %s did, with the %s.".formatted(other, UnitMarks.words(mark)))
        .or(
            () ->
                own.map(
                    before ->
                        "%s had the %s, and this unit does not."
                            .formatted(unit.id(), UnitMarks.words(before))));
  }

  private static boolean isKnownBy(Attempt attempt, String mark) {
    return !mark.isEmpty() && attempt.details().marks().after().equals(mark);
  }

  private Optional<String> othersHolding(String model, String mark) {
    if (mark.isEmpty()) {
      return Optional.empty();
    }
    Map<String, String> holders = others(model, mark, "mark_after", UnitMarks::after);
    if (holders.isEmpty()) {
      return Optional.empty();
    }
    Set<String> seenUnder = new HashSet<>(holders.keySet());
    seenUnder.addAll(others(model, mark, "mark_before", UnitMarks::before).keySet());
    // Customer data that two units are known to share, as from their supplier, tells nothing.
    return UnitMarks.isSerialNumber(mark) || seenUnder.size() == 1
        ? holders.values().stream().findFirst()
        : Optional.empty();
  }

  /** A few of the other ids with this mark, by their keys. */
  private Map<String, String> others(
      String model, String mark, String column, Function<UnitMarks, String> field) {
    Map<String, String> ids = new TreeMap<>();
    local.stream()
        .filter(each -> each.model().equals(model))
        .filter(each -> field.apply(each.details().marks()).equals(mark))
        .forEach(each -> ids.put(Attempt.unitKey(each.unit()), each.unit()));
    String query =
        "SELECT unit_key, min(unit) FROM attempts WHERE %1$s = ? AND %1$s <> '' AND model = ?"
            .formatted(column);
    ask(sql ->
            sql.list(
                query + " GROUP BY unit_key ORDER BY unit_key LIMIT 3",
                List.of(mark, model),
                row -> Map.entry(row.getString(1), row.getString(2))))
        .orElse(List.of())
        .forEach(each -> ids.put(each.getKey(), each.getValue()));
    ids.remove(Attempt.unitKey(unit.id()));
    return ids;
  }

  @Override
  public Optional<String> reserve(String attempt, String model, int number, boolean holdsIt) {
    SerialReservation wanted = new SerialReservation(model, number, unit.id(), attempt);
    try {
      List<Attempt> waiting = history.local().outbox().attempts();
      return history.promptly(sql -> wanted.make(sql, waiting, holdsIt));
    } catch (HistoryUnavailable e) {
      return Optional.of(
          "Serial number %s could not be reserved, so nothing was written.\n%s"
              .formatted(number, e.getMessage()));
    }
  }
}
