package orrery.suites.fidelity.audit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import orrery.reports.summary.ReportWording;

/** An audit as text: a block for each fault, then the totals and the gaps. */
public final class AuditReport {
  private AuditReport() {}

  /** One fault. */
  public static String of(AuditedFault audited) {
    String all =
        audited.allSenses().isNoticed() || audited.excuse().isEmpty()
            ? say(audited.allSenses())
            : "cannot be told from outside: " + audited.excuse();
    String cable =
        audited.reachesCable() ? say(audited.repliesAlone()) : "changes no byte on the cable";
    return "%s %s (%s)\n  all senses     %s\n  replies alone  %s"
        .formatted(
            audited.model(), audited.fault().name(), audited.fault().description(), all, cable);
  }

  public static String summary(List<AuditedFault> audit) {
    List<String> lines = new ArrayList<>();
    long excused =
        audit.stream().filter(a -> !a.allSenses().isNoticed() && !a.excuse().isEmpty()).count();
    List<Detection> onCable =
        audit.stream().filter(AuditedFault::reachesCable).map(AuditedFault::repliesAlone).toList();
    lines.add(
        ReportWording.count(audit.size(), "fault")
            + ", all of Orrery's own making; real units may have others");
    lines.add(
        "  all senses     "
            + totals(audit.stream().map(AuditedFault::allSenses).toList(), "", excused));
    lines.add("  replies alone  " + totals(onCable, " that can change a byte on the cable", 0));
    List<AuditedFault> gaps = audit.stream().filter(AuditedFault::isGap).toList();
    lines.add(gaps.isEmpty() ? "No gaps." : ReportWording.count(gaps.size(), "gap") + ":");
    gaps.forEach(
        gap ->
            lines.add(
                "  "
                    + gap.model()
                    + " "
                    + gap.fault().name()
                    + (gap.allSenses().isNoticed()
                        ? " is missed with replies alone"
                        : " is missed")));
    return String.join("\n", lines);
  }

  private static String totals(List<Detection> all, String which, long excused) {
    Map<Detection.Way, Long> count =
        all.stream().collect(Collectors.groupingBy(Detection::way, Collectors.counting()));
    return "%s of %s%s fail the unit; %s leave no verdict; %s pass, and show only in a diff; %s are missed%s"
        .formatted(
            count.getOrDefault(Detection.Way.FAILED, 0L),
            all.size(),
            which,
            count.getOrDefault(Detection.Way.NO_VERDICT, 0L),
            count.getOrDefault(Detection.Way.RECORDED, 0L),
            count.getOrDefault(Detection.Way.MISSED, 0L) - excused,
            excused == 0 ? "" : "; " + excused + " cannot be told from outside");
  }

  private static String say(Detection caught) {
    String cases = String.join(", ", caught.cases());
    return switch (caught.way()) {
      case FAILED -> "fails " + cases;
      case NO_VERDICT -> "leaves no verdict: " + cases;
      case RECORDED -> "passes; only a diff shows it, in " + cases;
      case MISSED -> "MISSED";
    };
  }
}
