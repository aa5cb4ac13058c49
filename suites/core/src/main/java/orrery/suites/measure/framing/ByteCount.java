package orrery.suites.measure.framing;

/** How many bytes a unit takes after an opcode, as nearly as that was found. */
record ByteCount(int bytes, Kind kind) {
  enum Kind {
    EXACTLY,
    OR_FEWER,
    MORE_THAN
  }

  static ByteCount exactly(int bytes) {
    return new ByteCount(bytes, Kind.EXACTLY);
  }

  static ByteCount orFewer(int bytes) {
    return new ByteCount(bytes, bytes == 0 ? Kind.EXACTLY : Kind.OR_FEWER);
  }

  static ByteCount moreThan(int bytes) {
    return new ByteCount(bytes, Kind.MORE_THAN);
  }

  /** The diagnosis of a run reads these words from its record. */
  @Override
  public String toString() {
    String count = bytes + (bytes == 1 ? " byte" : " bytes");
    return switch (kind) {
      case EXACTLY -> count;
      case OR_FEWER -> count + " or fewer";
      case MORE_THAN -> "more than " + count;
    };
  }
}
