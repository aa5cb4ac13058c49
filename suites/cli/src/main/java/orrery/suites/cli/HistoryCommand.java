package orrery.suites.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.input.BadInput;
import orrery.reports.store.RunJson;
import orrery.rigs.host.OrreryHome;
import orrery.suites.line.delivery.VerdictSender;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.AttemptFilter;
import orrery.suites.line.history.Disposition;
import orrery.suites.line.history.History;
import orrery.suites.line.history.HistoryBackup;
import orrery.suites.line.history.HistoryCsv;
import orrery.suites.line.history.HistoryPages;
import orrery.suites.line.history.HistoryText;
import orrery.suites.line.history.UnitHistory;
import orrery.suites.line.history.VerdictQueue;
import orrery.suites.line.rules.ScannedLabel;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code orrery history}. */
@Command(
    name = "history",
    description = "Shows how the line is doing, or what happened to one unit.",
    footer = {
      "%nExamples:",
      "  orrery history --lot L42",
      "  orrery history --station line-1 --slot B --since 2026-03-01 --until 2026-03-07",
      "  orrery history --unit SN-1042 --disposition repair --reason 'New crystal'",
      "  orrery history --csv > attempts.csv",
      "  orrery history --unit SN-1042 --certificate > SN-1042.html"
    })
final class HistoryCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private HistoryOption database;

  @Option(names = "--unit", paramLabel = "ID", description = "List the attempts on this unit.")
  private String unit = "";

  @Option(names = "--lot", paramLabel = "LOT", description = "Only this lot.")
  private String lot = "";

  @Option(names = "--firmware", paramLabel = "0xNN", description = "Only this firmware.")
  private String firmware = "";

  @Option(names = "--model", paramLabel = "MODEL", description = "Only this model.")
  private String model = "";

  @Option(names = "--since", paramLabel = "YYYY-MM-DD", description = "Only from this day, UTC.")
  private String since = "";

  @Option(names = "--until", paramLabel = "YYYY-MM-DD", description = "Only through this day, UTC.")
  private String until = "";

  @Option(names = "--station", paramLabel = "NAME", description = "Only this station.")
  private String station = "";

  @Option(names = "--slot", paramLabel = "NAME", description = "Only this slot.")
  private String slot = "";

  @Option(
      names = "--operator",
      paramLabel = "NAME",
      description = "Only this operator. With --disposition: who decided it.")
  private String operator = "";

  @ArgGroup private Form form = new Form();

  /** What is done instead of printing tables. */
  static final class Form {
    @Option(names = "--csv", description = "Print a row for each attempt.")
    boolean csv;

    @Option(names = "--html", description = "Print a page with yield, failures and charts.")
    boolean html;

    @Option(names = "--certificate", description = "Print the unit's certificate, as a page.")
    boolean certificate;

    @Option(names = "--report", description = "Print the report of the unit's latest attempt.")
    boolean report;

    @Option(names = "--record", description = "Print the run.json of the unit's latest attempt.")
    boolean record;

    @Option(
        names = "--disposition",
        paramLabel = "repair|scrap|release",
        description = "Store what is to become of the unit. It needs --reason.")
    @Nullable String disposition;

    @Option(
        names = "--backup",
        paramLabel = "FILE",
        description = "Copy the whole history into a new SQLite file, while stations run.")
    @Nullable Path backup;

    @Option(names = "--deliver", description = "Post the verdicts that wait for a receiver.")
    boolean deliver;
  }

  @Option(names = "--reason", paramLabel = "TEXT", description = "With --disposition: why.")
  private String reason = "";

  @Option(
      names = "--attempt",
      paramLabel = "ID",
      description = "With --report or --record: this attempt, and not a unit's latest.")
  private String attempt = "";

  @Override
  public Integer call() throws InterruptedException {
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    boolean isFiltered = !filter().given().isEmpty();
    boolean takesAll = form.backup != null || form.deliver;
    if (!attempt.isEmpty() && !form.report && !form.record) {
      throw new BadInput("--attempt goes with --report or --record.");
    }
    if (!reason.isEmpty() && form.disposition == null) {
      throw new BadInput("--reason goes with --disposition.");
    }
    if (takesAll && isFiltered) {
      throw new BadInput("--backup and --deliver take everything, so they go with no filter.");
    }
    try (History history = database.history(HistoryOption.USUAL, err)) {
      if (database.isMissing() && history.backlog() == 0) {
        if (database.isNamed()) {
          throw new BadInput(history + ": there is no such file.");
        }
        // Before the first unit there is an empty history to show, but none to copy or deliver.
        if (takesAll) {
          throw new BadInput(
              history + ": there is no such file. Use the station's ORRERY_HOME and --db.");
        }
      }
      history.check();
      if (form.deliver) {
        return deliver(history, out, err);
      }
      history.send();
      unit = ScannedLabel.idToLookUp(unit, history::knows);
      perform(history, filter(), out);
      return 0;
    }
  }

  private AttemptFilter filter() {
    return new AttemptFilter(
        Map.of(
            "unit", unit,
            "lot", lot,
            "firmware", firmware,
            "model", model,
            "station", station,
            "slot", slot,
            "operator", operator,
            "since", since,
            "until", until));
  }

  private static int deliver(History history, PrintWriter out, PrintWriter err)
      throws InterruptedException {
    int left = 0;
    for (VerdictQueue queue : history.local().queues()) {
      new VerdictSender(queue).send().ifPresent(err::println);
      left += queue.waiting().size();
    }
    out.println(
        left == 0
            ? "No verdict is waiting under " + OrreryHome.folder() + "."
            : "Verdicts still waiting: " + left + ".");
    return left == 0 ? 0 : 3;
  }

  private void perform(History history, AttemptFilter filter, PrintWriter out) {
    HistoryPages pages = HistoryPages.saved(history);
    if (form.csv) {
      HistoryCsv.write(history, filter, out);
    } else if (form.html) {
      out.print(pages.overview(filter));
    } else if (form.certificate) {
      out.print(pages.certificate(unit(history).id()));
    } else if (form.report) {
      out.print(pages.report(chosen(history)));
    } else if (form.record) {
      out.print(RunJson.write(history.record(chosen(history))));
    } else if (form.backup != null) {
      long attempts = HistoryBackup.write(history, form.backup);
      out.println(attempts + " attempts from " + history + " are in " + form.backup);
    } else if (form.disposition != null) {
      history.dispose(Disposition.now(unit(history).id(), form.disposition, reason, operator));
      HistoryText.unit(unit(history), out);
    } else if (unit.isEmpty()) {
      HistoryText.summary(history, filter, out);
    } else {
      HistoryText.unit(unit(history), out);
    }
  }

  private Attempt chosen(History history) {
    if (attempt.isEmpty()) {
      return unit(history).latest().orElseThrow();
    }
    return history
        .attempt(attempt)
        .orElseThrow(() -> new BadInput(history + " holds no attempt \"" + attempt + "\"."));
  }

  private UnitHistory unit(History history) {
    if (unit.isEmpty()) {
      throw new BadInput("Say which unit, with --unit ID.");
    }
    UnitHistory found = history.unit(unit);
    if (found.attempts().isEmpty()) {
      throw new BadInput(history + " holds no attempt on \"" + unit + "\".");
    }
    return found;
  }
}
