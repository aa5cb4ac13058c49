package orrery.reports.record;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.glass.Screen;

/**
 * One observation: judged, only recorded, or one that the rig could not make. Text that does not
 * apply is empty.
 *
 * @param place the script's file and line, such as {@code replies.hil:8}
 * @param step the script's line, or what a measurement was checking
 * @param observed what the unit did, with nothing in it that varies between runs of one unit
 * @param hint a likely cause of a failure, or why nothing was observed
 * @param afterUs how long after the last byte sent a reply was complete
 * @param identity whether {@code observed} tells which unit this is (a serial number, stored data)
 *     and not how it behaves, so that a diff does not compare it
 * @param byPerson whether a person judged it
 * @param waveform what a logic analyser saw there, to be drawn and never compared
 */
public record Check(
    Sense sense,
    Verdict verdict,
    String place,
    String step,
    String expected,
    String observed,
    String hint,
    @Nullable Long afterUs,
    boolean identity,
    boolean byPerson,
    @Nullable Pictures pictures,
    @Nullable Waveform waveform) {

  /**
   * The screens behind a screen check.
   *
   * @param photo the straightened photograph as a PNG in Base64, or empty
   */
  public record Pictures(Screen expected, @Nullable Screen seen, String photo) {}

  /** A check with no place, time or picture. */
  public static Check of(
      Sense sense, Verdict verdict, String step, String expected, String observed) {
    return new Check(
        sense, verdict, "", step, expected, observed, "", null, false, false, null, null);
  }

  /** A check that passes or fails. */
  public static Check judged(
      Sense sense, boolean holds, String step, String expected, String observed) {
    return of(sense, holds ? Verdict.PASS : Verdict.FAIL, step, expected, observed);
  }

  /** A check that this rig cannot make, and why. */
  public static Check unobserved(Sense sense, String step, String expected, String why) {
    return of(sense, Verdict.UNOBSERVED, step, expected, "").withHint(why);
  }

  /** Whether an instrument or a person saw what the unit did. */
  public boolean wasObserved() {
    return verdict == Verdict.PASS || verdict == Verdict.FAIL || verdict == Verdict.RECORDED;
  }

  /** The screen that an instrument read, if any did. */
  public Optional<Screen> seen() {
    return Optional.ofNullable(pictures).map(Pictures::seen);
  }

  public Check withHint(String text) {
    return new Check(
        sense, verdict, place, step, expected, observed, text, afterUs, identity, byPerson,
        pictures, waveform);
  }

  public Check at(String where, String line) {
    return new Check(
        sense, verdict, where, line, expected, observed, hint, afterUs, identity, byPerson,
        pictures, waveform);
  }

  public Check after(long micros) {
    return new Check(
        sense, verdict, place, step, expected, observed, hint, micros, identity, byPerson, pictures,
        waveform);
  }

  public Check withVerdict(Verdict other) {
    return new Check(
        sense, other, place, step, expected, observed, hint, afterUs, identity, byPerson, pictures,
        waveform);
  }

  public Check asIdentity(boolean is) {
    return new Check(
        sense, verdict, place, step, expected, observed, hint, afterUs, is, byPerson, pictures,
        waveform);
  }

  public Check judgedByPerson(boolean is) {
    return new Check(
        sense, verdict, place, step, expected, observed, hint, afterUs, identity, is, pictures,
        waveform);
  }

  public Check showing(Pictures screens) {
    return new Check(
        sense, verdict, place, step, expected, observed, hint, afterUs, identity, byPerson, screens,
        waveform);
  }

  public Check showing(Waveform signals) {
    return new Check(
        sense, verdict, place, step, expected, observed, hint, afterUs, identity, byPerson,
        pictures, signals);
  }
}
