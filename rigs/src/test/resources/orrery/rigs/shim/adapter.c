/*
 * Under LD_PRELOAD, gives pseudo-terminals the habits of real serial drivers. ORRERY_MOCK_ADAPTERS
 * holds three words for each: its path, its kind (cp2102, 16550 or ftdi) and its timer in ms.
 */
#define _GNU_SOURCE
#include <asm/ioctls.h>
#include <asm/termbits.h>
#include <dlfcn.h>
#include <linux/serial.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

enum { MOST_ADAPTERS = 8, BASE_16550 = 115200, BASE_FTDI = 24000000, FTDI_PACKET = 62 };

static struct adapter { dev_t device; char kind[8]; int timer; unsigned asked; } adapters[MOST_ADAPTERS];
static int count;

__attribute__((constructor)) static void plug_in(void) {
  const char *words = getenv("ORRERY_MOCK_ADAPTERS");
  char path[64];
  struct stat file;
  for (int used; words && count < MOST_ADAPTERS; words += used) {
    struct adapter *next = &adapters[count];
    if (sscanf(words, "%63s %7s %d%n", path, next->kind, &next->timer, &used) != 3) return;
    if (stat(path, &file) == 0) adapters[count++].device = file.st_rdev;
  }
}

static struct adapter *adapter_of(int fd) {
  struct stat file;
  if (fstat(fd, &file) == 0 && S_ISCHR(file.st_mode))
    for (int i = 0; i < count; i++)
      if (adapters[i].device == file.st_rdev) return &adapters[i];
  return NULL;
}

static int is(struct adapter *adapter, const char *kind) { return !strcmp(adapter->kind, kind); }

static unsigned on_the_wire(struct adapter *adapter, unsigned asked) {
  static const unsigned listed[] = {300, 600, 1200, 1800, 2400, 4000, 4800, 7200, 9600, 14400,
      16000, 19200, 28800, 38400, 51200, 56000, 57600, 64000, 76800, 115200, 128000, 153600, 230400,
      250000, 256000, 460800, 500000, 576000, 921600};
  if (is(adapter, "cp2102")) {
    unsigned best = listed[0];
    for (size_t i = 1; i < sizeof listed / sizeof *listed; i++)
      if (abs((int)(listed[i] - asked)) < abs((int)(best - asked))) best = listed[i];
    return best;
  }
  unsigned base = is(adapter, "16550") ? BASE_16550 : BASE_FTDI, divisor = (base + asked / 2) / asked;
  return base / (divisor ? divisor : 1);
}

static int kernel(int fd, unsigned long code, void *arg) { return syscall(SYS_ioctl, fd, code, arg); }

int ioctl(int fd, unsigned long code, ...) {
  static int (*real)(int, unsigned long, ...);
  if (!real) real = dlsym(RTLD_NEXT, "ioctl");
  va_list rest;
  va_start(rest, code);
  void *arg = va_arg(rest, void *);
  va_end(rest);
  struct adapter *adapter = adapter_of(fd);
  struct termios2 *given = arg, set;
  switch (adapter ? (unsigned)code : 0) {
    case TCSETS2:
      set = *given;
      adapter->asked = (set.c_cflag & CBAUD) == BOTHER ? set.c_ospeed : 0;
      if (adapter->asked) set.c_ispeed = set.c_ospeed = on_the_wire(adapter, adapter->asked);
      return kernel(fd, code, &set);
    case TCGETS2:
      if (kernel(fd, code, arg) < 0) return -1;
      if (is(adapter, "16550") && adapter->asked && (given->c_cflag & CBAUD) == BOTHER)
        given->c_ispeed = given->c_ospeed = adapter->asked;
      return 0;
    case TIOCGSERIAL:
      *(struct serial_struct *)arg = (struct serial_struct){
          .type = is(adapter, "16550") ? PORT_16550A : PORT_UNKNOWN,
          .baud_base = is(adapter, "16550") ? BASE_16550 : is(adapter, "ftdi") ? BASE_FTDI : 0};
      return 0;
    case TIOCSERGETLSR:
      if (is(adapter, "cp2102")) break;
      *(unsigned *)arg = TIOCSER_TEMT;
      return 0;
  }
  return real(fd, code, arg);
}

static long long now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec * 1000000000LL + t.tv_nsec;
}

ssize_t read(int fd, void *data, size_t size) {
  static ssize_t (*real)(int, void *, size_t);
  if (!real) real = dlsym(RTLD_NEXT, "read");
  ssize_t got = real(fd, data, size);
  struct adapter *adapter = got > 0 ? adapter_of(fd) : NULL;
  if (!adapter || !adapter->timer) return got;
  long long period = adapter->timer * 1000000LL, tick = (now() / period + 1) * period;
  int more = 0;
  while (got + more < FTDI_PACKET && now() < tick) {
    long long left = tick - now();
    nanosleep(&(struct timespec){0, left < 1000000 ? left : 1000000}, NULL);
    kernel(fd, FIONREAD, &more);
  }
  ssize_t rest = more > 0 && got < size ? real(fd, (char *)data + got, size - got) : 0;
  return got + (rest > 0 ? rest : 0);
}
