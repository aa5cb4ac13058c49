package orrery.suites.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orrery.fixtures.OutsidePrograms;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.emulator.EmulatorEvent;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.reports.store.RunFolder;
import orrery.reports.store.RunJson;
import orrery.rigs.pty.PtyModule;

class AcceptTest {
  private static final Profile LCD2041 = Profiles.load("lcd2041");

  @TempDir Path folder;

  private Cli accept(Object port, Object plan, String unit, Object... more) {
    Object[] usual = {
      "accept", "--model", "lcd2041", "--port", port, "--plan", plan, "--unit", unit, "--db", db()
    };
    return Cli.run(Stream.concat(Stream.of(usual), Stream.of(more)).toArray());
  }

  private Path db() {
    return folder.resolve("line.db");
  }

  private static PtyModule module(String... faults) {
    OutsidePrograms.linux();
    return PtyModule.serve(
        Emulator.builder(LCD2041)
            .faults(Arrays.stream(faults).map(name -> Faults.named(LCD2041, name)).toList())
            .build());
  }

  @Test
  void eachVerdictHasItsStatusItsLineAndItsRowInTheHistory() throws IOException {
    String unit = "=../../SN 1";
    try (PtyModule wrong = module("wrong-type");
        PtyModule good = module()) {
      Cli unplugged = accept(folder.resolve("no-port"), "cable", unit);
      Cli rejected = accept(wrong.path(), "cable", unit);
      Cli accepted =
          accept(good.path(), "CABLE", unit, "--lot", "L7", "--out", folder.resolve("run"));

      assertThat(List.of(unplugged, rejected, accepted))
          .allSatisfy(each -> assertThat(each.out()).hasLineCount(1).contains(unit))
          .extracting(each -> each.status() + " " + each.out().substring(0, 6))
          .containsExactly("3 RETEST", "1 REJECT", "0 ACCEPT");
      assertThat(wrong.ask(Emulator::memory).writes()).isZero();
    }

    assertThat(RunFolder.read(folder.resolve("run")).status()).isZero();
    assertThat(Cli.run("history", "--db", db(), "--csv").out())
        .hasLineCount(4)
        .containsSubsequence(
            ",'=../../SN 1,RETEST,", ",REJECT,", "plan/type", ",ACCEPT,", ",0x57,");
    assertThat(Cli.run("history", "--db", db()).out()).contains("3 attempts", "reply.time (ms)");
    assertThat(Cli.run("history", "--db", db(), "--unit", unit).out()).contains("REJECT", "L7");
    assertThat(Cli.run("history", "--db", db(), "--html").out()).contains("Control chart");
    assertThat(Cli.run("history", "--db", db(), "--unit", unit, "--certificate").out())
        .contains("attempt 3 on this unit")
        .doesNotContain("emulated");
    assertThat(
            RunJson.read("out", Cli.run("history", "--db", db(), "--unit", unit, "--record").out()))
        .isEqualTo(RunFolder.read(folder.resolve("run")));
  }

  @Test
  void aStationFilesSlotsAndRulesHoldForAcceptToo() throws IOException {
    try (PtyModule wrong = module("wrong-type")) {
      Path file =
          Files.writeString(
              folder.resolve("line.yaml"),
              """
              name: line-1
              model: lcd2041
              mandatory: lot
              max-attempts: 1
              on-verdict: {command: [touch, "{unit} {lot} {verdict}"]}
              slots: {A: {emulated: sound}, B: {port: '%s'}}
              """
                  .formatted(wrong.path()));
      BiFunction<String, String, Cli> accept =
          (slot, unit) ->
              Cli.run(
                  "accept", "--station-file", file, "--slot", slot, "--unit", unit, "--db", db());

      assertThat(accept.apply("b", "U1").err()).contains("needs the lot");
      assertThat(accept.apply("b", "(21)U1(10)L7").status()).isEqualTo(1);
      assertThat(folder.resolve("U1 L7 REJECT")).exists();
      Cli held = accept.apply("A", "(21)u1(10)L7");
      assertThat(held.status() + held.out() + held.err()).startsWith("2U1 has failed once");
      assertThat(history("--unit", "U1", "--disposition", "repair").status()).isEqualTo(2);
      assertThat(history("--unit", "U1", "--disposition", "repair", "--reason", "Reflashed").out())
          .contains("REJECT", "Reflashed");
      assertThat(accept.apply("A", "(21)u1(10)L7").out()).startsWith("ACCEPT U1");
    }

    Path backup = folder.resolve("backup.db");
    assertThat(history("--backup", backup).out()).startsWith("2 attempts");
    assertThat(history("--backup", backup).err()).contains("exists already");
    assertThat(Cli.run("history", "--db", backup, "--station", "line-1", "--slot", "B").out())
        .startsWith("1 attempts");
  }

  @Test
  void aReferenceCheckOpensOnlyThePortThatItWasMadeOn() throws IOException {
    Path plan =
        Files.writeString(
            folder.resolve("plan.yaml"),
            "steps: {cases: replies/module-type}\nreference-units: {good: GOLD, every: 8 h}");
    Path rig = folder.resolve("rig.yaml");
    Path line = folder.resolve("line.yaml");
    Function<String, Cli> filed =
        unit -> Cli.run("accept", "--station-file", line, "--unit", unit, "--db", db());
    String station = "model: lcd2041\nplan: plan.yaml\nslots: {1: {%s: '%s'}}";
    try (PtyModule one = module();
        PtyModule two = module()) {
      assertThat(accept(one.path(), plan, "GOLD").status()).isZero();
      assertThat(accept(two.path(), plan, "U1").err()).contains("is closed");
      Files.writeString(line, station.formatted("port", two.path()));
      assertThat(filed.apply("U1").err()).contains("is closed");
      assertThat(filed.apply("GOLD").status()).isZero();
      assertThat(accept(one.path(), plan, "U1").status()).isZero();
      assertThat(accept(two.path(), plan, "U2").status()).isZero();

      Files.writeString(line, station.formatted("rig", rig));
      Files.writeString(rig, "link: {serial: '%s'}".formatted(one.path()));
      assertThat(filed.apply("GOLD").status()).isZero();
      Files.writeString(rig, "link: {serial: '%s'}".formatted(two.path()));
      assertThat(filed.apply("U3").err()).contains("is closed");
    }
  }

  @Test
  void aBackupOrADeliveryUnderAnotherHomeIsRefused() throws Exception {
    Path backup = folder.resolve("backup.db");
    Path home = folder.resolve("another-home");
    for (String flag : List.of("--backup=" + backup, "--deliver")) {
      ProcessBuilder command = Cli.process("history", flag).redirectErrorStream(true);
      command.environment().put("ORRERY_HOME", home.toString());
      Process process = command.start();
      assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
          .contains(home.resolve("history.db") + ": there is no such file.", "ORRERY_HOME");
      assertThat(process.waitFor()).isEqualTo(2);
    }
    assertThat(backup).doesNotExist();
  }

  @Test
  void aVerdictThatTheReceiverRefusesChangesNoStatusAndIsDeliveredLater() throws IOException {
    List<String> bodies = new CopyOnWriteArrayList<>();
    AtomicInteger status = new AtomicInteger(503);
    HttpServer receiver =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    receiver.createContext(
        "/",
        exchange -> {
          try (exchange) {
            bodies.add(
                new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8));
            exchange.sendResponseHeaders(status.get(), -1);
          }
        });
    receiver.start();
    try {
      Path file =
          Files.writeString(
              folder.resolve("line.yaml"),
              "model: lcd2041\nslots: {A: {emulated: sound}}\non-verdict: {url: 'http://127.0.0.1:%s/'}"
                  .formatted(receiver.getAddress().getPort()));
      Cli accepted = Cli.run("accept", "--station-file", file, "--unit", "U1", "--db", db());
      assertThat(accepted.status()).isZero();
      assertThat(accepted.err()).contains("waiting for the receiver: 1");
      assertThat(history("--deliver").status()).isEqualTo(3);

      status.set(200);
      assertThat(history("--deliver").status()).isZero();
      assertThat(bodies).last().asString().contains("\"unit\":\"U1\",\"verdict\":\"ACCEPT\"");
    } finally {
      receiver.stop(0);
    }
  }

  private Cli history(Object... flags) {
    return Cli.run(Stream.concat(Stream.of("history", "--db", db()), Stream.of(flags)).toArray());
  }

  @Test
  void badInputIsStatusTwoAndNothingIsSent() throws IOException {
    OutsidePrograms.linux();
    List<EmulatorEvent> heard = Collections.synchronizedList(new ArrayList<>());
    Path file = Files.writeString(folder.resolve("plan.yaml"), "steps: []");
    try (PtyModule module =
        PtyModule.serve(Emulator.builder(LCD2041).listener(heard::add).build())) {
      List<Cli> refused = new ArrayList<>();
      refused.add(accept(module.path(), "cabel", "U1"));
      refused.add(accept(module.path(), file, "U1"));
      refused.add(accept(module.path(), "cable", " "));
      refused.add(accept(module.path(), "cable", "U1\nACCEPT U2"));
      refused.add(accept(module.path(), "cable", "U1", "--out", file.resolve("run")));
      Files.writeString(db(), "This is not a database.");
      refused.add(accept(module.path(), "cable", "U1"));
      refused.add(Cli.run("accept", "--model", "lcd2041", "--plan", "cable", "--unit", "U1"));
      refused.add(Cli.run("history", "--db", folder.resolve("misspelt.db")));

      assertThat(refused)
          .allSatisfy(each -> assertThat(each.status()).as(each.err()).isEqualTo(2))
          .allMatch(each -> each.out().isEmpty() && each.err().lines().count() == 1);
      module.settle(Duration.ofSeconds(5));
      assertThat(heard).isEmpty();
    }
  }
}
