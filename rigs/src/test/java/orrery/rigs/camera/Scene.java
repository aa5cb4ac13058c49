package orrery.rigs.camera;

import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import orrery.fixtures.glass.Glass;

/**
 * A bench with a poor camera over a display, drawn from a seed. A test changes the fields that it
 * is about. Lengths on the glass are in dot pitches.
 */
public final class Scene {
  public final Glass glass;
  public final long seed;

  /** Pixels from dot to dot, where they are fewest. */
  public double pixels;

  public double yaw;
  public double tip;
  public double roll;
  public double slideX;
  public double slideY;

  /** Brown's first radial coefficient, at the corner of the frame. */
  public double barrel;

  public double gapAcross;
  public double gapDown;
  public double fill;
  public double margin;
  public double blur;
  public double noise;
  public float quality;
  public boolean lightDots;
  public double bare;
  public double lit;

  /** How much of an on dot's contrast an off dot shows. */
  public double ghost;

  /** How much of the backlight is lost at the dim end. */
  public double gradient;

  public double gradientAngle;

  /** How near to white the middle of the glare comes. */
  public double glare;

  public double glareX;
  public double glareY;
  public double glareSize;

  /** The frame's size in pixels, or 0 to fit the display. */
  public int frameWidth;

  public int frameHeight;

  public Scene(Glass glass, long seed) {
    this.glass = glass;
    this.seed = seed;
    SplittableRandom random = new SplittableRandom(seed);
    pixels = random.nextBoolean() ? 4 : random.nextDouble(4, 6.5);
    yaw = random.nextDouble(-0.25, 0.25);
    tip = random.nextDouble(-0.3, 0.3);
    roll = random.nextDouble(-0.08, 0.08);
    slideX = random.nextDouble(-3, 3);
    slideY = random.nextDouble(-3, 3);
    barrel = random.nextDouble(-0.03, 0.06);
    // Exactly a dot; the 20 × 4 manuals' figures; the 40 × 4 manual's; anything likely.
    double[][] gaps = {
      {1, 1}, {0.917, 0.917}, {0.692, 0.5}, {random.nextDouble(0.6, 1.4), random.nextDouble(0.6, 2)}
    };
    double[] gap = gaps[random.nextInt(gaps.length)];
    gapAcross = gap[0];
    gapDown = gap[1];
    fill = random.nextDouble(0.8, 0.93);
    margin = random.nextDouble(2, 5);
    blur = random.nextDouble(0.08, 0.3);
    noise = random.nextDouble(1, 5);
    quality = (float) random.nextDouble(0.6, 0.95);
    lightDots = glass.look() == Glass.Look.FLUORESCENT || random.nextInt(3) == 0;
    bare = lightDots ? random.nextDouble(10, 70) : random.nextDouble(160, 225);
    lit = lightDots ? random.nextDouble(190, 240) : random.nextDouble(20, 60);
    ghost = random.nextBoolean() ? 0 : random.nextDouble(0.03, 0.14);
    gradient = random.nextDouble(0.1, 0.4);
    gradientAngle = random.nextDouble(2 * Math.PI);
    glare = random.nextBoolean() ? 0 : random.nextDouble(0.1, 0.4);
    glareX = random.nextDouble(-0.5, 0.5);
    glareY = random.nextDouble(-0.5, 0.5);
    glareSize = random.nextDouble(6, 18);
  }

  /** The next unit is put down a little differently. */
  public void reseat(Random random) {
    slideX += random.nextDouble(-1.5, 1.5);
    slideY += random.nextDouble(-1.5, 1.5);
    roll += random.nextDouble(-0.01, 0.01);
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "scene %d (%d×%d, %.1f px, lens %.3f, gaps %.2f %.2f, blur %.2f, noise %.1f, %.0f on %.0f, ghost %.2f, glare %.2f)",
        seed,
        glass.width(),
        glass.height(),
        pixels,
        barrel,
        gapAcross,
        gapDown,
        blur,
        noise,
        lit,
        bare,
        ghost,
        glare);
  }
}
