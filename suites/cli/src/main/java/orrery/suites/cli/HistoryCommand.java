package orrery.suites.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import orrery.fixtures.input.BadInput;
import orrery.reports.html.RunPage;
import orrery.reports.record.RunRecord;
import orrery.reports.store.RunJson;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.AttemptFilter;
import orrery.suites.line.history.History;
import orrery.suites.line.history.HistoryCsv;
import orrery.suites.line.history.HistoryPages;
import orrery.suites.line.history.HistoryText;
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

  @ArgGroup private Form form = new Form();

  /** What is printed instead of tables. */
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
  }

  @Option(
      names = "--attempt",
      paramLabel = "ID",
      description = "With --report or --record: this attempt, and not a unit's latest.")
  private String attempt = "";

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    AttemptFilter filter =
        new AttemptFilter(unit.strip(), lot.strip(), firmware.strip(), model.strip(), since);
    if (!attempt.isEmpty() && !form.report && !form.record) {
      throw new BadInput("--attempt goes with --report or --record.");
    }
    try (History history = database.history(HistoryOption.USUAL, err)) {
      if (database.isMissing() && history.backlog() == 0) {
        throw new BadInput(history + ": there is no such file.");
      }
      history.check();
      history.send();
      print(history, filter, out);
      return 0;
    }
  }

  private void print(History history, AttemptFilter filter, PrintWriter out) {
    if (form.csv) {
      HistoryCsv.write(history, filter, out);
    } else if (form.html) {
      out.print(HistoryPages.saved(history).overview(filter));
    } else if (form.certificate) {
      String id = attempts(history).get(0).unit();
      out.print(
          HistoryPages.saved(history)
              .certificate(id)
              .orElseThrow(
                  () ->
                      new BadInput(id + " has no certificate: its latest verdict is not ACCEPT.")));
    } else if (form.report || form.record) {
      RunRecord record = history.record(chosen(history));
      out.print(form.report ? RunPage.render(record) : RunJson.write(record));
    } else if (unit.isBlank()) {
      HistoryText.summary(history, filter, out);
    } else {
      HistoryText.attempts(attempts(history), out);
    }
  }

  private Attempt chosen(History history) {
    if (attempt.isEmpty()) {
      List<Attempt> all = attempts(history);
      return all.get(all.size() - 1);
    }
    return history
        .attempt(attempt)
        .orElseThrow(() -> new BadInput(history + " holds no attempt \"" + attempt + "\"."));
  }

  private List<Attempt> attempts(History history) {
    if (unit.isBlank()) {
      throw new BadInput("Say which unit, with --unit ID.");
    }
    List<Attempt> found = history.attempts(unit.strip());
    if (found.isEmpty()) {
      throw new BadInput(history + " holds no attempt on \"" + unit + "\".");
    }
    return found;
  }
}
