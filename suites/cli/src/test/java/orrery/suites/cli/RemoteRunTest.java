package orrery.suites.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orrery.fixtures.OutsidePrograms;
import orrery.fixtures.emulator.EepromContents;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.emulator.Fault;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.pty.PtyModule;
import orrery.rigs.serial.Ser2net;

/** The commands on remote ports, through a real ser2net. */
class RemoteRunTest {
  private static final Profile LCD = Profiles.load("lcd2041");
  private static final Bytes OWNERS_DATA = Bytes.text("the owner's data");
  // The code of 38,400 baud.
  private static final List<Fault> WRONG_CODE = List.of(Faults.named(LCD, "wrong-speed:25"));
  @TempDir private Path folder;

  @BeforeEach
  void needsPseudoTerminals() {
    OutsidePrograms.linux();
  }

  /** Runs on a unit with these faults, and checks that it is left as it came. */
  private Cli run(List<Fault> faults, String... selection) throws IOException {
    EepromContents came = new EepromContents(Map.of(EepromContents.CUSTOMER_DATA, OWNERS_DATA), 0);
    Emulator unit = Emulator.builder(LCD).memory(came).faults(faults).build();
    try (PtyModule module = PtyModule.serve(unit);
        Ser2net server = Ser2net.rfc2217(module.path(), folder)) {
      List<Object> words = new ArrayList<>(List.of("run", "--model", LCD, "--port", server.url()));
      words.addAll(List.of("--out", Files.createTempDirectory(folder, "run")));
      words.addAll(List.of(selection));
      Cli ended = Cli.run(words.toArray());

      module.act(each -> each.power(false));
      module.act(each -> each.power(true));
      assertThat(module.ask(Emulator::baud)).as("%s", ended).isEqualTo(19_200);
      assertThat(module.ask(Emulator::lock)).isZero();
      assertThat(module.ask(Emulator::memory).cells())
          .containsEntry(EepromContents.CUSTOMER_DATA, OWNERS_DATA);
      return ended;
    }
  }

  @Test
  void aSpeedCodeIsFollowedAcrossTheNetwork() throws IOException {
    Cli sound = run(List.of(), "--case", "baud/38400");

    assertThat(sound.status()).as("%s", sound).isZero();
    assertThat(sound.out()).contains("1 pass", "over a network");
  }

  @Test
  @Tag("long")
  void theRepliesAndBaudSuitesPassASoundUnitAndFailAWrongCode() throws IOException {
    Cli sound = run(List.of(), "--suite", "replies", "--suite", "baud");
    Cli faulty = run(WRONG_CODE, "--suite", "replies", "--suite", "baud");

    assertThat(sound.status()).as("%s", sound).isZero();
    assertThat(faulty.status()).as("%s", faulty).isEqualTo(1);
    assertThat(faulty.out()).contains("FAIL baud/38400", "it answers at 57600 baud");
  }

  @Test
  void aSisterOnARawPortIsTestedWithTheProfileThatIdentifyPrints() throws IOException {
    try (PtyModule module = PtyModule.serve(Emulator.of(LCD.with("type: 0x09")));
        Ser2net server = Ser2net.raw(module.path(), folder)) {
      Path rig = Files.writeString(folder.resolve("rig.yaml"), "link:\n  serial: " + server.url());
      Cli found = Cli.run("identify", "--rig", rig);
      assertThat(found.status()).isEqualTo(3);
      assertThat(found.out()).contains("LK204-25", "version  0x57", "over a network", "lacks 1200");
      List<String> lines = found.out().lines().filter(line -> line.startsWith("  ")).toList();
      Path profile = Files.write(folder.resolve("sister.yaml"), lines);

      assertThat(Cli.run("identify", "--rig", rig, "--model", profile).status()).isZero();
      Path out = folder.resolve("run");
      Cli run =
          Cli.run(
              "run",
              "--rig",
              rig,
              "--model",
              profile,
              "--case",
              "replies/module-type",
              "--out",
              out);
      assertThat(run.status()).as("%s", run).isZero();
    }
  }

  @Test
  void aStalledServerFailsNoUnitThatNeverReplies() throws IOException {
    try (PtyModule module = PtyModule.serve(Emulator.of(LCD));
        Ser2net server = Ser2net.rfc2217(module.path(), folder)) {
      // The first look at the screen stalls the server, and the screen then stays blank.
      String rig =
          """
          link: {serial: "%s"}
          unit: {replies: none}
          senses: {screen: {command: [sh, -c, "kill -STOP %s; printf '%%20s\\\\n' '' '' '' ''"]}}
          """;
      String script =
          """
          case before
            send clear
            expect row 1 ""
          case after
            send "A"
            expect row 1 "A"
          """;
      Cli run =
          Cli.run(
              "run",
              "--model",
              LCD,
              "--rig",
              Files.writeString(
                  folder.resolve("rig.yaml"), rig.formatted(server.url(), server.pid())),
              "--script",
              Files.writeString(folder.resolve("own.hil"), script),
              "--out",
              folder.resolve("run"));

      assertThat(run.status()).as("%s", run).isEqualTo(3);
      assertThat(run.out()).contains("1 pass", "has stopped responding");
    }
  }

  @Test
  void aFaultyAddressIsWrongUsage() {
    Cli wrong = Cli.run("identify", "--port", "rfc2217://127.0.0.1");

    assertThat(wrong.status()).isEqualTo(2);
    assertThat(wrong.err()).contains("needs a host and a TCP port");
  }
}
