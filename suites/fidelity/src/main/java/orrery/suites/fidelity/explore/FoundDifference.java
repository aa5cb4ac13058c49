package orrery.suites.fidelity.explore;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Steps after which two units differ, and the lines that expect what the reference did.
 *
 * @param subject what the explored unit did, in words
 */
public record FoundDifference(List<String> steps, List<String> expectations, String subject) {

  /** The commands and other moves in it, as a name. */
  public String name() {
    String name =
        steps.stream().map(RandomSequences::moveOf).distinct().collect(Collectors.joining("-"));
    return name.isEmpty() ? "at-the-start" : name.replace(' ', '-');
  }

  /** A script that passes on the reference and fails on the explored unit. */
  public String script(String model, String explored, String reference) {
    List<String> lines = new ArrayList<>();
    lines.add(
        "# Found by orrery explore. It expects what "
            + oneLine(reference)
            + " did, not what a manual says.");
    lines.add("# On " + oneLine(explored) + ": " + oneLine(subject));
    lines.add("case " + name());
    lines.add("  models " + model);
    Stream.concat(steps.stream(), expectations.stream()).forEach(line -> lines.add("  " + line));
    return String.join("\n", lines) + "\n";
  }

  private static String oneLine(String text) {
    return text.replaceAll("\\R", " ");
  }
}
