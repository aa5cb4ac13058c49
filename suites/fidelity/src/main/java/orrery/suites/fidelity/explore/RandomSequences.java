package orrery.suites.fidelity.explore;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.Token;
import orrery.suites.bench.RandomArguments;

/**
 * Seeded sequences of script lines. Each draws on a few commands only, so that those which need
 * each other, such as a bar and its set-up, soon meet.
 */
final class RandomSequences {
  private static final List<String> WAITS =
      List.of("wait 30ms", "wait 55ms", "wait 100ms", "wait 800ms");
  private static final String LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";

  private final Profile profile;
  private final Random random;
  private final Map<String, Supplier<String>> moves = new LinkedHashMap<>();

  /**
   * Prepares the moves that both sides can take.
   *
   * @param virtual whether both sides are emulators, so that waits are free and uploads harmless
   * @param leftOut commands that must not be sent
   */
  RandomSequences(Profile profile, long seed, boolean virtual, String keys, Set<String> leftOut) {
    this.profile = profile;
    this.random = new Random(seed);
    for (Command command : profile.commands().all()) {
      if (command.hazard() == Hazard.VOLATILE && !leftOut.contains(command.name())) {
        moves.put(command.name(), () -> call(command));
      }
    }
    moves.put("custom character", () -> "send " + random.nextInt(8));
    moves.put("control character", () -> "send " + pick(List.of(8, 10, 12, 13)));
    if (!keys.isEmpty()) {
      moves.put("press", () -> "press " + keys.charAt(random.nextInt(Math.min(2, keys.length()))));
      moves.put("release", () -> "release " + keys.charAt(0));
    }
    if (virtual) {
      moves.put("long wait", () -> "wait " + pick(List.of("61s", "121s", "5min")));
    }
    if (virtual && profile.commands().has("upload-bitmap")) {
      moves.put(
          "upload-bitmap", () -> "upload bitmap " + random.nextInt(3) + " hex FF FF 03 03 BD 01");
      moves.put(
          "upload-font",
          () -> "upload font " + (2 + random.nextInt(2)) + " hex FF FF 02 04 41 41 00 09 02 F9");
    }
  }

  /** Stops using a move, so that a difference once found does not hide all others. */
  void retire(String line) {
    moves.remove(moveOf(line));
  }

  /** The name of the move that made a line: a command's name, or a word for another step. */
  static String moveOf(String line) {
    List<String> words = List.of(line.split(" "));
    if (!words.get(0).equals("send")) {
      return words.get(0).equals("upload") ? "upload-" + words.get(1) : words.get(0);
    }
    if (words.get(1).matches("\\d+")) {
      return Integer.parseInt(words.get(1)) < 8 ? "custom character" : "control character";
    }
    return words.get(1).startsWith("\"") ? "text" : words.get(1);
  }

  List<String> next() {
    List<String> names = new ArrayList<>(moves.keySet());
    Collections.shuffle(names, random);
    List<Supplier<String>> few = new ArrayList<>();
    names.stream().limit(2 + random.nextInt(5)).map(moves::get).forEach(few::add);
    // Commands that share a word mostly work on the same thing.
    if (!names.isEmpty() && random.nextBoolean()) {
      List<String> words = List.of(names.get(0).split("[- ]"));
      String word = words.get(words.size() - 1).replaceFirst("s$", "");
      names.stream().filter(name -> name.contains(word)).limit(4).map(moves::get).forEach(few::add);
    }
    if (moves.containsKey("press") && random.nextInt(3) == 0) {
      few.addAll(
          List.of(
              Objects.requireNonNull(moves.get("press")), () -> pick(WAITS), () -> pick(WAITS)));
    }
    few.add(this::text);
    return Stream.generate(() -> pick(few).get()).limit(2 + random.nextInt(11)).toList();
  }

  private String call(Command command) {
    return new Token.Call(
            command,
            command.with(RandomArguments.of(command, profile, random)).slice(2, Integer.MAX_VALUE))
        .toString()
        .transform(words -> "send " + words);
  }

  private String text() {
    int columns = profile.glass().columns();
    int length =
        random.nextInt(3) > 0
            ? 1 + random.nextInt(3)
            : pick(List.of(columns + 1, columns * profile.glass().rows() + 1));
    int first = random.nextBoolean() ? 0 : random.nextInt(LETTERS.length());
    return "send \""
        + LETTERS.repeat(length / LETTERS.length() + 2).substring(first, first + length)
        + "\"";
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
