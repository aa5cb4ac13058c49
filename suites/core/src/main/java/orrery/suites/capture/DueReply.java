package orrery.suites.capture;

import orrery.fixtures.emulator.EmulatorEvent;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;
import orrery.reports.summary.ReportWording;
import orrery.rigs.capture.CaptureEvent;

/** A reply that is due, and as much of it as has come. */
final class DueReply {
  final String query;
  final Bytes expected;
  final boolean judged;
  final EmulatorEvent.Route route;
  final CaptureEvent asked;
  final long readyBy;
  Bytes got = Bytes.EMPTY;

  DueReply(
      String query, EmulatorEvent.Replied reply, boolean judged, CaptureEvent asked, long readyBy) {
    this.query = query;
    this.expected = reply.bytes();
    this.judged = judged;
    this.route = reply.route();
    this.asked = asked;
    this.readyBy = readyBy;
  }

  Check check(Verdict verdict) {
    String observed = got.isEmpty() ? "no reply" : got.toString();
    String wanted = judged ? expected.toString() : ReportWording.count(expected.size(), "byte");
    return Check.of(Sense.REPLY, verdict, query, wanted, observed);
  }
}
