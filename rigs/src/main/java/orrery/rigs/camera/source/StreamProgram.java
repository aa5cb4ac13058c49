package orrery.rigs.camera.source;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.host.OutsideCommand;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.RigFailure;

/** A running program that prints JPEG frames. Its output is always drained, so it never waits. */
public final class StreamProgram implements JpegFeed {
  private static final int MOST_SAID = 400;

  private final OutsideCommand command;
  private final Clock clock;
  private final Process process;
  private final Thread listener;
  private volatile String said = "";
  private @Nullable Jpeg newest;
  private @Nullable String ended;

  /** Starts the program, or throws {@link RigFailure}. */
  public StreamProgram(OutsideCommand command, Clock clock) {
    this.command = command;
    this.clock = clock;
    try {
      process = command.builder().start();
      process.getOutputStream().close();
    } catch (IOException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new RigFailure(this + " cannot be started: " + cause.getMessage() + ".", e);
    }
    listener = start(this::readErrors, "camera-errors");
    start(this::readFrames, "camera-frames");
  }

  private static Thread start(Runnable work, String name) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  private void readFrames() {
    try (InputStream in = process.getInputStream()) {
      JpegSplitter splitter = new JpegSplitter(in);
      for (long number = 1; ; number++) {
        byte[] file = splitter.next();
        arrived(new Jpeg(number, clock.nanos(), Bytes.copyOf(file)));
      }
    } catch (EOFException e) {
      end("ended");
    } catch (IOException e) {
      end("broke off: " + e.getMessage());
    }
  }

  private void readErrors() {
    try (Reader in = new InputStreamReader(process.getErrorStream(), StandardCharsets.UTF_8)) {
      char[] text = new char[MOST_SAID];
      for (int count = in.read(text); count >= 0; count = in.read(text)) {
        String all = said + new String(text, 0, count);
        said = all.substring(Math.max(0, all.length() - MOST_SAID));
      }
    } catch (IOException killed) {
      said = "";
    }
  }

  private synchronized void arrived(Jpeg jpeg) {
    newest = jpeg;
    notifyAll();
  }

  private synchronized void end(String how) {
    ended = how;
    notifyAll();
  }

  @Override
  public synchronized Jpeg after(long number) {
    long deadline = System.nanoTime() + command.timeout().toNanos();
    try {
      while (ended == null) {
        if (newest != null && newest.number() > number) {
          return newest;
        }
        long left = deadline - System.nanoTime();
        if (left <= 0) {
          throw failure(
              (newest == null ? "printed no JPEG frame within " : "stalled: no frame came for ")
                  + Quantities.show(command.timeout()));
        }
        TimeUnit.NANOSECONDS.timedWait(this, left);
      }
      boolean exited = process.waitFor(1, TimeUnit.SECONDS);
      listener.join(500);
      throw failure(
          ended
              + (exited ? " with status " + process.exitValue() : "")
              + (newest == null ? ", before it had printed a JPEG frame" : ""));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RigFailure("The run was interrupted.", e);
    }
  }

  private RigFailure failure(String what) {
    String words = said.strip().replaceAll("\\s+", " ");
    return new RigFailure(this + " " + what + (words.isEmpty() ? "." : ". It said: " + words));
  }

  @Override
  public void close() {
    OutsideCommand.kill(process);
  }

  @Override
  public String toString() {
    return "The camera's stream " + command.words();
  }
}
