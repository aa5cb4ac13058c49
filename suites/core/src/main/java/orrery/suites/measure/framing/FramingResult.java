package orrery.suites.measure.framing;

/** What came of counting one command's parameters. */
sealed interface FramingResult {
  record Counted(ByteCount count) implements FramingResult {}

  /** The unit went wrong in a way that gives no count. */
  record Failed(String observed) implements FramingResult {}

  /** The rig could not tell. */
  record Unseen(String why) implements FramingResult {}

  static FramingResult exactly(int bytes) {
    return new Counted(ByteCount.exactly(bytes));
  }
}
