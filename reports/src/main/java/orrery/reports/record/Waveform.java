package orrery.reports.record;

import java.util.List;

/**
 * A short stretch of a logic analyser's capture. Times are nanoseconds since the capture began.
 *
 * @param marked the part that a check is about
 * @param labels the decoded bytes
 */
public record Waveform(
    long fromNs, long toNs, List<Channel> channels, Span marked, List<Span> labels) {
  /** One line: its level at the start of the stretch, and each moment at which it changed. */
  public record Channel(String name, boolean startsHigh, List<Long> edgesNs) {}

  /** A span of time and what to call it. */
  public record Span(long fromNs, long toNs, String text) {}
}
