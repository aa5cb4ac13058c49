package orrery.suites.script;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Decoder;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.Token;
import orrery.fixtures.protocol.Uart;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.bench.Need;

/** What is known of a case while its lines are being read. */
final class CaseDraft {
  final Profile profile;
  final String script;
  final List<String> clauses = new ArrayList<>();
  final Set<Need> needs = new LinkedHashSet<>();
  final Set<String> keptReplies = new HashSet<>();
  final Map<String, DotArea> keptAreas = new HashMap<>();

  private final Decoder decoder;
  private final List<Bytes> sent = new ArrayList<>();
  private final List<Bytes> garbled = new ArrayList<>();
  private long size;
  private Duration waits = Duration.ZERO;
  private int hostBaud;
  private int unitBaud;

  CaseDraft(Profile profile, String script) {
    this.profile = profile;
    this.script = script;
    this.decoder = new Decoder(profile.commands());
    this.hostBaud = profile.baud();
    this.unitBaud = profile.baud();
  }

  /** Notes bytes that the case sends, and gives the commands among them. */
  List<Command> sends(Bytes bytes) {
    size += bytes.size();
    if (size > BytePattern.MOST_BYTES) {
      throw new BadInput("The case sends more than the limit of 4 MiB.");
    }
    sent.add(bytes);
    boolean understood = Uart.agree(hostBaud, unitBaud);
    if (!understood) {
      garbled.add(Uart.resample(bytes, hostBaud, unitBaud));
    }
    List<Command> commands = new ArrayList<>();
    for (Token token : decoder.accept(bytes)) {
      if (token instanceof Token.Call call) {
        commands.add(call.command());
        List<Integer> speeds = HazardAnalysis.speedsAfter(call, profile);
        unitBaud = understood && !speeds.isEmpty() ? speeds.get(0) : unitBaud;
      }
    }
    return commands;
  }

  void hostBaud(int baud) {
    needs.add(Need.Plain.SERIAL);
    hostBaud = baud;
  }

  void waits(Duration duration) {
    waits = waits.plus(duration);
  }

  /** A power cycle ends any half command, so what follows it must be decoded afresh. */
  void restart() {
    while (!decoder.isIdle()) {
      sent.add(Bytes.of(0));
      decoder.accept(0);
    }
  }

  ScriptCase finish(String id, List<ScriptStep> steps) {
    Bytes misheard = Bytes.join(garbled);
    if (HazardAnalysis.of(misheard, profile).hazard() != Hazard.VOLATILE) {
      restart();
      sent.add(misheard);
    }
    if (!waits.isZero()) {
      needs.add(new Need.Patience(waits));
    }
    return new ScriptCase(
        id,
        List.copyOf(clauses),
        Collections.unmodifiableSet(needs),
        Bytes.join(sent),
        script,
        steps);
  }
}
