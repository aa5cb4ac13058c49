package orrery.suites.fidelity.audit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** An audit as text: a block for each fault, then the totals and the gaps. */
public final class AuditReport {
  private AuditReport() {}

  /** One fault. */
  public static String of(AuditedFault audited) {
    String all =
        audited.allSenses().isCaught() || audited.excuse().isEmpty()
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
        audit.stream().filter(a -> !a.allSenses().isCaught() && !a.excuse().isEmpty()).count();
    List<Detection> onCable =
        audit.stream().filter(AuditedFault::reachesCable).map(AuditedFault::repliesAlone).toList();
    lines.add(audit.size() + " faults");
    lines.add(
        "  all senses     "
            + totals(audit.stream().map(AuditedFault::allSenses).toList())
            + "; "
            + excused
            + " cannot be told from outside");
    lines.add(
        "  replies alone  "
            + totals(onCable)
            + ", of the "
            + onCable.size()
            + " that can change a byte on the cable");
    List<AuditedFault> gaps = audit.stream().filter(AuditedFault::isGap).toList();
    lines.add(gaps.isEmpty() ? "No gaps." : gaps.size() + " gap(s):");
    gaps.forEach(
        gap ->
            lines.add(
                "  "
                    + gap.model()
                    + " "
                    + gap.fault().name()
                    + (gap.allSenses().isCaught()
                        ? " is missed with replies alone"
                        : " is missed")));
    return String.join("\n", lines);
  }

  private static String totals(List<Detection> catches) {
    Map<Detection.Way, Long> count =
        catches.stream().collect(Collectors.groupingBy(Detection::way, Collectors.counting()));
    return "%s caught (%s fail a case, %s leave no verdict, %s change what an open clause records)"
        .formatted(
            catches.stream().filter(Detection::isCaught).count(),
            count.getOrDefault(Detection.Way.FAILED, 0L),
            count.getOrDefault(Detection.Way.NO_VERDICT, 0L),
            count.getOrDefault(Detection.Way.RECORDED, 0L));
  }

  private static String say(Detection caught) {
    String cases = String.join(", ", caught.cases());
    return switch (caught.way()) {
      case FAILED -> "fails " + cases;
      case NO_VERDICT -> "leaves no verdict: " + cases;
      case RECORDED -> "changes what is recorded in " + cases;
      case MISSED -> "MISSED";
    };
  }
}
