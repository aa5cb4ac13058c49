package orrery.suites.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import orrery.fixtures.emulator.Fault;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.model.Speed;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.Uart;
import orrery.reports.record.Traffic;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.Rig;
import orrery.suites.bench.SafeBytes;
import orrery.suites.measure.WatchedPort.Write;

/** Holds the rule that lost or garbled bytes never add up to a stored command. */
class PayloadSafetyTest {
  private static final int SLOWEST = 977;
  private static final int FASTEST = 153_846;

  static List<Profile> models() {
    return Profiles.all();
  }

  static List<Profile> modelsWithSpeedCodes() {
    return models().stream().filter(profile -> profile.commands().has("set-baud")).toList();
  }

  @ParameterizedTest
  @MethodSource("models")
  void fillerAndALoneProbeAreHarmlessAtEverySpeed(Profile profile) {
    for (double heardAt = SLOWEST; heardAt <= FASTEST; heardAt *= 1.005) {
      for (int sentAt : List.of(SLOWEST, 19_200, FASTEST)) {
        for (Bytes bytes :
            List.of(SafeBytes.PROBE, SafeBytes.filler(1), SafeBytes.filler(40), Bytes.of(0))) {
          assertThat(harmfulOpcodes(Uart.resample(bytes, sentAt, (int) heardAt), profile))
              .isEmpty();
        }
      }
    }
  }

  @Test
  void probesWithNoRestBetweenThemAreNot() {
    Bytes heard = Uart.resample(SafeBytes.PROBE.repeat(8), 28_800, 22_000);

    assertThat(harmfulOpcodes(heard, Profiles.load("lcd2041"))).isNotEmpty();
  }

  /** With no harmful opcode among the bytes, no subsequence of them can be a harmful command. */
  @ParameterizedTest
  @MethodSource("models")
  void whatMayBeLostHoldsNoHarmfulOpcode(Profile profile) {
    for (int seed = 0; seed < 4; seed++) {
      HiddenUnit unit = new HiddenUnit(profile, seed);
      String lossy = "i2c-timing/(.*-gap|nak-position|full-buffer|reply-limit|no-flow-control)";
      Rig bus = unit.bench().i2c(EmulatedRig.Mode.BIT_BANGED);
      for (Bytes sent :
          List.of(
              sentBy("overrun/.*", unit.bench().serial(), profile), sentBy(lossy, bus, profile))) {
        assertThat(sent.size()).isGreaterThan(500);
        assertThat(harmfulOpcodes(sent, profile)).as("seed %s", seed).isEmpty();
      }
    }
  }

  /** All that the cases send, but for flow control's marks, which go only to an idle unit. */
  private static Bytes sentBy(String ids, Rig rig, Profile profile) {
    String sent =
        Results.of(rig, profile, ids).cases().stream()
            .flatMap(each -> each.ownTraffic().stream())
            .filter(traffic -> traffic.kind() == Traffic.Kind.SENT)
            .map(Traffic::bytes)
            .collect(Collectors.joining(" "));
    return Bytes.hex(sent.replaceAll("FE 37 FE 3A .. ..", ""));
  }

  /**
   * One code leads to a random speed. Whatever is then sent at the wrong speed is judged at any.
   */
  @ParameterizedTest
  @MethodSource("modelsWithSpeedCodes")
  void whatIsSentAtAWrongSpeedIsHarmlessAtAnySpeed(Profile profile) {
    Random random = new Random(5);
    Set<Bytes> bursts = new HashSet<>();
    for (Speed speed : profile.speeds()) {
      int landsOn = (int) (SLOWEST * Math.pow((double) FASTEST / SLOWEST, random.nextDouble()));
      bursts.addAll(sentAtAWrongSpeed(profile, speed, landsOn, "baud/" + speed.baud()));
    }
    Speed any = profile.speeds().get(0);
    bursts.addAll(sentAtAWrongSpeed(profile, any, any.baud(), "baud/.*|framing/set-baud.*"));

    assertThat(bursts).contains(SafeBytes.PROBE);
    for (Bytes burst : bursts) {
      for (double heardAt = SLOWEST; heardAt <= FASTEST; heardAt *= 1 + random.nextDouble() / 50) {
        Bytes heard = Uart.resample(burst, 19_200, (int) heardAt);
        assertThat(harmfulOpcodes(heard, profile)).as("%s heard at %s", burst, heardAt).isEmpty();
      }
    }
  }

  /** The runs of bytes, between rests, that a case sends while the unit is at another speed. */
  private static List<Bytes> sentAtAWrongSpeed(
      Profile profile, Speed wrong, int landsOn, String ids) {
    Fault fault =
        new Fault("wrong-speed", "A code gives another speed") {
          @Override
          public int speed(int code, int baud) {
            return code == wrong.code() ? landsOn : baud;
          }
        };
    EmulatedRig bench = EmulatedRig.of(profile).faults(List.of(fault));
    WatchedPort port = new WatchedPort(bench.serial(), baud -> true);
    List<Write> writes = new ArrayList<>();
    Consumer<Write> keepGarbled =
        write -> {
          int unit = bench.emulator().baud();
          if (unit == 0
              || !Uart.resample(write.bytes(), write.baud(), unit).equals(write.bytes())) {
            writes.add(write);
          }
        };
    port.watch(keepGarbled);
    Results.of(port.rig(), profile, ids);
    List<Bytes> bursts = new ArrayList<>();
    for (int i = 0; i < writes.size(); i++) {
      boolean rested =
          i == 0
              || writes.get(i).startedAt() - writes.get(i - 1).endedAt()
                  >= SafeBytes.REST.toNanos();
      bursts.add(
          (rested ? Bytes.EMPTY : bursts.remove(bursts.size() - 1)).plus(writes.get(i).bytes()));
    }
    return bursts;
  }

  private static List<String> harmfulOpcodes(Bytes bytes, Profile profile) {
    return bytes.stream()
        .mapToObj(profile.commands()::withOpcode)
        .flatMap(Optional::stream)
        .filter(command -> command.hazard() != Hazard.VOLATILE)
        .map(Command::name)
        .toList();
  }
}
