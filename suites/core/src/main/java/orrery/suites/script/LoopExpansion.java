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
import java.util.stream.Stream;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.InputProblems;
import orrery.suites.script.ScriptLimits.Measure;

/** Unrolls {@code repeat} and {@code for}, and fills in their variables. */
final class LoopExpansion {
  private static final int DEEPEST = 16;
  private static final Pattern RANGE = Pattern.compile("(-?\\w+)\\.\\.(-?\\w+)");

  private final List<ScriptLine> source;
  private final InputProblems problems;
  private final ScriptLimits limits;
  private final Map<Integer, Integer> ends = new HashMap<>();
  private final List<ScriptLine> unrolled = new ArrayList<>();
  private int refused;

  private LoopExpansion(List<ScriptLine> source, InputProblems problems, ScriptLimits limits) {
    this.source = source;
    this.problems = problems;
    this.limits = limits;
  }

  /** The lines with every loop unrolled. */
  static List<ScriptLine> unroll(
      List<ScriptLine> source, Variables variables, InputProblems problems, ScriptLimits limits) {
    LoopExpansion loops = new LoopExpansion(source, problems, limits);
    if (loops.pairBlocks()) {
      loops.unroll(0, source.size(), variables);
    }
    return loops.unrolled;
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

  private void unroll(int from, int to, Variables variables) {
    if (from == to) {
      // A turn that unrolls to nothing still takes time.
      limits.spend(Measure.LINES, 1);
    }
    int at = from;
    while (at < to && !problems.isFull()) {
      ScriptLine line = source.get(at);
      boolean loop = isLoop(line.keyword());
      int last = loop ? ends.getOrDefault(at, at) : at;
      try {
        ScriptLine filled = fill(line, variables);
        if (!loop) {
          unrolled.add(filled);
        } else if (last > at) {
          loop(new LineWords(filled.text()), at + 1, last, variables);
        }
      } catch (BadInput e) {
        refused++;
        problems.add(line.place(), String.valueOf(e.getMessage()));
      }
      at = last + 1;
    }
  }

  private ScriptLine fill(ScriptLine line, Variables variables) {
    limits.at(line);
    limits.spend(Measure.LINES, 1);
    limits.spend(Measure.CHARACTERS, line.text().length());
    return variables.fill(line, limits);
  }

  private void loop(LineWords words, int from, int to, Variables variables) {
    if (words.take("repeat")) {
      int times = words.integer("a count of repeats", 1, Integer.MAX_VALUE);
      words.end();
      limits.require(Measure.LINES, times);
      turn(from, to, Stream.generate(() -> variables).limit(times));
      return;
    }
    words.take("for");
    List<String> names = new ArrayList<>();
    do {
      names.add(words.next("a variable's name"));
    } while (words.hasNext() && !words.peek().equals("in"));
    if (words.take("in")) {
      requireForm(names.size() == 1);
      boolean computed = source.get(from - 1).text().contains("{");
      List<String> listed = computed && !words.hasNext() ? List.of() : words.rest("a value");
      // Every range is checked first, but its values are made only as their turns come.
      List<Stream<String>> values = listed.stream().map(word -> values(word, computed)).toList();
      turn(
          from,
          to,
          values.stream().flatMap(each -> each).map(one -> variables.with(names, List.of(one))));
      return;
    }
    List<List<String>> rows = new ArrayList<>();
    int body = from;
    for (; body < to && source.get(body).isRow(); body++) {
      String row = fill(source.get(body), variables).text().substring(1);
      rows.add(new LineWords(ScriptLine.withoutComment(row)).rest("a value"));
    }
    requireForm(!rows.isEmpty() && rows.stream().allMatch(row -> row.size() == names.size()));
    turn(body, to, rows.stream().map(row -> variables.with(names, row)));
  }

  private static void requireForm(boolean holds) {
    if (!holds) {
      throw new BadInput(
          "Write \"for NAME in VALUE...\", or follow the names with \"| VALUE...\" rows that have"
              + " one value for each.");
    }
  }

  /** Stops at a turn in which a line is refused: the script is lost, and such work is uncounted. */
  private void turn(int from, int to, Stream<Variables> turns) {
    int before = refused;
    turns
        .takeWhile(each -> refused == before && !problems.isFull())
        .forEach(each -> unroll(from, to, each));
  }

  /** A range whose ends are computed, like 2..{rows}, may come out empty. */
  private Stream<String> values(String word, boolean computed) {
    Matcher range = RANGE.matcher(word);
    if (!range.matches()) {
      return Stream.of(word);
    }
    int first = Variables.signed(range.group(1));
    int last = Variables.signed(range.group(2));
    if (last < first && !computed) {
      throw new BadInput("The range " + word + " runs backwards. Write the smaller number first.");
    }
    limits.require(Measure.LINES, last - first + 1L);
    return IntStream.rangeClosed(first, last).mapToObj(String::valueOf);
  }
}
