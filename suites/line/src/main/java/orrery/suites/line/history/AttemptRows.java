package orrery.suites.line.history;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An attempt as rows of the tables, and back. Rows are only ever added. */
public final class AttemptRows {
  private AttemptRows() {}

  /** Adds an attempt and its compressed record, unless it is there already. */
  public static void insert(Sql sql, Attempt attempt, byte[] record) throws SQLException {
    Attempt.Origin origin = attempt.origin();
    AttemptDetails details = attempt.details();
    boolean added =
        sql.insert(
            "attempts",
            attempt.id(),
            attempt.startedUs(),
            attempt.unit(),
            origin.station(),
            origin.slot(),
            origin.operator(),
            origin.lot(),
            attempt.model(),
            attempt.rig(),
            attempt.plan(),
            attempt.planHash(),
            attempt.firmware(),
            attempt.verdict().name(),
            attempt.marginal() ? 1 : 0,
            attempt.reason(),
            attempt.durationMs(),
            Attempt.unitKey(attempt.unit()),
            AttemptDetails.word(details.reference()),
            AttemptDetails.word(details.stop()),
            details.notTested(),
            details.provisioned(),
            details.cause(),
            details.marks().before(),
            details.marks().after());
    if (!added) {
      return;
    }
    for (String failure : attempt.failures()) {
      sql.insert("failures", attempt.id(), failure);
    }
    for (MeasuredValue f : attempt.figures()) {
      sql.insert("measurements", attempt.id(), f.name(), f.value(), f.unit(), f.low(), f.high());
    }
    sql.insert("records", attempt.id(), record);
  }

  static List<Attempt> list(Sql sql, String where, String parameter) throws SQLException {
    List<Attempt> found = new ArrayList<>();
    each(sql, where, List.of(parameter), found::add);
    return found;
  }

  /** Goes through the attempts that a condition on {@code a} picks, oldest first. */
  static void each(Sql sql, String where, List<?> parameters, Consumer<Attempt> visitor)
      throws SQLException {
    Gatherer gatherer = new Gatherer(visitor);
    sql.each(
        "SELECT a.*, f.name AS failure, m.name AS figure, m.value, m.unit AS figure_unit, m.low,"
            + " m.high FROM attempts a LEFT JOIN failures f ON f.attempt = a.id"
            + " LEFT JOIN measurements m ON m.attempt = a.id WHERE "
            + where
            + " ORDER BY a.id",
        parameters,
        gatherer);
    gatherer.handOver();
  }

  /** Folds the joined rows of each attempt into one. */
  private static final class Gatherer implements Sql.Visitor {
    private final Consumer<Attempt> visitor;
    private @Nullable Attempt current;

    Gatherer(Consumer<Attempt> visitor) {
      this.visitor = visitor;
    }

    @Override
    public void visit(ResultSet row) throws SQLException {
      if (current == null || !current.id().equals(row.getString("id"))) {
        handOver();
        current = attempt(row);
      }
      String failure = row.getString("failure");
      if (failure != null && !current.failures().contains(failure)) {
        current.failures().add(failure);
      }
      String name = row.getString("figure");
      if (name != null && current.figures().stream().noneMatch(f -> f.name().equals(name))) {
        current
            .figures()
            .add(
                new MeasuredValue(
                    name,
                    row.getDouble("value"),
                    row.getString("figure_unit"),
                    Sql.decimal(row, "low"),
                    Sql.decimal(row, "high")));
      }
    }

    void handOver() {
      if (current != null) {
        current.failures().sort(Comparator.naturalOrder());
        current.figures().sort(Comparator.comparing(MeasuredValue::name));
        visitor.accept(current);
      }
    }
  }

  private static Attempt attempt(ResultSet row) throws SQLException {
    return new Attempt(
        row.getString("id"),
        row.getLong("started_us"),
        row.getString("unit"),
        new Attempt.Origin(
            row.getString("station"),
            row.getString("slot"),
            row.getString("operator"),
            row.getString("lot")),
        row.getString("model"),
        row.getString("rig"),
        row.getString("plan"),
        row.getString("plan_hash"),
        row.getString("firmware"),
        Outcome.valueOf(row.getString("verdict")),
        row.getInt("marginal") != 0,
        row.getString("reason"),
        row.getLong("duration_ms"),
        new ArrayList<>(),
        new ArrayList<>(),
        new AttemptDetails(
            AttemptDetails.constant(AttemptDetails.Reference.class, row.getString("reference")),
            AttemptDetails.constant(AttemptDetails.Stop.class, row.getString("stop")),
            row.getString("not_tested"),
            row.getString("provisioned"),
            row.getString("cause"),
            new UnitMarks(row.getString("mark_before"), row.getString("mark_after"))));
  }
}
