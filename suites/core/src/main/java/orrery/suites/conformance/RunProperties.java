package orrery.suites.conformance;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import orrery.fixtures.input.Quantities;
import orrery.rigs.host.ConsoleWriter;
import orrery.rigs.person.TerminalOperator;
import orrery.suites.run.CaseSelection;
import orrery.suites.run.RigChoice;
import orrery.suites.run.Run;
import orrery.suites.run.RunRequest;
import orrery.suites.session.SessionPolicy;

/**
 * A run as the system properties {@code orrery.*} ask for it. Each stands for the flag of its name.
 */
final class RunProperties {
  private final Function<String, Optional<String>> properties;

  private RunProperties(Function<String, Optional<String>> properties) {
    this.properties = properties;
  }

  static Run start(Function<String, Optional<String>> properties) {
    Run run = new Run(new RunProperties(properties).request());
    run.start(new TerminalOperator(System.in, ConsoleWriter.out(System.out)));
    return run;
  }

  private RunRequest request() {
    SessionPolicy policy = SessionPolicy.standard();
    return new RunRequest(
        new RigChoice(one("model"), one("port"), one("i2c"), one("rig").map(Path::of), one("baud"))
            .withoutReplies(one("no-replies").map(Boolean::parseBoolean).orElse(false)),
        new CaseSelection(
            many("suite"), many("script").stream().map(Path::of).toList(), many("case")),
        policy
            .allowing(many("allow"))
            .withPatience(one("longest-wait").map(Quantities::duration).orElse(policy.patience())),
        many("fault"),
        one("deviations").map(Path::of),
        Optional.of(Path.of(one("out").orElse("target/orrery"))));
  }

  private Optional<String> one(String name) {
    return properties.apply("orrery." + name).filter(value -> !value.isBlank());
  }

  private List<String> many(String name) {
    return one(name).map(value -> List.of(value.strip().split("\\s*,\\s*"))).orElse(List.of());
  }
}
