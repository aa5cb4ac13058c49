package orrery.suites.restore;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.model.Speed;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Hazard;
import orrery.suites.bench.Case;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.bench.Need;
import orrery.suites.run.CaseCatalog;
import orrery.suites.session.Benches;

/** One stranger, its port, and what is run on it, all from a seed. */
final class StrangerDraw {
  private static final List<Integer> CLASSIC =
      List.of(1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200);
  private static final Map<String, List<Case>> STORING = new HashMap<>();

  final Profile model;
  final boolean later;
  final StrangerUnit unit;
  final StrangerPort.Adapter adapter;
  final StrangerPort port;
  final OptionalInt statedLock;
  final int ownersBaud;
  final List<Case> cases = new ArrayList<>();
  final String script;
  final String oddity;

  private final Random random;

  StrangerDraw(long seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
    model = Profiles.load(pick(List.of("lcd2041", "lcd2041", "lcd4041", "glk12232")));
    later = !model.id().equals("lcd2041") && random.nextInt(3) == 0;
    unit = new StrangerUnit(model, later);
    adapter = pick(List.of(StrangerPort.Adapter.values()));
    port = new StrangerPort(unit, adapter);
    port.dropsBadFrames = random.nextBoolean();
    unit.secondPrefixCounts = random.nextBoolean();
    unit.ignoresUnlistedCodes = random.nextBoolean();
    if (random.nextInt(3) > 0) {
      unit.mark = random.ints(unit.mark.length, 0, 256).toArray();
    }
    ownersBaud =
        random.nextBoolean()
            ? 19_200
            : pick(unit.speeds.values().stream().filter(CLASSIC::contains).sorted().toList());
    boolean stated = unit.hasLock() && !later && random.nextInt(3) == 0;
    int lock =
        unit.hasLock() && random.nextInt(3) == 0 ? pick(List.of(0x08, 0x10, 0x18, 0x80, 0x50)) : 0;
    statedLock = stated ? OptionalInt.of(lock) : OptionalInt.empty();
    // Where set-lock is stored too, a level that nobody states and no reply shows cannot be kept.
    unit.keepsUnsavedLock = (stated || lock == 0) && random.nextBoolean();
    unit.owned(ownersBaud, lock);
    oddity = later || random.nextInt(3) > 0 ? "none" : spoilTable();
    script = IntStream.range(0, 2).mapToObj(this::userCase).collect(Collectors.joining());
    cases.addAll(Benches.cases(model, script));
    List<Case> storing =
        STORING.computeIfAbsent(
            model.id(),
            id ->
                CaseCatalog.of(model).stream()
                    .filter(
                        each -> HazardAnalysis.of(each.sends(), model).hazard() != Hazard.VOLATILE)
                    .filter(
                        each ->
                            !each.needs().contains(Need.Plain.I2C)
                                && !each.needs().contains(Need.Plain.POWER))
                    .toList());
    IntStream.range(0, 5).forEach(i -> cases.add(pick(storing)));
    Collections.shuffle(cases, random);
  }

  private String spoilTable() {
    List<Integer> codes = unit.speeds.keySet().stream().sorted().toList();
    int one = pick(codes);
    int other = pick(codes);
    switch (random.nextInt(4)) {
      case 0 -> unit.speeds.put(one, unit.speeds.put(other, unit.speeds.get(one)));
      case 1 -> unit.speeds.put(one, pick(CLASSIC));
      case 2 -> unit.speeds.put(one, (int) (1000 * Math.pow(150, random.nextDouble())));
      default ->
          IntStream.range(0, 256).forEach(code -> unit.speeds.put(code, 1_000_000 / (code + 1)));
    }
    return codes.stream()
        .map(code -> "%02X=%s".formatted(code, unit.speeds.get(code)))
        .toList()
        .toString();
  }

  private String userCase(int number) {
    StringBuilder steps = new StringBuilder("case user-" + number + "\n");
    for (int i = 1 + random.nextInt(5); i > 0; i--) {
      steps.append(userStep()).append('\n');
    }
    return steps + "record reply\n";
  }

  private String userStep() {
    Speed speed = pick(model.speeds());
    boolean locks = model.commands().has("set-lock");
    return switch (random.nextInt(locks ? 13 : 8)) {
      case 0, 1 -> "send set-baud %s\nhost-baud %s".formatted(speed.code(), speed.baud());
      case 2 -> "send set-baud " + speed.code();
      case 3 -> "host-baud " + pick(CLASSIC);
      case 4 -> "send \"" + pick(List.of("HELLO", "J", "ok", "0123456789", "@4@4")) + "\"";
      case 5 ->
          "send hex " + pick(List.of("FE", "FE 58", "FE 47 01", "FE FE", "FE 39", "FE 50 FE"));
      case 6 -> "send hex " + Bytes.of(random.ints(1 + random.nextInt(4), 0, 256).toArray());
      case 7 -> "send read-type";
      case 8 -> "send set-lock " + pick(List.of(0, 0x08, 0x40, 0x48, 0x90));
      case 9 -> "send save-lock " + pick(List.of(0, 0x40, 0x88));
      case 10 -> "send route-replies " + random.nextInt(2);
      case 11 -> "send write-customer-data hex " + Bytes.of(random.ints(16, 0, 256).toArray());
      default ->
          "send set-baud-divisor %s %s".formatted(12 + random.nextInt(200), random.nextInt(2));
    };
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  @Override
  public String toString() {
    return "%s%s at %s, lock %02X (stated %s), table %s, %s port, %s\n%s"
        .formatted(
            later ? "later " : "",
            model,
            ownersBaud,
            unit.savedLock,
            statedLock.isPresent(),
            oddity,
            adapter,
            cases.stream().map(Case::id).toList(),
            script);
  }
}
