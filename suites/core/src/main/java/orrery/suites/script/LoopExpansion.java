package orrery.suites.script;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.InputProblems;
import orrery.fixtures.input.Quantities;

/** Unrolls {@code repeat} and {@code for}, and fills in their variables. */
final class LoopExpansion {
  private static final int DEEPEST = 16;
  private static final int MOST_LINES = 1_000_000;
  private static final long MOST_CHARACTERS = 64L << 20;
  private static final Pattern RANGE = Pattern.compile("(\\w+)\\.\\.(\\w+)");

  private final List<ScriptLine> source;
  private final InputProblems problems;
  private final Map<Integer, Integer> ends = new HashMap<>();
  private final List<ScriptLine> unrolled = new ArrayList<>();
  private long steps;
  private long characters;

  private LoopExpansion(List<ScriptLine> source, InputProblems problems) {
    this.source = source;
    this.problems = problems;
  }

  /** The lines with every loop unrolled; none if they are beyond the limits. */
  static List<ScriptLine> unroll(
      List<ScriptLine> source, Variables variables, InputProblems problems) {
    LoopExpansion loops = new LoopExpansion(source, problems);
    if (loops.pairBlocks()) {
      loops.unroll(0, source.size(), variables);
    }
    return loops.isSpent() ? List.of() : loops.unrolled;
  }

  private boolean pairBlocks() {
    Deque<Integer> open = new ArrayDeque<>();
    for (int i = 0; i < source.size(); i++) {
      String keyword = source.get(i).keyword();
      if (isLoop(keyword) || keyword.equals("question")) {
        open.push(i);
      } else if (keyword.equals("end") && !open.isEmpty()) {
        ends.put(open.pop(), i);
      }
      if (open.size() > DEEPEST) {
        problems.add(
            source.get(i).place(), "Blocks nest deeper than the limit of " + DEEPEST + ".");
        return false;
      }
    }
    open.forEach(i -> problems.add(source.get(i).place(), "This block has no \"end\"."));
    return true;
  }

  private static boolean isLoop(String keyword) {
    return keyword.equals("repeat") || keyword.equals("for");
  }

  private boolean isSpent() {
    return steps > MOST_LINES || characters > MOST_CHARACTERS;
  }

  private void unroll(int from, int to, Variables variables) {
    int at = from;
    while (at < to && !isSpent()) {
      ScriptLine line = source.get(at);
      boolean loop = isLoop(line.keyword());
      int last = loop ? ends.getOrDefault(at, at) : at;
      try {
        ScriptLine filled = variables.fill(line);
        if (!loop) {
          unrolled.add(filled);
        } else if (last > at) {
          loop(new LineWords(filled.text()), at + 1, last, variables);
        }
        spend(filled);
      } catch (BadInput e) {
        problems.add(line.place(), String.valueOf(e.getMessage()));
      }
      at = last + 1;
    }
  }

  private void spend(ScriptLine line) {
    boolean wasSpent = isSpent();
    steps++;
    characters += line.text().length();
    if (isSpent() && !wasSpent) {
      problems.add(
          line.place(), "The script unrolls beyond the limit of 1,000,000 lines or 64 MiB.");
    }
  }

  private void loop(LineWords words, int from, int to, Variables variables) {
    ScriptLine head = source.get(from - 1);
    if (words.take("repeat")) {
      int times = words.integer("a count of repeats", 1, MOST_LINES);
      words.end();
      for (int i = 0; i < times && !isSpent(); i++) {
        spend(head);
        unroll(from, to, variables);
      }
      return;
    }
    words.take("for");
    List<String> names = new ArrayList<>();
    do {
      names.add(words.next("a variable's name"));
    } while (words.hasNext() && !words.peek().equals("in"));
    List<List<String>> rows = new ArrayList<>();
    int body = from;
    if (words.take("in")) {
      words.rest("a value").forEach(word -> values(word).forEach(one -> rows.add(List.of(one))));
    } else {
      for (; body < to && source.get(body).isRow(); body++) {
        String row =
            ScriptLine.withoutComment(variables.fill(source.get(body)).text().substring(1));
        rows.add(new LineWords(row).rest("a value"));
      }
    }
    if (rows.isEmpty() || rows.stream().anyMatch(row -> row.size() != names.size())) {
      throw new BadInput(
          "Write \"for NAME in VALUE...\", or follow the names with \"| VALUE...\" rows that have"
              + " one value for each.");
    }
    for (int i = 0; i < rows.size() && !isSpent(); i++) {
      spend(head);
      unroll(body, to, variables.with(names, rows.get(i)));
    }
  }

  private static List<String> values(String word) {
    Matcher range = RANGE.matcher(word);
    if (!range.matches()) {
      return List.of(word);
    }
    int first = Quantities.integer(range.group(1), 0, MOST_LINES);
    int last = Quantities.integer(range.group(2), first, MOST_LINES);
    return IntStream.rangeClosed(first, last).mapToObj(String::valueOf).toList();
  }
}
