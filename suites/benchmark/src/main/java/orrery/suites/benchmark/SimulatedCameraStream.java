package orrery.suites.benchmark;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.glass.CellFont;
import orrery.fixtures.glass.Cursor;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.thread.BackgroundTask;
import orrery.rigs.host.RealClock;
import orrery.rigs.pty.PtyModule;
import orrery.rigs.rig.RigFailure;

/** Films an emulator's slow liquid crystal, and writes 30 JPEG frames a second to a named pipe. */
final class SimulatedCameraStream implements AutoCloseable {
  /** How long a dot takes from off to on, and back. */
  static final Duration GLASS = Duration.ofMillis(150);

  /** One blink of an HD44780's block cursor. */
  static final Duration BLINK = Duration.ofMillis(820);

  private static final long PERIOD = 1_000_000_000 / 30;
  private static final int PIXELS = 5;
  private static final int BORDER = 24;

  private final PtyModule module;
  private final Glass glass;
  private final float[] ink;

  private volatile boolean closed;

  SimulatedCameraStream(PtyModule module, Glass glass, Path pipe) {
    this.module = module;
    this.glass = glass;
    ink = new float[glass.width() * glass.height()];
    BackgroundTask.daemon(() -> film(pipe)).start();
  }

  private void film(Path pipe) {
    RealClock clock = new RealClock();
    try (OutputStream out = Files.newOutputStream(pipe)) {
      long before = clock.nanos();
      for (long due = before; !closed; due = Math.max(due + PERIOD, before)) {
        clock.sleepUntil(due);
        long now = clock.nanos();
        follow(module.ask(SimulatedCameraStream::driven), (float) (now - before) / GLASS.toNanos());
        before = now;
        out.write(jpeg(module.ask(Emulator::brightness) / 255f));
      }
    } catch (IOException | RigFailure readerOrUnitGone) {
      closed = true;
    }
  }

  private static Dots driven(Emulator unit) {
    Screen screen = unit.screen();
    Cursor cursor = screen.cursor();
    if (cursor == null || !cursor.block() || 2 * unit.now() / BLINK.toNanos() % 2 == 1) {
      return screen.dots();
    }
    return screen
        .dots()
        .with(
            (cursor.column() - 1) * CellFont.WIDTH,
            (cursor.row() - 1) * CellFont.HEIGHT,
            Dots.filled(CellFont.WIDTH, CellFont.HEIGHT, Dot.ON));
  }

  private void follow(Dots driven, float step) {
    for (int i = 0; i < ink.length; i++) {
      boolean on = driven.at(i % glass.width(), i / glass.width()) == Dot.ON;
      ink[i] = on ? Math.min(1, ink[i] + step) : Math.max(0, ink[i] - step);
    }
  }

  private byte[] jpeg(float backlight) throws IOException {
    int width = (glass.width() + glass.columns()) * PIXELS + 2 * BORDER;
    int height = (glass.height() + glass.rows()) * PIXELS + 2 * BORDER;
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_3BYTE_BGR);
    Graphics2D pen = image.createGraphics();
    float light = 0.06f + 0.8f * backlight;
    pen.setColor(new Color(0.9f * light, light, 0.4f * light));
    pen.fillRect(BORDER / 3, BORDER / 3, width - 2 * BORDER / 3, height - 2 * BORDER / 3);
    for (int i = 0; i < ink.length; i++) {
      int x = i % glass.width();
      int y = i / glass.width();
      float level = light * (0.95f - 0.75f * ink[i]);
      pen.setColor(new Color(0.9f * level, level, 0.4f * level));
      pen.fillRect(
          BORDER + (x + x / CellFont.WIDTH) * PIXELS,
          BORDER + (y + y / CellFont.HEIGHT) * PIXELS,
          PIXELS - 1,
          PIXELS - 1);
    }
    pen.dispose();
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (var out = new MemoryCacheImageOutputStream(file)) {
      ImageIO.write(image, "jpeg", out);
    }
    return file.toByteArray();
  }

  @Override
  public void close() {
    closed = true;
  }
}
