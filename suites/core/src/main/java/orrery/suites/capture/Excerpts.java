package orrery.suites.capture;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import orrery.reports.record.Waveform;
import orrery.reports.record.Waveform.Channel;
import orrery.reports.record.Waveform.Span;
import orrery.rigs.capture.CaptureEvent;
import orrery.rigs.capture.CaptureLines;
import orrery.rigs.capture.EventText;

/**
 * The stretches of a capture that checks are about. They are marked while it is judged, and cut out
 * in one more reading, so that no edge has to be kept in case it is wanted.
 */
final class Excerpts {
  private static final int MOST_EDGES = 400;
  private static final int MOST_RECENT = 8;

  private final CaptureLines lines;
  private final Deque<CaptureEvent> recent = new ArrayDeque<>();
  private final List<Excerpt> marked = new ArrayList<>();

  /** One stretch, which is empty until {@link #cut}. */
  final class Excerpt {
    private final Span span;
    private final long from;
    private final List<Span> labels;
    private final List<List<Long>> edges = List.of(new ArrayList<>(), new ArrayList<>());
    private long to;
    private int firstLevels = -1;

    private Excerpt(Span span, long from, long to, List<Span> labels) {
      this.span = span;
      this.from = from;
      this.to = to;
      this.labels = labels;
    }

    private void add(long nanos, int before, int levels) {
      firstLevels = firstLevels < 0 ? before : firstLevels;
      if (edges.get(0).size() + edges.get(1).size() >= MOST_EDGES) {
        to = Math.min(to, nanos);
      }
      for (int line = 0; line < edges.size() && nanos < to; line++) {
        if (((before ^ levels) >> line & 1) == 1) {
          edges.get(line).add(nanos);
        }
      }
    }

    Waveform waveform() {
      List<String> names = lines.names();
      List<Channel> channels =
          IntStream.range(0, names.size())
              .mapToObj(i -> new Channel(names.get(i), (firstLevels >> i & 1) == 1, edges.get(i)))
              .toList();
      return new Waveform(from, to, channels, span, labels);
    }
  }

  Excerpts(CaptureLines lines) {
    this.lines = lines;
  }

  void see(CaptureEvent event) {
    if (event.to() > event.from()) {
      recent.add(event);
      if (recent.size() > MOST_RECENT) {
        recent.remove();
      }
    }
  }

  /** Marks a span, with room on either side for two bytes like the latest. */
  Excerpt mark(long from, long to, String text) {
    long room = recent.isEmpty() ? 0 : (recent.getLast().to() - recent.getLast().from()) * 5 / 2;
    List<Span> labels =
        recent.stream()
            .filter(each -> each.from() >= from - room && each.to() <= to + room)
            .map(each -> new Span(each.from(), each.to(), EventText.value(each)))
            .toList();
    Excerpt excerpt = new Excerpt(new Span(from, to, text), from - room, to + room, labels);
    marked.add(excerpt);
    return excerpt;
  }

  void cut() {
    if (marked.isEmpty()) {
      return;
    }
    Deque<Excerpt> ahead =
        new ArrayDeque<>(
            marked.stream().sorted(Comparator.comparingLong(each -> each.from)).toList());
    List<Excerpt> open = new ArrayList<>();
    int[] last = {-1};
    lines.play(
        (nanos, levels) -> {
          while (!ahead.isEmpty() && ahead.peek().from <= nanos) {
            open.add(ahead.remove());
          }
          for (Excerpt each : open) {
            each.add(nanos, last[0] < 0 ? levels : last[0], levels);
          }
          open.removeIf(each -> each.to <= nanos);
          last[0] = levels;
          return !ahead.isEmpty() || !open.isEmpty();
        });
  }
}
