package orrery.suites.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profile;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Verdict;
import orrery.rigs.rig.Controls;
import orrery.rigs.rig.GpoSense;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.Senses;
import orrery.suites.session.Benches;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;

/** Which unit an entry is taken to be about, when there are several ports. */
class JournalTest {
  private static final Profile LCD = Benches.LCD;
  private static final Path RELEASED =
      Path.of("src/test/resources/orrery/suites/restore/journal-format-1/tmp-orrery-lcd-f5fb4e04");
  private static final String WRITES =
      "case a\nsend write-customer-data 0x5A*16\nsend read-type\nexpect reply 5\nsend \""
          + ".".repeat(200)
          + "\"";

  @TempDir(factory = InMemoryFolder.class)
  Path home;

  private final StrangerUnit unit = owned("OWNER'S DATA 001");
  private final StrangerPort port = new StrangerPort(unit, StrangerPort.Adapter.EXACT);

  /** The first release wrote it, and was killed after the last of the entry's three commands. */
  @ParameterizedTest
  @ValueSource(strings = {"/tmp/orrery-lcd", "/dev/another"})
  void journalOfTheFirstReleaseRestoresItsUnit(String place) throws IOException {
    Path folder = Files.createDirectories(home.resolve("journal").resolve(RELEASED.getFileName()));
    try (Stream<Path> files = Files.list(RELEASED)) {
      Path file = files.findFirst().orElseThrow();
      Files.writeString(
          folder.resolve(file.getFileName()), Files.readString(file).replace("\"57\"", "\"42\""));
    }
    Arrays.fill(unit.mark, 0x5A);
    unit.owned(9600, 0x48);
    Rig rig = open(port, place);

    assertThat(PlainRecovery.request(line -> {}).run(rig, new Journal(home, rig.wiring())))
        .isTrue();

    assertThat(unit.settings()).isEqualTo(new StrangerUnit(LCD, false).settings());
    assertThat(unit.storedBaud()).isEqualTo(19_200);
    assertThat(unit.permanentHeard).isEmpty();
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void entryOfTestThatIsStillRunningOnAnotherPortIsNotOffered() {
    Session running = cutShort(port, "/dev/a", "");
    Journal fromElsewhere = new Journal(home, open(port, "/dev/b").wiring());

    assertThat(fromElsewhere.isEmpty()).isTrue();
    running.close();
    assertThat(fromElsewhere.isEmpty()).isFalse();
  }

  @Test
  void ofTwoUnitsWithOnePatternOnlyAnIdTellsWhoseDataIsWhose() {
    StrangerUnit other = owned("OWNER'S DATA 002");
    cutShort(port, "/dev/a", "one").close();
    cutShort(new StrangerPort(other, StrangerPort.Adapter.EXACT), "/dev/b", "two").close();

    for (String id : List.of("", "three")) {
      assertThatThrownBy(() -> Session.open(open(port, "/dev/b"), LCD, policy(id)))
          .hasMessageContaining("cannot be told");
    }
    Session.open(open(port, "/dev/b"), LCD, policy("ONE")).close();

    assertThat(unit.settings()).isEqualTo(owned("OWNER'S DATA 001").settings());
    assertThat(new Journal(home, open(port, "/dev/b").wiring()).entries()).hasSize(1);
  }

  @Test
  void ownersSpeedIsKnownOnAnotherPortUntilItIsReset() {
    unit.owned(38_400, 0);
    Session.open(open(port, "/dev/a"), LCD, policy("")).close();
    Journal journal = new Journal(home, open(port, "/dev/b").wiring());

    PlainRecovery.request(line -> {}).run(open(port, "/dev/b"), journal);
    assertThat(unit.storedBaud()).isEqualTo(38_400);

    new RecoverRequest(
            Optional.empty(), false, Optional.empty(), false, true, false, false, line -> {})
        .run(open(port, "/dev/b"), journal);
    assertThat(unit.storedBaud()).isEqualTo(19_200);
  }

  @Test
  void damagedEntryStopsOnlyItsOwnPort() throws IOException {
    cutShort(port, "/dev/a", "").close();
    Files.writeString(
        new Journal(home, open(port, "/dev/a").wiring()).entries().get(0).file(), "baud: [");
    StrangerPort other = new StrangerPort(owned("OWNER'S DATA 002"), StrangerPort.Adapter.EXACT);

    assertThat(Session.open(open(other, "/dev/b"), LCD, policy("")).warnings())
        .anyMatch(text -> text.contains("cannot be read"));
    assertThatThrownBy(() -> Session.open(open(port, "/dev/a"), LCD, policy("")))
        .isInstanceOf(BadInput.class);
  }

  @Test
  void journalThatFailsInTheMiddleOfCaseDoesNotStopTheRestore() {
    Rig rig = open(port, "/dev/a");
    GpoSense breakTheDisk =
        number -> {
          try {
            Files.move(home.resolve("journal"), home.resolve("moved"));
            Files.createFile(home.resolve("journal"));
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          return Optional.of(true);
        };
    Senses senses = new Senses(Optional.of(breakTheDisk), Optional.empty(), Optional.empty());
    Session session =
        Session.open(
            new Rig(rig.wiring(), port, port, senses, Controls.NONE, () -> {}), LCD, policy(""));
    String script =
        "case a\nsend set-baud 0x67\nhost-baud 9600\nrecord gpo 1\nsend write-customer-data 0x5A*16";

    CaseResult result = session.run(Benches.cases(LCD, script).get(0));

    assertThat(result.reason()).contains("cannot be kept");
    assertThat(unit.storedBaud()).isEqualTo(19_200);
    assertThat(unit.settings()).isEqualTo(owned("OWNER'S DATA 001").settings());
  }

  @Test
  void searchForLostUnitShowsProgressAndEndsWithinThirtySeconds() {
    unit.owned(0, 0);
    Rig rig = open(port, "/dev/a");
    long start = port.nanos();
    List<String> progress = new ArrayList<>();

    assertThatThrownBy(
            () -> PlainRecovery.request(progress::add).run(rig, new Journal(home, rig.wiring())))
        .hasMessageContaining("fit the override jumper");

    assertThat(Duration.ofNanos(port.nanos() - start)).isLessThan(Duration.ofSeconds(30));
    assertThat(progress)
        .hasSizeGreaterThan(3)
        .allMatch(line -> line.startsWith("Looking for the unit"));
  }

  @Test
  void unitAtSpeedThatThePortLacksIsNotGivenAnOpenerThatItWouldMishear() {
    unit.owned(5293, 0);
    Rig rig = open(new StrangerPort(unit, StrangerPort.Adapter.LISTED), "/dev/a");

    assertThatThrownBy(
            () -> PlainRecovery.request(line -> {}).run(rig, new Journal(home, rig.wiring())))
        .hasMessageContaining("--unlock");
    assertThat(unit.permanentHeard).isEmpty();
  }

  private Session cutShort(StrangerPort cable, String place, String id) {
    Session session = Session.open(open(cable, place), LCD, policy(id));
    cable.bytesLeft = 100;
    assertThat(session.run(Benches.cases(LCD, WRITES).get(0)).verdict()).isEqualTo(Verdict.ERROR);
    cable.bytesLeft = Long.MAX_VALUE;
    return session;
  }

  private static StrangerUnit owned(String data) {
    StrangerUnit unit = new StrangerUnit(LCD, false);
    unit.mark = data.chars().toArray();
    return unit;
  }

  private static Rig open(StrangerPort cable, String place) {
    return cable.open(place, place, 19_200, OptionalInt.empty());
  }

  private SessionPolicy policy(String id) {
    return SessionPolicy.standard().withHome(home).withLabel(id);
  }
}
