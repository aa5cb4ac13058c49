package orrery.suites.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.clause.Clauses;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.serial.SerialPorts;
import orrery.suites.bench.Case;
import orrery.suites.run.CaseCatalog;
import orrery.suites.session.CaseAdmission;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code orrery list}. */
@Command(
    name = "list",
    description = "Shows the models, suites, cases, clauses, commands, faults or serial ports.",
    footer = {"%nExample:", "  orrery list clauses --model lcd4041"})
final class ListCommand implements Runnable {
  private enum Topic {
    MODELS,
    SUITES,
    CASES,
    CLAUSES,
    COMMANDS,
    FAULTS,
    PORTS
  }

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "WHAT",
      arity = "0..*",
      description =
          "models, suites, cases, clauses, commands, faults or ports (default: models, suites and ports).")
  private List<Topic> topics = new ArrayList<>();

  @Option(names = "--model", paramLabel = "M", description = "Only this model or profile file.")
  private @Nullable String model;

  @Override
  public void run() {
    PrintWriter out = spec.commandLine().getOut();
    List<Profile> profiles = model == null ? Profiles.all() : List.of(Profiles.load(model));
    List<Topic> shown =
        topics.isEmpty() ? List.of(Topic.MODELS, Topic.SUITES, Topic.PORTS) : topics;
    for (Topic topic : shown) {
      List<List<String>> rows = rows(topic, profiles);
      if (shown.size() > 1) {
        out.println(Spelling.of(topic) + ":");
      }
      print(rows.isEmpty() ? List.of(List.of("(none)")) : rows, shown.size() > 1 ? "  " : "", out);
    }
    if (topics.isEmpty()) {
      out.println("See also: orrery list cases, clauses, commands or faults.");
    }
  }

  private static List<List<String>> rows(Topic topic, List<Profile> profiles) {
    return switch (topic) {
      case MODELS -> profiles.stream().map(ListCommand::model).toList();
      case SUITES -> suites(profiles);
      case CASES ->
          each(
              profiles,
              CaseCatalog::of,
              (profile, each) ->
                  List.of(
                      each.id(),
                      Spelling.of(CaseAdmission.hazardOnCable(each, profile)),
                      String.join(" ", each.clauses())));
      case CLAUSES ->
          each(
              profiles,
              profile -> Clauses.of(profile.id()),
              (profile, clause) ->
                  List.of(
                      clause.id(),
                      "§" + clause.section(),
                      clause.open() ? "open" : "settled",
                      clause.requirement()));
      case COMMANDS ->
          each(
              profiles,
              profile -> profile.commands().all(),
              (profile, command) ->
                  List.of(
                      "FE " + Bytes.of(command.opcode()),
                      Spelling.of(command.hazard()),
                      command.usage()));
      case FAULTS ->
          each(
              profiles,
              Faults::all,
              (profile, fault) -> List.of(fault.name(), fault.description()));
      case PORTS -> SerialPorts.list().stream().map(port -> List.of(port.toString())).toList();
    };
  }

  private static List<String> model(Profile profile) {
    Glass glass = profile.glass();
    String size =
        glass.graphic()
            ? glass.width() + " × " + glass.height() + " dots"
            : glass.columns() + " × " + glass.rows() + " characters";
    return List.of(profile.id(), size, "type 0x" + Bytes.of(profile.type()), profile.manual());
  }

  private static List<List<String>> suites(List<Profile> profiles) {
    List<Case> cases =
        profiles.stream().flatMap(profile -> CaseCatalog.of(profile).stream()).toList();
    return CaseCatalog.SUITES.stream()
        .map(
            suite ->
                List.of(
                    suite,
                    cases.stream().filter(each -> each.id().startsWith(suite + "/")).count()
                        + " cases"))
        .toList();
  }

  private static <T> List<List<String>> each(
      List<Profile> profiles,
      Function<Profile, List<T>> items,
      BiFunction<Profile, T, List<String>> cells) {
    List<List<String>> rows = new ArrayList<>();
    for (Profile profile : profiles) {
      for (T item : items.apply(profile)) {
        List<String> row = new ArrayList<>(profiles.size() > 1 ? List.of(profile.id()) : List.of());
        row.addAll(cells.apply(profile, item));
        rows.add(row);
      }
    }
    return rows;
  }

  private static void print(List<List<String>> rows, String indent, PrintWriter out) {
    int[] widths = new int[rows.get(0).size()];
    rows.forEach(row -> Arrays.setAll(widths, i -> Math.max(widths[i], row.get(i).length())));
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder(indent);
      for (int i = 0; i < widths.length; i++) {
        line.append(row.get(i)).append(" ".repeat(widths[i] - row.get(i).length() + 2));
      }
      out.println(line.toString().stripTrailing());
    }
  }
}
