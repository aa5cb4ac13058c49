package orrery.reports.summary;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import orrery.fixtures.fault.Suspect;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.reports.record.Traffic;
import orrery.reports.record.Verdict;

/**
 * Groups odd cases, such as those that failed, by what they use and the usual cases do not. A
 * factor is a command, a control character, a key, or the memory that a power cycle puts to the
 * test.
 */
public final class CommonFactors {
  private static final Pattern QUOTED = Pattern.compile("\".*?\"(?=, |$)");
  private static final Pattern COMMAND =
      Pattern.compile("(?:^|, )(?!unknown opcode|upload byte)([a-z][\\w-]+)");
  private static final Pattern CONTROL = Pattern.compile("(?:^|, )0x(0[8ACD])");
  private static final Pattern KEY = Pattern.compile("key (\\S) .*");
  private static final Set<String> PROBES = Set.of("read-type", "read-version");
  private static final int MOST_NAMED = 3;
  private static final double NEARLY = 0.65;

  // A factor that more usual cases than this use for each odd one is evidently not the trouble.
  private static final int MOST_EXCEPTIONS = 2;

  // A case is most likely about the command that it is named after.
  private static final double NAMESAKE = 0.5;

  private final List<Uses> odd;
  private final List<Uses> usual;

  /**
   * Odd cases that have something in common.
   *
   * @param factors what all of them use; several if the cases cannot tell which matters
   * @param exceptions how many usual cases use it too, and watched the same senses
   */
  public record Group(List<String> factors, List<CaseResult> cases, int exceptions) {
    /** The factors as the subject of a sentence. */
    public String subject() {
      return factors.stream()
          .map(name -> name.equals(Suspect.MEMORY) ? "what the unit holds after power-off" : name)
          .collect(Collectors.joining(" or "));
    }
  }

  private record Ranked(Group group, double score) {}

  private record Uses(CaseResult result, Set<String> factors) {}

  private CommonFactors(List<CaseResult> odd, List<CaseResult> usual) {
    this.odd = new ArrayList<>(odd.stream().map(each -> new Uses(each, of(each))).toList());
    this.usual = usual.stream().map(each -> new Uses(each, of(each))).toList();
  }

  /** The groups, the likeliest first. An odd case is in one group at most. */
  public static List<Group> group(List<CaseResult> odd, List<CaseResult> usual) {
    CommonFactors factors = new CommonFactors(odd, usual);
    List<Group> groups = new ArrayList<>();
    for (Optional<Group> next = factors.best(); next.isPresent(); next = factors.best()) {
      groups.add(next.get());
      String factor = next.get().factors().get(0);
      factors.odd.removeIf(each -> each.factors().contains(factor));
    }
    return groups;
  }

  /** What a case's own steps use. */
  public static Set<String> of(CaseResult result) {
    Set<String> factors = new LinkedHashSet<>();
    for (Traffic traffic : result.ownTraffic()) {
      if (traffic.kind() == Traffic.Kind.SENT) {
        String words = QUOTED.matcher(traffic.meaning()).replaceAll("\"");
        COMMAND.matcher(words).results().forEach(found -> factors.add(found.group(1)));
        CONTROL
            .matcher(words)
            .results()
            .forEach(
                found ->
                    factors.add(Suspect.controlCharacter(Integer.parseInt(found.group(1), 16))));
      } else if (traffic.kind() == Traffic.Kind.EVENT) {
        Matcher key = KEY.matcher(traffic.meaning());
        if (key.matches()) {
          factors.add(Suspect.key(key.group(1).charAt(0)));
        } else if (traffic.meaning().equals("power off")) {
          factors.add(Suspect.MEMORY);
        }
      }
    }
    // These two are mostly sent to learn that the unit is there, not to test them.
    if (!PROBES.containsAll(factors)) {
      factors.removeIf(factor -> PROBES.contains(factor) && !result.id().contains(factor));
    }
    return factors;
  }

  private Optional<Group> best() {
    List<Ranked> ranked =
        odd.stream()
            .flatMap(each -> each.factors().stream())
            .distinct()
            .map(this::rank)
            .filter(
                each -> each.group().exceptions() <= MOST_EXCEPTIONS * each.group().cases().size())
            .sorted(Comparator.comparingDouble(Ranked::score).reversed())
            .toList();
    for (Ranked candidate : ranked) {
      Group best = candidate.group();
      List<Group> alike =
          ranked.stream()
              .filter(each -> each.score() >= NEARLY * candidate.score())
              .map(Ranked::group)
              .filter(each -> each.cases().equals(best.cases()))
              .toList();
      // To name a few of many equal suspects would mislead.
      if (alike.size() <= MOST_NAMED) {
        return Optional.of(
            new Group(
                alike.stream().flatMap(each -> each.factors().stream()).toList(),
                best.cases(),
                alike.stream().mapToInt(Group::exceptions).max().orElseThrow()));
      }
    }
    return Optional.empty();
  }

  /** Ochiai's coefficient, as fault localisation uses it, without its constant term. */
  private Ranked rank(String factor) {
    List<CaseResult> using = using(odd, factor);
    Set<Sense> senses =
        using.stream().flatMap(each -> telling(each).stream()).collect(Collectors.toSet());
    // That a command is framed rightly says nothing of what it draws.
    int exceptions =
        (int)
            using(usual, factor).stream()
                .filter(
                    each ->
                        !each.suite().equals("framing")
                            || using.stream().anyMatch(one -> one.suite().equals("framing")))
                .filter(each -> telling(each).stream().anyMatch(senses::contains))
                .count();
    double named =
        using.stream().filter(each -> each.id().contains(factor)).count() / (double) using.size();
    return new Ranked(
        new Group(List.of(factor), using, exceptions),
        using.size() / Math.sqrt(using.size() + exceptions) * (1 + NAMESAKE * named));
  }

  private static List<CaseResult> using(List<Uses> cases, String factor) {
    return cases.stream()
        .filter(each -> each.factors().contains(factor))
        .map(Uses::result)
        .toList();
  }

  /** The senses by which a case failed, or else all by which it was observed. */
  private static Set<Sense> telling(CaseResult result) {
    return result.checks().stream()
        .filter(
            check ->
                result.verdict() == Verdict.FAIL
                    ? check.verdict() == Verdict.FAIL
                    : check.wasObserved())
        .map(Check::sense)
        .collect(Collectors.toSet());
  }
}
