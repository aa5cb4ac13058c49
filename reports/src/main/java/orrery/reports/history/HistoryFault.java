package orrery.reports.history;

/** The history cannot be reached or written just now. The message never holds a password. */
public final class HistoryFault extends RuntimeException {
  private static final long serialVersionUID = 1L;

  HistoryFault(String message) {
    super(message);
  }
}
