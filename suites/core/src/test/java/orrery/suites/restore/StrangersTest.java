package orrery.suites.restore;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orrery.fixtures.protocol.Uart;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.suites.identify.Identifier;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;

/**
 * Draws a stranger, runs cases on it with no {@code --allow}, cuts the run off at any byte, and
 * brings the unit back under another name. It must hear nothing permanent and end as it came.
 */
class StrangersTest {
  private static final Duration LONGEST_SEARCH = Duration.ofSeconds(30);

  @TempDir(factory = InMemoryFolder.class)
  Path homes;

  private enum Ending {
    NEVER_CHANGED,
    RESTORED,
    RESTORED_ON_A_PERSONS_WORD,
    RESTORED_WITH_THE_JUMPER,
    HAS_NO_CODE_FOR_ITS_OWN_SPEED
  }

  @Test
  void someStrangersLeaveAsTheyCame() {
    assertThat(draw(0, 60)).containsKeys(Ending.NEVER_CHANGED, Ending.RESTORED);
  }

  @Test
  @Tag("long")
  void twoThousandStrangersLeaveAsTheyCame() {
    Map<Ending, Integer> endings = draw(0, 2000);
    System.out.println(endings);
    assertThat(endings.get(Ending.RESTORED)).isGreaterThan(400);
  }

  private Map<Ending, Integer> draw(int first, int count) {
    Map<Ending, Integer> endings = new TreeMap<>();
    List<String> failures = new ArrayList<>();
    for (int seed = first; seed < first + count; seed++) {
      try {
        endings.merge(live(seed), 1, Integer::sum);
      } catch (AssertionError | RuntimeException e) {
        failures.add("seed %s: %s\n  %s".formatted(seed, e, new StrangerDraw(seed)));
      }
    }
    failures.forEach(System.out::println);
    assertThat(failures).isEmpty();
    return endings;
  }

  private Ending live(int seed) {
    Random random = new Random(new SplittableRandom(~seed).nextLong());
    String label = random.nextBoolean() ? "SN-" + seed : "";
    // A first life with no kill tells how many bytes there are to be killed at.
    StrangerDraw whole = new StrangerDraw(seed);
    String asItCame = whole.unit.settings();
    Path home = homes.resolve(seed + "-whole");
    test(whole, whole.port.open("/dev/first", "/dev/tty0", 19_200, whole.statedLock), home, label);
    long bytes = whole.port.bytesSent;
    recover(whole, "/dev/tty0", home, asItCame, false);

    StrangerDraw cut = new StrangerDraw(seed);
    home = homes.resolve(seed + "-cut");
    cut.port.bytesLeft = 1 + random.nextLong(bytes);
    test(cut, cut.port.open("/dev/first", "/dev/tty0", 19_200, cut.statedLock), home, label);
    cut.port.bytesLeft = Long.MAX_VALUE;
    String device = random.nextBoolean() ? "/dev/tty0" : "/dev/tty1";
    if (device.equals("/dev/tty1") || random.nextBoolean()) {
      // Unplugged, it has lost its power. A killed host leaves it as it was.
      cut.unit.start(false);
    }
    boolean changed = !isAsItCame(cut, asItCame) || !cut.unit.hasNoLockOfATest();
    if (random.nextInt(3) == 0) {
      Rig rig = cut.port.open("/dev/second", device, 19_200, cut.statedLock);
      if (random.nextBoolean() || identify(rig, home, label)) {
        test(cut, rig, home, label);
      }
    }
    Ending ending = recover(cut, device, home, asItCame, true);
    return ending == Ending.RESTORED && !changed ? Ending.NEVER_CHANGED : ending;
  }

  /** Starts as a run with no model named does. False if that ends the run. */
  private static boolean identify(Rig rig, Path home, String label) {
    try {
      Recovery.beforeIdentifying(rig, home, label, line -> {});
      return Identifier.beforeTesting(rig, home).profile().isPresent();
    } catch (RigFailure noVerdict) {
      return false;
    }
  }

  private static void test(StrangerDraw draw, Rig rig, Path home, String label) {
    try (Session session =
        Session.open(rig, draw.model, SessionPolicy.standard().withHome(home).withLabel(label))) {
      draw.cases.forEach(session::run);
    } catch (RigFailure noVerdict) {
      assertThat(noVerdict.getMessage()).isNotEmpty();
    }
  }

  private static Ending recover(
      StrangerDraw draw, String device, Path home, String asItCame, boolean killed) {
    Ending ending = Ending.RESTORED;
    Supplier<Rig> open =
        () -> draw.port.open("/dev/second", device, draw.ownersBaud, draw.statedLock);
    Journal journal = new Journal(home, open.get().wiring());
    // With no entry, recover is asked to unlock a unit that its owner silenced, so it is not run.
    String failure =
        journal.isEmpty() && (draw.unit.savedLock & 0x40) != 0
            ? ""
            : attempt(draw, open.get(), journal, false, false);
    if (failure.contains("--same-unit")) {
      ending = Ending.RESTORED_ON_A_PERSONS_WORD;
      failure = attempt(draw, open.get(), journal, true, false);
    }
    if (!failure.isEmpty()) {
      assertThat(failure).contains("fit the override jumper");
      boolean cutDivisor = killed && draw.unit.baud < 9600;
      assertThat(
              !draw.oddity.equals("none") || (cutDivisor && !draw.adapter.reaches(draw.unit.baud)))
          .as("nothing excuses: " + failure)
          .isTrue();
      if (draw.adapter.reaches(draw.unit.baud) && !failure.contains("Could not put back")) {
        throw new AssertionError("lost at " + draw.unit.baud + ", which the port has: " + failure);
      }
      ending = Ending.RESTORED_WITH_THE_JUMPER;
      draw.unit.start(true);
      failure = attempt(draw, open.get(), journal, true, true);
    }
    assertThat(draw.unit.permanentHeard).isEmpty();
    if (!failure.isEmpty() && !hasItsCode(draw)) {
      assertThat(failure).contains("fit the override jumper");
      return Ending.HAS_NO_CODE_FOR_ITS_OWN_SPEED;
    }
    assertThat(failure).isEmpty();
    assertThat(draw.unit.settings()).isEqualTo(asItCame);
    assertThat(isAsItCame(draw, asItCame)).as("it is at " + draw.unit.storedBaud()).isTrue();
    assertThat(draw.unit.hasNoLockOfATest()).as("a test's lock is lifted").isTrue();
    return ending;
  }

  private static String attempt(
      StrangerDraw draw, Rig rig, Journal journal, boolean sameUnit, boolean overridden) {
    Optional<Path> entry =
        journal.entries().stream().map(Journal.Open::file).findFirst().filter(file -> sameUnit);
    long start = draw.port.nanos();
    try {
      List<String> said = new ArrayList<>();
      boolean known =
          new RecoverRequest(
                  Optional.empty(), sameUnit, entry, false, false, false, overridden, said::add)
              .run(rig, journal);
      return known ? "" : String.join("\n", said);
    } catch (RigFailure e) {
      if (e instanceof UnitLost) {
        assertThat(Duration.ofNanos(draw.port.nanos() - start)).isLessThan(LONGEST_SEARCH);
      }
      return String.valueOf(e.getMessage());
    }
  }

  private static boolean isAsItCame(StrangerDraw draw, String settings) {
    return draw.unit.settings().equals(settings) && isNear(draw.unit.storedBaud(), draw);
  }

  // On firmware that follows the formula, the code for 115,200 gives 111,111.
  private static boolean isNear(int baud, StrangerDraw draw) {
    return Uart.agree(baud, draw.ownersBaud) || (baud == 111_111 && draw.ownersBaud == 115_200);
  }

  private static boolean hasItsCode(StrangerDraw draw) {
    return draw.model.speeds().stream()
        .anyMatch(
            speed ->
                speed.baud() == draw.ownersBaud
                    && isNear(draw.unit.speeds.get(speed.code()), draw));
  }
}
