package orrery.suites.junit;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.protocol.Bytes;

/** Streams to an emulator on virtual time. Each write is carried out before it returns. */
final class InProcessConnection implements EmulatorConnection {
  private static final long READ_NANOS = 2_000_000_000L;

  private final Emulator emulator;
  private final Deque<Integer> replies = new ArrayDeque<>();

  InProcessConnection(Emulator emulator) {
    this.emulator = emulator;
  }

  @Override
  public Path port() {
    throw new IllegalStateException(
        "A module in process has no port. Use output() and input(), or onPseudoTerminal.");
  }

  @Override
  public OutputStream output() {
    return new OutputStream() {
      @Override
      public void write(int value) {
        send(Bytes.of(value));
      }

      @Override
      public void write(byte[] bytes, int from, int count) {
        Objects.checkFromIndexSize(from, count, bytes.length);
        send(Bytes.copyOf(Arrays.copyOfRange(bytes, from, from + count)));
      }
    };
  }

  @Override
  public InputStream input() {
    return new InputStream() {
      @Override
      public int read() throws IOException {
        return next();
      }

      @Override
      public int read(byte[] bytes, int from, int most) throws IOException {
        Objects.checkFromIndexSize(from, most, bytes.length);
        int count = 0;
        while (count < most && (count == 0 || waiting() > 0)) {
          bytes[from + count++] = (byte) next();
        }
        return count;
      }

      @Override
      public int available() {
        return waiting();
      }
    };
  }

  private synchronized void send(Bytes bytes) {
    // A stream has no speed, so the host's follows the module's.
    if (emulator.baud() > 0) {
      emulator.cable().hostBaud(emulator.baud());
    }
    emulator.cable().write(bytes);
    emulator.settle();
  }

  private synchronized int waiting() {
    emulator.cable().take().forEach(heard -> replies.add(heard.value()));
    return replies.size();
  }

  private synchronized int next() throws InterruptedIOException {
    long deadline = emulator.now() + READ_NANOS;
    while (waiting() == 0) {
      if (emulator.now() >= deadline) {
        throw new InterruptedIOException("The module sent nothing for 2 s.");
      }
      emulator.advanceTo(Math.min(deadline, emulator.nextEvent()));
    }
    return replies.remove();
  }

  @Override
  public synchronized <T> T ask(Function<Emulator, T> question) {
    return question.apply(emulator);
  }

  @Override
  public synchronized void act(Consumer<Emulator> action) {
    action.accept(emulator);
  }

  @Override
  public synchronized void elapse(Duration time) {
    emulator.advanceTo(emulator.now() + time.toNanos());
  }

  @Override
  public boolean comesTrue(BooleanSupplier condition) {
    return condition.getAsBoolean();
  }

  @Override
  public void close() {}
}
