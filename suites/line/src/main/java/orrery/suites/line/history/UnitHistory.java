package orrery.suites.line.history;

import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** One unit's attempts and dispositions, each oldest first, and where they leave it. */
public record UnitHistory(String asked, List<Attempt> attempts, List<Disposition> dispositions) {
  static UnitHistory read(Sql sql, String unit) throws SQLException {
    return new UnitHistory(
        unit,
        AttemptRows.list(sql, "a.unit_key = ?", Attempt.unitKey(unit)),
        Disposition.read(sql, unit));
  }

  /** With those of these attempts that are this unit's and not here yet. */
  UnitHistory plus(List<Attempt> more) {
    Map<String, Attempt> all = new TreeMap<>();
    Stream.concat(more.stream().filter(each -> each.isOf(asked)), attempts.stream())
        .forEach(each -> all.put(each.id(), each));
    return new UnitHistory(asked, List.copyOf(all.values()), dispositions);
  }

  /** The id as it was first scanned. */
  public String id() {
    return attempts.isEmpty() ? asked : attempts.get(0).unit();
  }

  public Optional<Attempt> latest() {
    return attempts.stream().reduce((earlier, later) -> later);
  }

  /** The time to store for its next attempt or disposition. */
  EventTime next(Instant now) {
    LongStream times =
        LongStream.concat(
            attempts.stream().mapToLong(Attempt::startedUs),
            dispositions.stream().mapToLong(Disposition::madeUs));
    return EventTime.after(times.max().orElse(0), now);
  }

  /** The disposition that scrapped it, unless a later one has taken that back. */
  public Optional<Disposition> scrapped() {
    return dispositions.stream()
        .reduce((earlier, later) -> later)
        .filter(latest -> latest.action() == Disposition.Action.SCRAP);
  }

  /** How many attempts it has failed since its latest disposition. */
  public long failedAttempts() {
    return since(each -> true).stream().filter(Attempt::failed).count();
  }

  /** The kind of reference unit that it has served as since its latest disposition, if any. */
  public AttemptDetails.Reference reference() {
    return since(each -> true).stream()
        .map(each -> each.details().reference())
        .filter(kind -> kind != AttemptDetails.Reference.NONE)
        .reduce(AttemptDetails.Reference.NONE, (earlier, later) -> later);
  }

  /** The attempts since it was last repaired, in which it should answer as it does now. */
  List<Attempt> sinceRepair() {
    return since(each -> each.action() == Disposition.Action.REPAIR);
  }

  private List<Attempt> since(Predicate<Disposition> counts) {
    long from = dispositions.stream().filter(counts).mapToLong(Disposition::madeUs).max().orElse(0);
    return attempts.stream().filter(each -> each.startedUs() > from).toList();
  }

  /** Why it has no certificate; nothing if its latest attempt gives it one. */
  Optional<String> whyUncertified() {
    Optional<Attempt> latest = latest();
    if (latest.isEmpty()) {
      return Optional.of("no attempt on it is stored");
    }
    if (reference() != AttemptDetails.Reference.NONE
        || latest.get().details().reference() != AttemptDetails.Reference.NONE) {
      return Optional.of("it is a reference unit");
    }
    if (scrapped().isPresent()) {
      return Optional.of("it was scrapped");
    }
    if (latest.get().verdict() != Outcome.ACCEPT) {
      return Optional.of("its latest attempt gave " + latest.get().verdict());
    }
    return sinceRepair().isEmpty()
        ? Optional.of("it has not been tested since its repair")
        : Optional.empty();
  }
}
