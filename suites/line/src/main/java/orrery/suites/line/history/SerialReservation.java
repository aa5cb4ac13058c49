package orrery.suites.line.history;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import orrery.fixtures.protocol.Bytes;

/**
 * One attempt's claim to write a serial number. The table's key lets one claim win among all the
 * stations that share a database, and a number stays with its id for good.
 */
record SerialReservation(String model, int number, String unit, String attempt) {
  private static final String THIS_NUMBER = " WHERE model = ? AND number = ?";

  /**
   * Makes the claim, or says why the number may not be written.
   *
   * @param waiting the attempts in this computer's outbox
   * @param holdsIt whether the unit reads the number already
   */
  Optional<String> make(Sql sql, List<Attempt> waiting, boolean holdsIt) throws SQLException {
    // Writing comes first, because SQLite does not let a reader wait to become a writer.
    boolean isNew =
        sql.insert("serial_numbers", model, number, unit, Attempt.unitKey(unit), attempt);
    Optional<String> refusal =
        isNew ? seenElsewhere(sql, waiting, holdsIt) : again(sql, waiting, holdsIt);
    if (refusal.isPresent()) {
      sql.connection().rollback();
    }
    return refusal;
  }

  /** A unit may have the number with no reservation: from its supplier, or an earlier release. */
  private Optional<String> seenElsewhere(Sql sql, List<Attempt> waiting, boolean holdsIt)
      throws SQLException {
    List<Attempt> holders = new ArrayList<>(waiting);
    AttemptRows.each(sql, "a.mark_after = ? AND a.mark_after <> ''", List.of(mark()), holders::add);
    holders.removeIf(each -> !each.model().equals(model) || !leftIt(each));
    if (holdsIt && holders.stream().anyMatch(each -> each.isOf(unit))) {
      return Optional.empty();
    }
    Optional<Attempt> other = holders.stream().filter(each -> !each.isOf(unit)).findFirst();
    if (other.isPresent()) {
      return refusal("belongs to " + other.get().unit());
    }
    return holdsIt ? Optional.empty() : alreadyWritten(UnitHistory.read(sql, unit).plus(waiting));
  }

  private Optional<String> again(Sql sql, List<Attempt> waiting, boolean holdsIt)
      throws SQLException {
    SerialReservation held =
        sql.list(
                "SELECT unit, attempt FROM serial_numbers" + THIS_NUMBER,
                List.of(model, number),
                row -> new SerialReservation(model, number, row.getString(1), row.getString(2)))
            .get(0);
    if (!Attempt.unitKey(held.unit).equals(Attempt.unitKey(unit))) {
      return refusal("belongs to " + held.unit);
    }
    if (holdsIt) {
      return Optional.empty();
    }
    UnitHistory past = UnitHistory.read(sql, unit).plus(waiting);
    Optional<String> written = alreadyWritten(past);
    if (written.isPresent()) {
      return written;
    }
    // The claim passes on only from an attempt that is over, and to one successor.
    boolean taken =
        past.attempts().stream().anyMatch(each -> each.id().equals(held.attempt))
            && sql.update(
                "UPDATE serial_numbers SET attempt = ?" + THIS_NUMBER + " AND attempt = ?",
                List.of(attempt, model, number, held.attempt));
    return taken ? Optional.empty() : refusal("is held by another attempt under the id " + unit);
  }

  private Optional<String> alreadyWritten(UnitHistory past) {
    return past.sinceRepair().stream().anyMatch(this::leftIt)
        ? refusal("is already in another unit with the id " + unit)
        : Optional.empty();
  }

  private boolean leftIt(Attempt earlier) {
    return earlier.details().marks().after().equals(mark());
  }

  private String mark() {
    return Bytes.of(number >> 8, number).toString();
  }

  private Optional<String> refusal(String why) {
    return Optional.of(
        "Serial number %s %s, so nothing was written. Check the label.".formatted(number, why));
  }
}
