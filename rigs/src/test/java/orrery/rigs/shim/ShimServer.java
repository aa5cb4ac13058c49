package orrery.rigs.shim;

import java.io.IOException;
import java.io.InputStream;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;

/** The far end of shim.c: it plays each process's requests onto a wired bench. */
final class ShimServer implements AutoCloseable {
  private enum Request {
    OPEN_BUS,
    OPEN_CHIP,
    WRITE,
    READ,
    GET,
    SET,
    TAKE_INPUT,
    TAKE_OUTPUT,
    RELEASE
  }

  private static final int ENOENT = 2;
  private final List<Throwable> failures = new CopyOnWriteArrayList<>();
  // System.nanoTime() is CLOCK_MONOTONIC, which the shim reads too.
  private final long origin = System.nanoTime();
  private final ServerSocketChannel listener;
  private final WiredBench bench;
  private final int number;

  ShimServer(Path socket, WiredBench bench, int number) throws IOException {
    this.bench = bench;
    this.number = number;
    listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    listener.bind(UnixDomainSocketAddress.of(socket));
    inBackground(this::accept);
  }

  long now() {
    return System.nanoTime() - origin;
  }

  private void accept() {
    try {
      while (true) {
        SocketChannel process = listener.accept();
        inBackground(() -> serve(process));
      }
    } catch (IOException e) {
      if (listener.isOpen()) {
        failures.add(e);
      }
    }
  }

  private void serve(SocketChannel process) {
    Set<Integer> driven = new HashSet<>();
    try (process) {
      InputStream in =
          new java.io.BufferedInputStream(java.nio.channels.Channels.newInputStream(process));
      for (byte[] head = in.readNBytes(32); head.length == 32; head = in.readNBytes(32)) {
        ByteBuffer answer =
            carryOut(ByteBuffer.wrap(head).order(ByteOrder.nativeOrder()), in, driven);
        while (answer.hasRemaining()) {
          process.write(answer);
        }
      }
    } catch (IOException killed) {
      // As below: the kernel frees a process's lines however it ends.
    } finally {
      driven.forEach(line -> bench.letGo(line, now()));
    }
  }

  private ByteBuffer carryOut(ByteBuffer head, InputStream in, Set<Integer> driven)
      throws IOException {
    Request request = Request.values()[(int) head.getLong()];
    int subject = (int) head.getLong();
    int value = (int) head.getLong();
    long at = head.getLong() - origin;
    byte[] none = new byte[0];
    switch (request) {
      case WRITE, READ -> {
        boolean read = request == Request.READ;
        byte[] data = read ? new byte[value] : in.readNBytes(value);
        WiredBench.Transfer done = bench.transfer(subject, read, data, at);
        return answer(done.result(), done.end(), read && done.result() >= 0 ? data : none);
      }
      case OPEN_BUS, OPEN_CHIP -> {
        return answer(subject == number ? 0 : -ENOENT, at, none);
      }
      case GET -> {
        return answer(bench.isHigh(subject, at) ? 1 : 0, at, none);
      }
      case SET, TAKE_OUTPUT -> {
        driven.add(subject);
        bench.drive(subject, value != 0, at);
      }
      case TAKE_INPUT, RELEASE -> {
        driven.remove(subject);
        bench.letGo(subject, at);
      }
    }
    return request == Request.SET ? answer(0, at, none) : ByteBuffer.wrap(none);
  }

  private ByteBuffer answer(int result, long end, byte[] data) {
    return ByteBuffer.allocate(16 + data.length)
        .order(ByteOrder.nativeOrder())
        .putLong(result)
        .putLong(origin + end)
        .put(data)
        .flip();
  }

  private void inBackground(Runnable work) {
    Thread thread = new Thread(work, "shim");
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((where, failure) -> failures.add(failure));
    thread.start();
  }

  @Override
  public void close() throws IOException {
    listener.close();
    if (!failures.isEmpty()) {
      throw new AssertionError("The emulated bench failed", failures.get(0));
    }
  }
}
