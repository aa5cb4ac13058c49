package orrery.suites.line.station;

import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.AttemptDetails;
import orrery.suites.line.history.Outcome;

/** A station's figures for Prometheus. Counts start from 0 with the process. */
final class StationMetrics {
  static final String CONTENT_TYPE = PrometheusTextFormatWriter.CONTENT_TYPE;

  private final PrometheusRegistry registry = new PrometheusRegistry();
  private final Counter attempts =
      Counter.builder()
          .name("orrery_attempts_total")
          .help("Attempts on production units.")
          .labelNames("slot", "verdict")
          .withoutExemplars()
          .register(registry);
  private final Histogram seconds =
      Histogram.builder()
          .name("orrery_attempt_duration_seconds")
          .help("From the scan of a production unit to its verdict.")
          .classicOnly()
          .classicUpperBounds(0.5, 1, 2, 5, 10, 30, 60, 180, 600)
          .withoutExemplars()
          .register(registry);

  StationMetrics(List<Slot> slots, Supplier<StationHealth> health) {
    for (Slot slot : slots) {
      for (Outcome verdict : Outcome.values()) {
        attempts.initLabelValues(slot.name(), verdict.name());
      }
    }
    perSlot("testing", "1 while it tests.", slots, s -> s.status().state() == Slot.State.TESTING);
    perSlot("closed", "1 while it needs a reference unit.", slots, s -> !s.closed().isEmpty());
    perSlot("suspect", "1 if it fails far more than others.", slots, s -> !s.suspect().isEmpty());
    gauge("database_up", "1 if the database answers.", health, now -> now.database() ? 1 : 0);
    gauge("outbox_attempts", "Attempts waiting for the database.", health, StationHealth::backlog);
    gauge("undelivered_verdicts", "Waiting for a receiver.", health, StationHealth::undelivered);
  }

  private void perSlot(String name, String help, List<Slot> slots, Predicate<Slot.View> holds) {
    GaugeWithCallback.builder()
        .name("orrery_slot_" + name)
        .help(help)
        .labelNames("slot")
        .callback(out -> slots.forEach(s -> out.call(holds.test(s.view()) ? 1 : 0, s.name())))
        .register(registry);
  }

  private void gauge(
      String name, String help, Supplier<StationHealth> health, ToIntFunction<StationHealth> of) {
    GaugeWithCallback.builder()
        .name("orrery_" + name)
        .help(help)
        .callback(out -> out.call(of.applyAsInt(health.get())))
        .register(registry);
  }

  void count(Attempt attempt) {
    if (attempt.details().reference() == AttemptDetails.Reference.NONE) {
      attempts.labelValues(attempt.origin().slot(), attempt.verdict().name()).inc();
      seconds.observe(attempt.durationMs() / 1e3);
    }
  }

  byte[] text() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    PrometheusTextFormatWriter.create().write(out, registry.scrape());
    return out.toByteArray();
  }
}
