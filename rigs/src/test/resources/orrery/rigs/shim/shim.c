/*
 * Stands in for /dev/i2c-N and /dev/gpiochipN under LD_PRELOAD, and forwards what is
 * done to them to the bench that listens on the Unix socket ORRERY_SHIM_SOCKET.
 *
 * ORRERY_SHIM_QUIRKS may hold the words smbus-only (the adapter has no plain I²C), gpio-v2 (the
 * kernel lacks the first GPIO interface) and pi-5 (chip 0 holds system lines, and chip 4 the bench's).
 *
 * Each request carries the moment of its call, and no call returns before the moment at which the
 * bench says it ended. So however late the bench runs, no gap looks shorter to it than it was.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <time.h>
#include <unistd.h>

/* In the order of ShimServer.Request. Those from TAKE_INPUT on get no answer. */
enum request { OPEN_BUS, OPEN_CHIP, WRITE, READ, GET, SET, TAKE_INPUT, TAKE_OUTPUT, RELEASE };
enum kind { OTHER, BUS, CHIP, LINE };
enum { MOST_FILES = 4096, LINES = 64 };

static struct { enum kind kind; int number; } files[MOST_FILES];
static char taken[LINES];
static int bench = -1;
static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;

static enum kind kind_of(int fd) { return fd >= 0 && fd < MOST_FILES ? files[fd].kind : OTHER; }

static int has_quirk(const char *word) {
  const char *quirks = getenv("ORRERY_SHIM_QUIRKS");
  return quirks && strstr(quirks, word);
}

static int fail(int error) {
  errno = error;
  return -1;
}

static int64_t now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec * 1000000000LL + t.tv_nsec;
}

static int transfer(void *data, size_t size, int out) {
  for (size_t done = 0; done < size;) {
    ssize_t n = out ? send(bench, (char *)data + done, size - done, MSG_NOSIGNAL)
                    : recv(bench, (char *)data + done, size - done, 0);
    if (n > 0) done += n;
    else if (n == 0 || errno != EINTR) return 0;
  }
  return 1;
}

static int connected(void) {
  if (bench >= 0) return 1;
  struct sockaddr_un at = {.sun_family = AF_UNIX};
  const char *path = getenv("ORRERY_SHIM_SOCKET");
  snprintf(at.sun_path, sizeof at.sun_path, "%s", path ? path : "");
  bench = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
  return connect(bench, (struct sockaddr *)&at, sizeof at) == 0;
}

/* For WRITE and READ, `value` is the size of `data`. */
static int ask(enum request what, int number, int value, void *data) {
  pthread_mutex_lock(&turn);
  int64_t request[] = {what, number, value, now()}, answer[] = {0, 0};
  int heard = connected() && transfer(request, sizeof request, 1)
      && (what != WRITE || transfer(data, value, 1))
      && (what >= TAKE_INPUT || transfer(answer, sizeof answer, 0))
      && (what != READ || answer[0] < 0 || transfer(data, answer[0], 0));
  pthread_mutex_unlock(&turn);
  if (!heard) return fail(ENODEV);
  struct timespec end = {answer[1] / 1000000000, answer[1] % 1000000000};
  while (now() < answer[1]) clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &end, NULL);
  return answer[0] < 0 ? fail(-answer[0]) : answer[0];
}

static int new_file(enum kind kind, int number) {
  int fd = syscall(SYS_openat, AT_FDCWD, "/dev/null", O_RDWR | O_CLOEXEC);
  if (fd < 0 || fd >= MOST_FILES) return fail(EMFILE);
  files[fd].kind = kind;
  files[fd].number = number;
  return fd;
}

static int bus_ioctl(int fd, unsigned long code, void *arg) {
  struct i2c_smbus_ioctl_data *smbus = arg;
  if (code == I2C_SLAVE) files[fd].number = (intptr_t)arg & 0x7F;
  else if (code == I2C_FUNCS)
    *(unsigned long *)arg =
        I2C_FUNC_SMBUS_QUICK | (has_quirk("smbus-only") ? I2C_FUNC_SMBUS_BYTE : I2C_FUNC_I2C);
  else if (code == I2C_SMBUS && smbus->size == I2C_SMBUS_BYTE)
    return (smbus->read_write == I2C_SMBUS_READ
        ? ask(READ, files[fd].number, 1, &smbus->data->byte)
        : ask(WRITE, files[fd].number, 1, &smbus->command)) < 0 ? -1 : 0;
  else if (code == I2C_SMBUS && smbus->size == I2C_SMBUS_QUICK)
    return ask(WRITE, files[fd].number, 0, NULL);
  else return fail(EOPNOTSUPP);
  return 0;
}

static int take(enum request how, unsigned offset, int value, int *fd) {
  if (offset >= LINES) return fail(EINVAL);
  if (taken[offset]) return fail(EBUSY);
  if (ask(how, offset, value, NULL) < 0 || (*fd = new_file(LINE, offset)) < 0) return -1;
  taken[offset] = 1;
  return 0;
}

static int take_v2(struct gpio_v2_line_request *request) {
  struct gpio_v2_line_config_attribute *first = request->config.attrs;
  int output = !!(request->config.flags & GPIO_V2_LINE_FLAG_OUTPUT);
  if (request->num_lines != 1 || output == !!(request->config.flags & GPIO_V2_LINE_FLAG_INPUT))
    return fail(EINVAL);
  int high = request->config.num_attrs == 1 && first->attr.id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES
      && (first->mask & first->attr.values & 1);
  return take(output ? TAKE_OUTPUT : TAKE_INPUT, request->offsets[0], high, &request->fd);
}

static int chip_ioctl(int number, unsigned long code, void *arg) {
  struct gpiochip_info *chip = arg;
  struct gpioevent_request *in = arg;
  struct gpiohandle_request *out = arg;
  if (has_quirk("gpio-v2") && code != GPIO_GET_CHIPINFO_IOCTL)
    return code == GPIO_V2_GET_LINE_IOCTL ? take_v2(arg) : fail(EINVAL);
  switch (code) {
    case GPIO_GET_CHIPINFO_IOCTL:
      *chip = (struct gpiochip_info){.lines = LINES};
      strcpy(chip->label, number == 0 ? "gpio-brcmstb@107d508500" : number == 4 ? "pinctrl-rp1" : "bench");
      snprintf(chip->name, sizeof chip->name, "gpiochip%d", number);
      return 0;
    case GPIO_GET_LINEINFO_IOCTL:
      return 0;
    case GPIO_GET_LINEEVENT_IOCTL:
      return take(TAKE_INPUT, in->lineoffset, 0, &in->fd);
    case GPIO_GET_LINEHANDLE_IOCTL:
      return take(TAKE_OUTPUT, out->lineoffsets[0], out->default_values[0], &out->fd);
    default:
      return fail(ENOTTY);
  }
}

static int line_ioctl_v2(int offset, unsigned long code, struct gpio_v2_line_values *values) {
  if (values->mask != 1) return fail(EINVAL);
  if (code == GPIO_V2_LINE_SET_VALUES_IOCTL) return ask(SET, offset, values->bits & 1, NULL);
  if (code != GPIO_V2_LINE_GET_VALUES_IOCTL) return fail(EINVAL);
  int level = ask(GET, offset, 0, NULL);
  if (level < 0) return -1;
  values->bits = level;
  return 0;
}

static int line_ioctl(int offset, unsigned long code, struct gpiohandle_data *data) {
  if (code == GPIOHANDLE_SET_LINE_VALUES_IOCTL) return ask(SET, offset, data->values[0], NULL);
  if (code != GPIOHANDLE_GET_LINE_VALUES_IOCTL) return fail(ENOTTY);
  int level = ask(GET, offset, 0, NULL);
  if (level < 0) return -1;
  data->values[0] = level;
  return 0;
}

#define REAL(name) \
  static __typeof__(name) *real; \
  if (!real) real = dlsym(RTLD_NEXT, #name)

int open(const char *path, int flags, ...) {
  REAL(open);
  int number;
  if (sscanf(path, "/dev/i2c-%d", &number) == 1)
    return ask(OPEN_BUS, number, 0, NULL) < 0 ? -1 : new_file(BUS, 0);
  if (sscanf(path, "/dev/gpiochip%d", &number) == 1)
    return (has_quirk("pi-5") && (number == 0 || number == 4)) || ask(OPEN_CHIP, number, 0, NULL) == 0
        ? new_file(CHIP, number) : -1;
  va_list rest;
  va_start(rest, flags);
  int mode = va_arg(rest, int);
  va_end(rest);
  return real(path, flags, mode);
}

int ioctl(int fd, unsigned long code, ...) {
  REAL(ioctl);
  va_list rest;
  va_start(rest, code);
  void *arg = va_arg(rest, void *);
  va_end(rest);
  switch (kind_of(fd)) {
    case BUS: return bus_ioctl(fd, code, arg);
    case CHIP: return chip_ioctl(files[fd].number, code, arg);
    case LINE:
      return has_quirk("gpio-v2") ? line_ioctl_v2(files[fd].number, code, arg)
                                  : line_ioctl(files[fd].number, code, arg);
    default: return real(fd, code, arg);
  }
}

ssize_t read(int fd, void *data, size_t size) {
  REAL(read);
  if (kind_of(fd) == BUS && has_quirk("smbus-only")) return fail(EOPNOTSUPP);
  return kind_of(fd) == BUS ? ask(READ, files[fd].number, size, data) : real(fd, data, size);
}

ssize_t write(int fd, const void *data, size_t size) {
  REAL(write);
  if (kind_of(fd) == BUS && has_quirk("smbus-only")) return fail(EOPNOTSUPP);
  return kind_of(fd) == BUS ? ask(WRITE, files[fd].number, size, (void *)data)
                            : real(fd, data, size);
}

int close(int fd) {
  REAL(close);
  if (kind_of(fd) == LINE) {
    ask(RELEASE, files[fd].number, 0, NULL);
    taken[files[fd].number] = 0;
  }
  if (kind_of(fd) != OTHER) files[fd].kind = OTHER;
  return real(fd);
}
