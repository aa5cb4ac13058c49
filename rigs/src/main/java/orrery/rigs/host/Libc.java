package orrery.rigs.host;

import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;

/** The C library's calls for devices, with the numbers of Linux on x86, Arm and RISC-V. */
public final class Libc {
  /** O_RDWR, O_NOCTTY, O_NONBLOCK and O_CLOEXEC. */
  public static final int OPEN_FLAGS = 0x2 | 0x100 | 0x800 | 0x80000;

  /** EFD_NONBLOCK and EFD_CLOEXEC. */
  public static final int EVENT_FLAGS = 0x800 | 0x80000;

  /** The size of struct termios2 in ints, and where it holds the output speed. */
  public static final int TERMIOS_INTS = 11;

  public static final int OUTPUT_SPEED = 10;

  public static final short POLLIN = 1;
  public static final int SIGTTIN = 21;
  public static final long SIG_IGN = 1;
  public static final NativeLong FIONREAD = request(0x541BL);
  public static final NativeLong TIOCGPGRP = request(0x540FL);
  public static final NativeLong TIOCGWINSZ = request(0x5413L);
  public static final NativeLong TIOCGSERIAL = request(0x541EL);
  public static final NativeLong TIOCSERGETLSR = request(0x5459L);
  public static final NativeLong TIOCGPTN = request(0x80045430L);
  public static final NativeLong TCGETS2 = request(0x802C542AL);
  public static final NativeLong TCSETS2 = request(0x402C542BL);

  static {
    Native.register(Platform.C_LIBRARY_NAME);
  }

  private Libc() {}

  /** An ioctl's number, which must also fit a 32-bit long. */
  public static NativeLong request(long number) {
    return new NativeLong(number, true);
  }

  public static native int open(String path, int flags);

  public static native int unlockpt(int fd);

  public static native int eventfd(int count, int flags);

  public static native int ioctl(int fd, NativeLong request, int[] data);

  public static native int ioctl(int fd, NativeLong request, byte[] data);

  public static native int tcdrain(int fd);

  public static native int ppoll(Pointer fds, NativeLong count, Pointer timeout, Pointer signals);

  public static native NativeLong read(int fd, byte[] buffer, NativeLong count);

  public static native NativeLong write(int fd, byte[] buffer, NativeLong count);

  public static native int getpgrp();

  public static native Pointer signal(int signal, Pointer handler);

  public static native int close(int fd);

  public static native String strerror(int code);
}
