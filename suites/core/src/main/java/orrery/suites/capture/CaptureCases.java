package orrery.suites.capture;

import java.util.ArrayList;
import java.util.List;
import orrery.fixtures.model.Profile;
import orrery.reports.record.CaseResult;
import orrery.rigs.capture.CaptureLines;

/** The cases of one capture, in the order in which they were opened. */
final class CaptureCases {
  final Profile profile;
  final CaptureLines lines;
  final Excerpts excerpts;
  private final List<CaptureCase> cases = new ArrayList<>();

  CaptureCases(Profile profile, CaptureLines lines) {
    this.profile = profile;
    this.lines = lines;
    excerpts = new Excerpts(lines);
  }

  /** A new case, which cites those of the clauses that the model's manual has. */
  CaptureCase open(String name, String... clauses) {
    CaptureCase opened = new CaptureCase(name, List.of(clauses), excerpts);
    cases.add(opened);
    return opened;
  }

  /** Those that the capture gave any occasion for. */
  List<CaseResult> results(String again) {
    excerpts.cut();
    return cases.stream()
        .filter(each -> !each.isEmpty())
        .map(each -> each.result(profile, again))
        .toList();
  }

  List<String> leftOut() {
    return cases.stream().flatMap(each -> each.leftOut().stream()).toList();
  }
}
