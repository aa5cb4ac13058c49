package orrery.reports.html;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import orrery.reports.picture.Timeline;
import orrery.reports.record.Traffic;
import orrery.reports.summary.ReportWording;

/** One side's transcript of a case. A long one shows its start and its end. */
record TranscriptView(String side, String timeline, List<Row> rows) {
  private static final int LONGEST_BYTES = 3 * 48;

  /** An entry, or with no time, a note of those left out. */
  record Row(String time, String kind, String bytes, String meaning) {}

  static TranscriptView of(String side, List<Traffic> transcript, int most) {
    List<Row> rows = new ArrayList<>();
    int left = transcript.size() - most;
    if (left > 1) {
      transcript.subList(0, most / 2).forEach(traffic -> rows.add(row(traffic)));
      rows.add(
          new Row("", "event", "", ReportWording.number(left) + " more entries are in run.json"));
    }
    transcript
        .subList(left > 1 ? left + most / 2 : 0, transcript.size())
        .forEach(each -> rows.add(row(each)));
    return new TranscriptView(side, Timeline.svg(transcript), rows);
  }

  private static Row row(Traffic traffic) {
    return new Row(
        BigDecimal.valueOf(traffic.atUs() / 10, 2).toPlainString(),
        traffic.kind().toString(),
        ReportWording.shortened(traffic.bytes(), LONGEST_BYTES),
        ReportWording.shortened(traffic.meaning(), LONGEST_BYTES));
  }
}
