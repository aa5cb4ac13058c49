package orrery.reports.html;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import orrery.reports.record.Cause;
import orrery.reports.summary.ReportWording;

/** A cause on the page: its clearest case unfolded, and the others folded under it. */
record CauseView(
    int number,
    String summary,
    String unit,
    String basis,
    String style,
    String count,
    String fault,
    CaseView example,
    String othersCount,
    List<CaseView> others) {

  static CauseView of(int number, Cause cause, boolean nameUnit, List<CaseView> failures) {
    Map<String, CaseView> byId =
        failures.stream()
            .collect(Collectors.toMap(CaseView::id, Function.identity(), (first, later) -> first));
    List<CaseView> cases = cause.cases().stream().map(byId::get).toList();
    return new CauseView(
        number,
        cause.summary(),
        nameUnit ? cause.model() : "",
        switch (cause.basis()) {
          case OBSERVED -> "seen directly";
          case REPRODUCED -> "reproduced on the emulator";
          case GUESSED -> "a guess";
        },
        cause.basis() == Cause.Basis.GUESSED ? "unobserved" : "fail",
        ReportWording.count(cases.size(), "case"),
        cause.fault(),
        cases.get(0),
        cases.size() == 1 ? "" : ReportWording.count(cases.size() - 1, "more case"),
        cases.subList(1, cases.size()));
  }
}
