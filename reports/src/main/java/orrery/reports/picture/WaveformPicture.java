package orrery.reports.picture;

import orrery.reports.record.Waveform;
import orrery.reports.summary.ReportWording;

/** A stretch of a capture as a logic analyser shows it. The picture needs no style sheet. */
public final class WaveformPicture {
  private static final int LEFT = 50;
  private static final int WIDTH = 630;
  private static final int TOP = 20;
  private static final int LANE = 28;
  private static final int SWING = 18;
  private static final int LETTER = 6;
  private static final String CENTRED = "text-anchor=\"middle\"";

  private final Waveform waveform;
  private final StringBuilder svg = new StringBuilder();

  private WaveformPicture(Waveform waveform) {
    this.waveform = waveform;
  }

  public static String svg(Waveform waveform) {
    return new WaveformPicture(waveform).draw();
  }

  private String draw() {
    int bottom = TOP + LANE * waveform.channels().size();
    svg.append("<svg class=\"waveform\" role=\"img\" aria-label=\"The waveform\" width=\"100%\"")
        .append(
            " fill=\"currentColor\" font-size=\"10\" viewBox=\"0 0 690 " + (bottom + 28) + "\">");
    mark(bottom);
    for (int i = 0; i < waveform.channels().size(); i++) {
      trace(waveform.channels().get(i), TOP + LANE * i + 4);
    }
    waveform.labels().forEach(label -> label(label, bottom));
    String length = ReportWording.micros((waveform.toNs() - waveform.fromNs()) / 1000);
    String caption = length + " from " + waveform.fromNs() / 1000 + " µs into the capture";
    return svg.append(Svg.text(LEFT, bottom + 25, "", caption)).append("</svg>").toString();
  }

  private void mark(int bottom) {
    double from = across(waveform.marked().fromNs());
    double width = Math.max(1, across(waveform.marked().toNs()) - from);
    String box = "M" + Svg.at(from) + " " + TOP + "V" + bottom + "h" + Svg.at(width) + "V" + TOP;
    String text = waveform.marked().text();
    double half = text.length() * LETTER / 2.0;
    double middle = Math.max(half, Math.min(LEFT + WIDTH - half, from + width / 2));
    svg.append(Svg.path("fill=\"#d33\" fill-opacity=\".25\"", box))
        .append(Svg.text(middle, TOP - 6, CENTRED, text));
  }

  private void trace(Waveform.Channel channel, int top) {
    boolean high = channel.startsHigh();
    StringBuilder course = new StringBuilder("M" + LEFT + " " + (high ? top : top + SWING));
    for (long edge : channel.edgesNs()) {
      high = !high;
      course.append("H" + Svg.at(across(edge)) + "V" + (high ? top : top + SWING));
    }
    course.append("H" + (LEFT + WIDTH));
    svg.append(Svg.text(0, top + 13, "", channel.name()))
        .append(Svg.path("fill=\"none\" stroke=\"currentColor\"", course));
  }

  private void label(Waveform.Span label, int bottom) {
    double from = across(label.fromNs());
    double to = across(label.toNs());
    if (to - from >= LETTER) {
      svg.append(Svg.text((from + to) / 2, bottom + 10, CENTRED, label.text()));
    }
  }

  private double across(long nanos) {
    double share =
        (nanos - waveform.fromNs()) / (double) Math.max(1, waveform.toNs() - waveform.fromNs());
    return LEFT + WIDTH * Math.max(0, Math.min(1, share));
  }
}
