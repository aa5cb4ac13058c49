package orrery.rigs.capture;

/** Draws I²C at 100 kHz. Whatever is asked for too early follows what was drawn last. */
public final class BusDrawing {
  /** How long a byte and its acknowledgement take. */
  public static final long BYTE_NANOS = 90_000;

  private static final long HALF = 5_000;
  private static final long HOLD = 2_000;

  private final VcdWriter vcd;
  private final int scl;
  private final int sda;
  private long now;

  public BusDrawing(VcdWriter vcd, int scl, int sda) {
    this.vcd = vcd;
    this.scl = scl;
    this.sda = sda;
  }

  /** Draws a START or a repeated START, and an address that ends at a moment. */
  public void start(long endsAt, int address, boolean acknowledged) {
    vcd.set(sda, now + HOLD, true);
    vcd.set(scl, now + HALF, true);
    now = Math.max(now + 2 * HALF, endsAt - BYTE_NANOS - HALF);
    vcd.set(sda, now, false);
    now += HALF;
    vcd.set(scl, now, false);
    data(endsAt, address, acknowledged);
  }

  /** Draws a byte whose acknowledgement ends at a moment. */
  public void data(long endsAt, int value, boolean acknowledged) {
    now = Math.max(now, endsAt - BYTE_NANOS);
    int bits = value << 1 | (acknowledged ? 0 : 1);
    for (int bit = 8; bit >= 0; bit--) {
      vcd.set(sda, now + HOLD, (bits >> bit & 1) == 1);
      vcd.set(scl, now + HALF, true);
      now += 2 * HALF;
      vcd.set(scl, now, false);
    }
  }

  public void stop() {
    vcd.set(sda, now + HOLD, false);
    vcd.set(scl, now + HALF, true);
    now += 2 * HALF;
    vcd.set(sda, now, true);
  }

  /** When the last thing drawn ends. */
  public long now() {
    return now;
  }
}
