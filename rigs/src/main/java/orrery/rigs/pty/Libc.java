package orrery.rigs.pty;

import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;

/** The C library's calls for pseudo-terminals, with the numbers of Linux on x86, Arm and RISC-V. */
final class Libc {
  /** O_RDWR, O_NOCTTY, O_NONBLOCK and O_CLOEXEC. */
  static final int OPEN_FLAGS = 0x2 | 0x100 | 0x800 | 0x80000;

  /** EFD_NONBLOCK and EFD_CLOEXEC. */
  static final int EVENT_FLAGS = 0x800 | 0x80000;

  static final short POLLIN = 1;
  static final int SIGTTIN = 21;
  static final long SIG_IGN = 1;
  static final NativeLong FIONREAD = request(0x541BL);
  static final NativeLong TIOCGPGRP = request(0x540FL);
  static final NativeLong TIOCGWINSZ = request(0x5413L);
  static final NativeLong TIOCGPTN = request(0x80045430L);
  static final NativeLong TCGETS2 = request(0x802C542AL);
  static final NativeLong TCSETS2 = request(0x402C542BL);

  static {
    Native.register(Platform.C_LIBRARY_NAME);
  }

  private Libc() {}

  private static NativeLong request(long number) {
    return new NativeLong(number, true);
  }

  static native int open(String path, int flags);

  static native int unlockpt(int fd);

  static native int eventfd(int count, int flags);

  static native int ioctl(int fd, NativeLong request, int[] data);

  static native int ppoll(Pointer fds, NativeLong count, Pointer timeout, Pointer signals);

  static native NativeLong read(int fd, byte[] buffer, NativeLong count);

  static native NativeLong write(int fd, byte[] buffer, NativeLong count);

  static native int getpgrp();

  static native Pointer signal(int signal, Pointer handler);

  static native int close(int fd);

  static native String strerror(int code);
}
