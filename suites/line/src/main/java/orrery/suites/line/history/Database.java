package orrery.suites.line.history;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import orrery.fixtures.input.BadInput;

/** Where a history is kept: an SQLite file or a PostgreSQL server. It prints with no password. */
public final class Database {
  private static final Pattern SERVER =
      Pattern.compile(
          "(?is)(?:jdbc:)?postgres(?:ql)?://(?:([^:@/?]*)(?::([^?]*))?@)?"
              + "([\\w.,:\\[\\]-]+/[\\w.%-]*)(?:\\?(.*))?");

  // Held, because a logger that is collected forgets its level.
  private static final Logger DRIVER_LOG = Logger.getLogger("org.postgresql");

  private final String address;
  private final @Nullable Path file;
  private final Properties settings;

  private Database(String address, @Nullable Path file, Properties settings) {
    this.address = address;
    this.file = file;
    this.settings = settings;
  }

  /** Throws {@link BadInput} for a file on a Windows share. */
  public static Database file(Path file) {
    Path whole = file.toAbsolutePath().normalize();
    WindowsShare.refuse(whole);
    return new Database(whole.toString(), whole, new Properties());
  }

  /** Reads a JDBC URL, or a file's path counted from the given folder. */
  public static Database named(String text, Path folder) {
    Matcher server = SERVER.matcher(text.strip());
    if (server.matches()) {
      return server(server);
    }
    String path = text.replaceFirst("(?i)^jdbc:sqlite:", "");
    WindowsShare.refuse(path);
    // What was given is not repeated, since a password may be anywhere in it.
    if (path.isBlank() || path.matches("(?is)\\s*(jdbc:|:memory:|\\w+://|.*password=).*")) {
      throw new BadInput(
          "The database must be an SQLite file, or a URL like"
              + " jdbc:postgresql://HOST:5432/NAME?user=USER.");
    }
    try {
      return file(folder.resolve(path));
    } catch (InvalidPathException e) {
      throw new BadInput("The database's file name is not valid: " + e.getReason() + ".");
    }
  }

  private static Database server(Matcher url) {
    Properties settings = new Properties();
    settings.setProperty("connectTimeout", "2");
    settings.setProperty("loginTimeout", "10");
    settings.setProperty("socketTimeout", "30");
    settings.setProperty("ApplicationName", "orrery");
    if (url.group(1) != null) {
      settings.setProperty("user", decoded(url.group(1)));
    }
    if (url.group(2) != null) {
      settings.setProperty("password", decoded(url.group(2)));
    }
    for (String pair : Objects.requireNonNullElse(url.group(4), "").split("&", -1)) {
      int equals = pair.indexOf('=');
      if (equals > 0) {
        String key = pair.substring(0, equals);
        String value = pair.substring(equals + 1);
        // The driver reads + as a blank, which in a name or a password nobody means.
        boolean isLogin = key.equals("user") || key.endsWith("password");
        settings.setProperty(key, decoded(isLogin ? value : value.replace('+', ' ')));
      } else if (!pair.isEmpty()) {
        settings.setProperty(pair, "");
      }
    }
    return new Database("jdbc:postgresql://" + url.group(3), null, settings);
  }

  private static String decoded(String text) {
    try {
      return URLDecoder.decode(text.replace("+", "%2B"), StandardCharsets.UTF_8);
    } catch (IllegalArgumentException e) {
      throw new BadInput("The database's URL has a stray %. Write it as %25.");
    }
  }

  /** The SQLite file, or nothing for a server. */
  public Optional<Path> file() {
    return Optional.ofNullable(file);
  }

  /** The same for every URL that reaches the same tables. */
  String identity() {
    return address + settings.getProperty("currentSchema", "");
  }

  /** A connection that commits only when told to. */
  Connection connect() throws SQLException {
    Connection connection = file == null ? login() : open(file);
    connection.setAutoCommit(false);
    return connection;
  }

  private Connection login() throws SQLException {
    DRIVER_LOG.setLevel(Level.OFF);
    return new org.postgresql.Driver().connect(address, settings);
  }

  private static Connection open(Path file) throws SQLException {
    SQLiteConfig config = new SQLiteConfig();
    config.setBusyTimeout(10_000);
    config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
    // As a URI, so that a "?" in the file's name is not read as the start of options.
    return config.createConnection("jdbc:sqlite:" + file.toUri());
  }

  /** What went wrong, on one line that is safe to show. */
  String explain(SQLException problem) {
    String cause = String.valueOf(problem.getMessage()).lines().findFirst().orElse("");
    for (String key : settings.stringPropertyNames()) {
      if (key.toLowerCase(Locale.ROOT).contains("password")
          && !settings.getProperty(key).isEmpty()) {
        cause = cause.replace(settings.getProperty(key), "***");
      }
    }
    return address + ": " + cause;
  }

  @Override
  public String toString() {
    return address;
  }
}
