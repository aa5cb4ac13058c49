package orrery.suites.cli;

import java.io.PrintWriter;
import java.util.Optional;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import orrery.rigs.host.ConsoleWriter;

/** A progress bar on a terminal, and nothing at all in a pipe. */
final class TerminalProgress implements AutoCloseable {
  private Optional<ProgressBar> bar;
  private final PrintWriter out;

  TerminalProgress(String task, long steps, PrintWriter out) {
    this.out = out;
    this.bar =
        isTerminal()
            ? Optional.of(
                new ProgressBarBuilder()
                    .setTaskName(task)
                    .setInitialMax(steps)
                    .setStyle(ProgressBarStyle.ASCII)
                    .setUpdateIntervalMillis(100)
                    .hideEta()
                    .clearDisplayOnFinish()
                    .build())
            : Optional.empty();
  }

  private static boolean isTerminal() {
    return ConsoleWriter.isTerminal() && !"dumb".equals(System.getenv("TERM"));
  }

  void step(String doing) {
    bar.ifPresent(shown -> shown.step().setExtraMessage(doing));
  }

  void stepTo(long done, String doing) {
    bar.ifPresent(shown -> shown.stepTo(Math.min(done, shown.getMax())).setExtraMessage(doing));
  }

  /** Prints above the bar. */
  void print(String text) {
    if (bar.isPresent()) {
      out.print("\r\033[K");
    }
    out.println(text);
    out.flush();
  }

  @Override
  public void close() {
    bar.ifPresent(ProgressBar::close);
    bar = Optional.empty();
  }
}
