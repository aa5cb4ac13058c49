package orrery.suites.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.UnitFinding;
import orrery.reports.record.Verdict;
import orrery.rigs.rig.Rig;
import orrery.suites.identify.Identification;
import orrery.suites.identify.Identifier;
import orrery.suites.session.Benches;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;
import orrery.suites.unit.UnitIdentity;

/** What the entry of a run that was cut short does to its own unit, and to the units after it. */
class CutShortTest {
  private static final Profile LCD = Benches.LCD;
  private static final String WRITE = "send write-customer-data \"kept when off 01\"";
  private static final String MOVE = "send set-baud 0x67\nhost-baud 9600\nsend \"moved\"";
  private static final String SWAPPED_CODES =
      "speeds: [{code: 0x67, baud: 9600}, {code: 0x19, baud: 19200}, {code: 0x33, baud: 38400}]";

  @TempDir(factory = InMemoryFolder.class)
  Path home;

  private StrangerUnit unit = new StrangerUnit(LCD, false);
  private StrangerPort port = cableTo(unit);

  @ParameterizedTest
  @CsvSource({
    "SERIAL NUMBER A7, SERIAL NUMBER A~",
    "SN-101~, SN-10~",
    "7, ~",
    "SERIAL NUMBER 99, SERIAL NUMBER 01"
  })
  void unitWhoseDataOnlyLooksLikeCutWriteIsNotGivenTheEntrysData(String first, String second) {
    unit.mark = data(first);
    cutShort(LCD, "", WRITE, Bytes.text("off 01")).close();
    StrangerUnit other = new StrangerUnit(LCD, false);
    other.mark = data(second);

    for (String place : List.of("/dev/a", "/dev/b")) {
      assertThatThrownBy(() -> Session.open(open(cableTo(other), place), LCD, policy("")))
          .hasMessageContaining("cannot be told");
      assertThatThrownBy(() -> recover(open(cableTo(other), place), Optional.empty()))
          .hasMessageContaining("cannot be told");
    }
    assertThat(other.mark).isEqualTo(data(second));
    recover(open(port, "/dev/b"), Optional.empty());
    assertThat(unit.mark).isEqualTo(data(first));
  }

  @Test
  void writeThatWasTornAfterOneByteIsNotCalledAnotherUnit() {
    unit.mark = data("OWNER'S DATA 007");
    cutShort(LCD, "SN-7", WRITE, Bytes.text("off 01")).close();
    unit.mark = data("kWNER'S DATA 007");

    assertThatThrownBy(() -> Session.open(open(port, "/dev/a"), LCD, policy("")))
        .hasMessageContaining("cannot be told");
    Session.open(open(port, "/dev/b"), LCD, policy("SN-7")).close();
    assertThat(unit.mark).isEqualTo(data("OWNER'S DATA 007"));
  }

  @ParameterizedTest
  @CsvSource({
    "type: 0x09, /dev/a, ''",
    "type: 0x09, /dev/b, ''",
    "'', /dev/a, ''",
    "'', /dev/b, ''",
    "'', /dev/a, lcd2041",
    "id: ours, /dev/b, ''"
  })
  void recoverUsesTheProfileFileOfTheRun(String key, String place, String named)
      throws IOException {
    cutShort(ownProfile(key), "", MOVE, Bytes.text("moved")).close();

    recover(open(port, place), Profiles.named(named));

    assertThat(unit.storedBaud()).isEqualTo(19_200);
    assertThat(unit.speedCodesHeard).containsExactly(0x67, 0x19);
    assertThat(journal().isEmpty()).isTrue();
  }

  @Test
  void runUnderAnotherProfileLeavesTheUnitToRecover() throws IOException {
    cutShort(ownProfile(""), "", MOVE, Bytes.text("moved")).close();

    assertThatThrownBy(() -> Session.open(open(port, "/dev/a"), LCD, policy("")))
        .hasMessageContainingAll("ours.yaml", "orrery recover");
    assertThat(unit.speedCodesHeard).containsExactly(0x67);
  }

  @Test
  void profileFileThatIsGoneIsAskedForAndNothingIsSent() throws IOException {
    cutShort(ownProfile(""), "", MOVE, Bytes.text("moved")).close();
    Path moved = Files.move(home.resolve("ours.yaml"), home.resolve("moved.yaml"));
    long sent = port.bytesSent;

    assertThatThrownBy(() -> recover(open(port, "/dev/a"), Optional.empty()))
        .hasMessageContainingAll("ours.yaml", "--model FILE");
    assertThat(port.bytesSent).isEqualTo(sent);

    recover(open(port, "/dev/a"), Optional.of(Profiles.load(moved.toString())));
    assertThat(unit.storedBaud()).isEqualTo(19_200);
  }

  @ParameterizedTest
  @CsvSource({"lcd2041, FE 93", "lcd2041, FE 39", "glk12232, FE 39"})
  void identifyEndsCutCommandBeforeItAsks(String model, String cut) {
    Profile profile = Profiles.load(model);
    unit = new StrangerUnit(profile, false);
    port = cableTo(unit);
    int code = model.equals("lcd2041") ? 0x67 : 0x20;
    cutShort(profile, "", "send set-baud " + code, Bytes.hex(cut)).close();

    // Only a stored command leaves an entry, without which identify sends nothing but queries.
    Rig rig = open(port, "/dev/b");
    Identification found =
        cut.equals("FE 39")
            ? Identifier.identify(rig, home, false, line -> {})
            : Identifier.beforeTesting(rig, home);

    assertThat(found.profile()).contains(profile);

    assertThat(unit.permanentHeard).isEmpty();
    assertThat(unit.speeds.keySet()).containsAll(unit.speedCodesHeard);
  }

  @Test
  void cutSpeedCommandIsEndedSafelyUnderAnotherId() {
    cutShort(LCD, "SN-7", MOVE, Bytes.hex("FE 39")).close();

    Session.open(open(port, "/dev/a"), LCD, policy("SN-8")).close();

    assertThat(unit.speeds.keySet()).containsAll(unit.speedCodesHeard);
  }

  @Test
  void cutSpeedCommandIsEndedSafelyThoughAnotherEntryIsNewer() {
    cutShort(LCD, "", MOVE, Bytes.hex("FE 39")).close();
    StrangerPort first = port;
    StrangerUnit other = new StrangerUnit(LCD, false);
    other.mark = data("SOMEONE ELSE");
    port = cableTo(other);
    cutShort(LCD, "SN-8", WRITE, Bytes.text("off 01")).close();

    recover(open(first, "/dev/c"), Optional.empty());

    assertThat(unit.speeds.keySet()).containsAll(unit.speedCodesHeard);
    assertThat(unit.storedBaud()).isEqualTo(19_200);
  }

  @ParameterizedTest
  @CsvSource({"/dev/a, SN-8", "/dev/b, ''"})
  void bytesThatEndAnotherUnitsCommandAreNotHeldAgainstSoundUnit(String place, String id) {
    unit.mark = data("OWNER'S DATA 007");
    cutShort(LCD, "SN-7", MOVE + "\nsend set-baud 0x19", Bytes.hex("FE 39 19")).close();
    StrangerUnit other = new StrangerUnit(LCD, false);
    other.mark = data("SOMEONE ELSE");

    assertThat(Session.open(open(cableTo(other), place), LCD, policy(id)).findings()).isEmpty();
    assertThat(other.permanentHeard).isEmpty();
  }

  @Test
  void unitThatScriptBlankedIsNotTakenToHaveComeBlank() {
    unit.mark = data("OWNER'S DATA 007");
    String steps = "send write-customer-data 0xFF*16\nwait 200ms\nsend \"blanked\"";
    cutShort(LCD, "", steps, Bytes.text("blanked")).close();

    assertThatThrownBy(() -> Session.open(open(port, "/dev/b"), LCD, policy("")))
        .hasMessageContainingAll("cannot be told", "--same-unit");
  }

  @Test
  void unitThatIsStillUnderTestOnAnotherPortGetsNoVerdictAndItsSpeedIsNotNoted() {
    Session searching = cutShort(LCD, "SN-7", MOVE, Bytes.text("moved"));

    assertThatThrownBy(() -> Session.open(open(port, "/dev/b"), LCD, policy("sn-7")))
        .hasMessageContaining("still under test on /dev/a");
    Session.open(open(port, "/dev/b"), LCD, policy("")).close();

    assertThat(
            new Journal(home, open(port, "/dev/b").wiring())
                .isChosenSpeed(9600, UnitIdentity.UNKNOWN))
        .isFalse();
    searching.close();
  }

  @ParameterizedTest
  @CsvSource({"/dev/a, SN-8", "/dev/a, ''", "/dev/b, ''"})
  void entryOfScrappedUnitHidesNoLostAnswerOfAnother(String place, String id) {
    unit.mark = data("OWNER'S DATA 007");
    cutShort(LCD, "SN-7", WRITE, Bytes.text("off 01")).close();

    for (int lost = 0; lost <= 6; lost++) {
      StrangerUnit other = new StrangerUnit(LCD, false);
      other.mark = data("SOMEONE ELSE");
      other.losesReply = lost;
      List<UnitFinding.Kind> expected =
          switch (lost) {
            case 0 -> List.of();
            case 1 -> List.of(UnitFinding.Kind.BAD_FIRST_ANSWER);
            default -> List.of(UnitFinding.Kind.LOST_ANSWER);
          };

      assertThat(Session.open(open(cableTo(other), place), LCD, policy(id)).findings())
          .as("it loses reply %s", lost)
          .extracting(UnitFinding::kind)
          .isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"SN-7", ""})
  void unitIsNotBlamedForAnswerThatItsOwnCutCommandAte(String id) {
    unit.mark = data("OWNER'S DATA 007");
    cutShort(LCD, "SN-7", WRITE, Bytes.hex("FE 34")).close();

    assertThat(Session.open(open(port, "/dev/b"), LCD, policy(id)).findings())
        .extracting(UnitFinding::kind)
        .containsExactly(UnitFinding.Kind.EARLIER_ATTEMPT_RESTORED);
    assertThat(unit.mark).isEqualTo(data("OWNER'S DATA 007"));
  }

  /** Puts a unit on the cable that only a user's profile describes. */
  private Profile ownProfile(String key) throws IOException {
    Path file = home.resolve("ours.yaml");
    Files.writeString(file, String.join("\n", "extends: lcd2041", SWAPPED_CODES, key));
    Profile profile = Profiles.load(file.toString());
    unit = new StrangerUnit(profile, false);
    port = cableTo(unit);
    return profile;
  }

  private Session cutShort(Profile profile, String id, String steps, Bytes lastBytes) {
    Session session = Session.open(open(port, "/dev/a"), profile, policy(id));
    port.lastBytes = lastBytes;
    assertThat(
            session
                .run(Benches.cases(profile, "case a\n" + steps + "\nexpect silence").get(0))
                .verdict())
        .isEqualTo(Verdict.ERROR);
    port.bytesLeft = Long.MAX_VALUE;
    return session;
  }

  /** Text in a blank memory. A tilde stands for 0x00. */
  private static int[] data(String text) {
    int[] data = new int[16];
    Arrays.setAll(data, i -> i < text.length() ? text.replace('~', '\0').charAt(i) : 0xFF);
    return data;
  }

  private void recover(Rig rig, Optional<Profile> model) {
    new RecoverRequest(model, false, Optional.empty(), false, false, false, false, line -> {})
        .run(rig, new Journal(home, rig.wiring()));
  }

  private Journal journal() {
    return new Journal(home, open(port, "/dev/a").wiring());
  }

  private static StrangerPort cableTo(StrangerUnit unit) {
    return new StrangerPort(unit, StrangerPort.Adapter.EXACT);
  }

  private static Rig open(StrangerPort cable, String place) {
    return cable.open(place, place, 19_200, OptionalInt.empty());
  }

  private SessionPolicy policy(String id) {
    return SessionPolicy.standard().withHome(home).withLabel(id);
  }
}
