package orrery.suites.line.history;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Statements on one connection. Users' text reaches them only as parameters. */
public record Sql(Connection connection) {
  /** Makes something of the current row. */
  interface Mapper<T> {
    T map(ResultSet row) throws SQLException;
  }

  /** Takes in the current row. */
  interface Visitor {
    void visit(ResultSet row) throws SQLException;
  }

  <T> List<T> list(String query, List<?> parameters, Mapper<T> mapper) throws SQLException {
    List<T> found = new ArrayList<>();
    each(query, parameters, row -> found.add(mapper.map(row)));
    return found;
  }

  /** Goes through the rows without holding them all. */
  void each(String query, List<?> parameters, Visitor visitor) throws SQLException {
    try (PreparedStatement statement = prepare(query, parameters)) {
      statement.setFetchSize(2000);
      try (ResultSet row = statement.executeQuery()) {
        while (row.next()) {
          visitor.visit(row);
        }
      }
    }
  }

  /** Adds a row unless its key is there already, and says whether it did. */
  boolean insert(String table, @Nullable Object... values) throws SQLException {
    String marks = String.join(", ", Collections.nCopies(values.length, "?"));
    String insert = "INSERT INTO " + table + " VALUES (" + marks + ") ON CONFLICT DO NOTHING";
    return update(insert, Arrays.asList(values));
  }

  /** Says whether any row was changed. */
  boolean update(String text, List<?> parameters) throws SQLException {
    try (PreparedStatement statement = prepare(text, parameters)) {
      return statement.executeUpdate() > 0;
    }
  }

  static @Nullable Double decimal(ResultSet row, String column) throws SQLException {
    double value = row.getDouble(column);
    return row.wasNull() ? null : value;
  }

  private PreparedStatement prepare(String text, List<?> parameters) throws SQLException {
    PreparedStatement statement = connection.prepareStatement(text);
    for (int i = 0; i < parameters.size(); i++) {
      Object value = parameters.get(i);
      // PostgreSQL's text cannot hold a NUL, and one refused row would hold up a whole backlog.
      statement.setObject(i + 1, value instanceof String s ? s.replace('\0', '\uFFFD') : value);
    }
    return statement;
  }
}
