package orrery.rigs.pty;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import java.nio.file.Path;
import java.util.Arrays;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.host.Libc;
import orrery.rigs.rig.RigFailure;

/** The far end of a pseudo-terminal. It has no wire: bytes come at once and carry no speed. */
public final class Pty implements AutoCloseable {
  // Places in struct termios2.
  private static final int CONTROL_FLAGS = 2;
  private static final int INPUT_SPEED = 9;
  private static final int CS8_CREAD_CLOCAL = 0x30 | 0x80 | 0x800;
  private static final int OTHER_SPEED = 0x1000;
  private static final int POLLFD_BYTES = 8;

  // B50 to B38400 are 1 to 15. Programs that know only such codes cannot read another speed.
  private static final int[] CODED_SPEEDS = {
    0, 50, 75, 110, 134, 150, 200, 300, 600, 1200, 1800, 2400, 4800, 9600, 19200, 38400
  };

  private final int master;
  private final int slave;
  private final int bell;
  private final Path path;
  private final Memory watched = new Memory(2L * POLLFD_BYTES);
  private final Memory timeout = new Memory(2L * NativeLong.SIZE);
  private final byte[] incoming = new byte[4096];
  private boolean closed;

  private Pty(int baud) {
    master = checked(Libc.open("/dev/ptmx", Libc.OPEN_FLAGS));
    int[] number = new int[1];
    checked(Libc.unlockpt(master));
    checked(Libc.ioctl(master, Libc.TIOCGPTN, number));
    path = Path.of("/dev/pts/" + number[0]);
    // Held open so that hosts can come and go without hanging the line up.
    slave = checked(Libc.open(path.toString(), Libc.OPEN_FLAGS));
    bell = checked(Libc.eventfd(0, Libc.EVENT_FLAGS));
    makeRaw(baud);
  }

  /** A new one, raw and at this speed until a host sets its own. */
  public static Pty open(int baud) {
    if (!System.getProperty("os.name", "").equals("Linux")) {
      throw new RigFailure("Orrery has pseudo-terminals only on Linux.");
    }
    try {
      return new Pty(baud);
    } catch (LinkageError e) {
      throw new RigFailure(
          "JNA, which makes pseudo-terminals, did not load. Check that ~/.cache or the temporary"
              + " folder is writable and not mounted noexec.",
          e);
    }
  }

  private void makeRaw(int baud) {
    int[] termios = termios();
    int code = Arrays.binarySearch(CODED_SPEEDS, baud);
    Arrays.fill(termios, 0, 4, 0);
    termios[CONTROL_FLAGS] = CS8_CREAD_CLOCAL | (code > 0 ? code : OTHER_SPEED);
    termios[INPUT_SPEED] = baud;
    termios[Libc.OUTPUT_SPEED] = baud;
    checked(Libc.ioctl(master, Libc.TCSETS2, termios));
  }

  /** The device that a host opens. */
  public Path path() {
    return path;
  }

  /** The speed that the host has set; 0 if it has hung up. */
  public int baud() {
    return termios()[Libc.OUTPUT_SPEED];
  }

  private int[] termios() {
    int[] termios = new int[Libc.TERMIOS_INTS];
    checked(Libc.ioctl(master, Libc.TCGETS2, termios));
    return termios;
  }

  /** Some of what the host has written, or nothing. It never waits. */
  public Bytes read() {
    int count = Libc.read(master, incoming, new NativeLong(incoming.length)).intValue();
    return count > 0 ? Bytes.copyOf(Arrays.copyOf(incoming, count)) : Bytes.EMPTY;
  }

  /** Gives bytes to the host. What a host that reads nothing has no room for is lost. */
  public void write(Bytes bytes) {
    Libc.write(master, bytes.toArray(), new NativeLong(bytes.size()));
  }

  /** How many of the bytes given to the host it has not read. */
  int unread() {
    int[] count = new int[1];
    checked(Libc.ioctl(slave, Libc.FIONREAD, count));
    return count[0];
  }

  /** Waits until rung, for at most so long, and if asked until the host writes. One thread only. */
  void await(long nanos, boolean forBytes) {
    watch(0, bell);
    watch(1, master);
    long wait = Math.max(0, nanos);
    timeout.setNativeLong(0, new NativeLong(wait / 1_000_000_000));
    timeout.setNativeLong(NativeLong.SIZE, new NativeLong(wait % 1_000_000_000));
    Libc.ppoll(watched, new NativeLong(forBytes ? 2 : 1), timeout, Pointer.NULL);
    if (watched.getShort(6) != 0) {
      Libc.read(bell, new byte[Long.BYTES], new NativeLong(Long.BYTES));
    }
  }

  private void watch(long index, int fd) {
    watched.setInt(index * POLLFD_BYTES, fd);
    watched.setShort(index * POLLFD_BYTES + 4, Libc.POLLIN);
    watched.setShort(index * POLLFD_BYTES + 6, (short) 0);
  }

  /** Ends a wait early. */
  void ring() {
    Libc.write(bell, new byte[] {1, 0, 0, 0, 0, 0, 0, 0}, new NativeLong(Long.BYTES));
  }

  /** To the host, this is a USB adapter being pulled out. */
  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      Libc.close(master);
      Libc.close(slave);
      Libc.close(bell);
    }
  }

  private static int checked(int result) {
    if (result < 0) {
      throw new RigFailure(
          "The pseudo-terminal failed: %s. Check that /dev/pts is mounted and has room."
              .formatted(Libc.strerror(Native.getLastError())));
    }
    return result;
  }
}
