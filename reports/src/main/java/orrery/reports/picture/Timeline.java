package orrery.reports.picture;

import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import orrery.fixtures.protocol.Uart;
import orrery.reports.record.Traffic;
import orrery.reports.summary.ReportWording;

/** A transcript along a time axis: bytes sent above it, bytes received below, events across. */
public final class Timeline {
  private static final int LEFT = 60;
  private static final int WIDTH = 560;

  private Timeline() {}

  public static String svg(List<Traffic> transcript) {
    long start = Math.max(0, transcript.stream().mapToLong(Traffic::atUs).min().orElse(0));
    double span =
        Math.max(1, transcript.stream().mapToLong(Timeline::endUs).max().orElse(0) - start);
    Map<Traffic.Kind, BitSet> lanes = new EnumMap<>(Traffic.Kind.class);
    for (Traffic traffic : transcript) {
      int from = (int) (Math.max(0, traffic.atUs() - start) / span * WIDTH);
      int to = (int) ((endUs(traffic) - start) / span * WIDTH);
      lanes
          .computeIfAbsent(traffic.kind(), kind -> new BitSet())
          .set(from, Math.max(from + 2, to - 1));
    }
    StringBuilder svg =
        new StringBuilder("<svg class=\"timeline\" aria-hidden=\"true\" viewBox=\"0 0 690 34\">")
            .append(Svg.text(0, 12, "", "sent"))
            .append(Svg.text(0, 29, "", "received"))
            .append(Svg.text(LEFT + WIDTH + 8, 21, "", ReportWording.micros((long) span)))
            .append(Svg.path("class=\"grid\"", "M" + LEFT + " 17h" + WIDTH));
    lanes.forEach((kind, busy) -> svg.append(Svg.path("class=\"" + kind + "\"", lane(kind, busy))));
    return svg.append("</svg>").toString();
  }

  private static StringBuilder lane(Traffic.Kind kind, BitSet busy) {
    int y =
        switch (kind) {
          case SENT -> 9;
          case EVENT -> 17;
          case RECEIVED -> 25;
        };
    StringBuilder course = new StringBuilder();
    for (int x = busy.nextSetBit(0); x >= 0; x = busy.nextSetBit(busy.nextClearBit(x))) {
      course.append("M" + (LEFT + x) + " " + y + "H" + (LEFT + busy.nextClearBit(x)));
    }
    return course;
  }

  private static long endUs(Traffic traffic) {
    List<Long> times = traffic.byteUs();
    long lasts =
        times.isEmpty() && traffic.baud() > 0
            ? Uart.wireNanos((traffic.bytes().length() + 1) / 3, traffic.baud()) / 1000
            : times.stream().mapToLong(Long::longValue).max().orElse(0);
    return Math.max(0, traffic.atUs()) + Math.max(0, lasts);
  }
}
