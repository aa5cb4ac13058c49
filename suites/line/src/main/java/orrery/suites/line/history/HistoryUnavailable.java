package orrery.suites.line.history;

/** The history cannot be reached or written just now. The message never holds a password. */
public final class HistoryUnavailable extends RuntimeException {
  private static final long serialVersionUID = 1L;

  HistoryUnavailable(String message) {
    super(message);
  }
}
