package orrery.suites.line.history;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * One measurement over many attempts, oldest first.
 *
 * @param groups the same values by lot and firmware
 */
record MeasurementSeries(Name name, Values all, Map<Group, Values> groups) {
  /** A measurement's name and unit. */
  record Name(String name, String unit) {
    @Override
    public String toString() {
      return name + " (" + unit + ")";
    }
  }

  record Group(String lot, String firmware) {}

  /** Values in order, and the limits that the latest was held to. */
  static final class Values {
    private final List<Double> values = new ArrayList<>();
    private double low = Double.NaN;
    private double high = Double.NaN;

    void add(double value, @Nullable Double newLow, @Nullable Double newHigh) {
      values.add(value);
      low = newLow == null ? Double.NaN : newLow;
      high = newHigh == null ? Double.NaN : newHigh;
    }

    DoubleStream stream() {
      return values.stream().mapToDouble(Double::doubleValue);
    }

    ProcessCapability capability() {
      return ProcessCapability.of(stream().toArray(), low, high);
    }
  }

  /** The measurements that any attempt has. */
  static List<Name> names(Sql sql) throws SQLException {
    return sql.list(
        "SELECT DISTINCT name, unit FROM measurements ORDER BY name, unit",
        List.of(),
        row -> new Name(row.getString(1), row.getString(2)));
  }

  /** Every measurement that the filter leaves a value of. */
  static List<MeasurementSeries> of(History history, AttemptFilter filter) {
    return history.read(
        sql -> {
          List<MeasurementSeries> found = new ArrayList<>();
          for (Name name : names(sql)) {
            found.add(read(sql, name, filter));
          }
          found.removeIf(series -> series.groups.isEmpty());
          return found;
        });
  }

  private static MeasurementSeries read(Sql sql, Name name, AttemptFilter filter)
      throws SQLException {
    MeasurementSeries series =
        new MeasurementSeries(
            name,
            new Values(),
            new TreeMap<>(Comparator.comparing(Group::lot).thenComparing(Group::firmware)));
    List<Object> parameters = new ArrayList<>(List.of(name.name, name.unit));
    parameters.addAll(filter.parameters());
    sql.each(
        "SELECT m.value, m.low, m.high, a.lot, a.firmware FROM measurements m"
            + " JOIN attempts a ON a.id = m.attempt WHERE m.name = ? AND m.unit = ? AND "
            + filter.whereProduction()
            + " ORDER BY m.attempt",
        parameters,
        row -> {
          Group group = new Group(row.getString(4), row.getString(5));
          double value = row.getDouble(1);
          Double low = Sql.decimal(row, "low");
          Double high = Sql.decimal(row, "high");
          series.all.add(value, low, high);
          series.groups.computeIfAbsent(group, key -> new Values()).add(value, low, high);
        });
    return series;
  }
}
