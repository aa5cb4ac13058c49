package orrery.suites.conformance;

import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.ArgumentsProvider;
import org.junit.jupiter.params.support.ParameterDeclarations;
import orrery.reports.record.CaseResult;
import orrery.rigs.rig.RigFailure;
import orrery.suites.run.CaseSelection;
import orrery.suites.run.Run;

/** Gives a suite's test its cases, and turns each verdict into JUnit's terms. */
final class CasesOfSuite implements ArgumentsProvider {
  @Override
  public Stream<Arguments> provideArguments(
      ParameterDeclarations parameters, ExtensionContext context) {
    JunitLaunch launch = JunitLaunch.of(context);
    String suite = context.getDisplayName();
    return launch.run().planned().stream()
        .filter(
            next ->
                next.each().script().isEmpty()
                    ? next.each().id().startsWith(suite + "/")
                    : suite.equals(Conformance.SCRIPTS))
        .map(
            next -> Arguments.of(Named.<Executable>of(next.toString(), () -> judge(launch, next))));
  }

  private static void judge(JunitLaunch launch, CaseSelection.Planned next) {
    Run.Outcome outcome = launch.run().run(next);
    launch.listener().accept(outcome);
    CaseResult result = outcome.result();
    if (outcome.failed()) {
      Assertions.fail(outcome.inWords());
    }
    switch (result.verdict()) {
      case ERROR -> throw new RigFailure(result.reason());
      case FAIL -> Assumptions.abort("known deviation: " + result.deviation());
      case SKIPPED -> Assumptions.abort("skipped: " + result.reason());
      case UNOBSERVED -> Assumptions.abort("unobserved: this rig lacks a sense that it needs");
      case PASS, RECORDED -> {}
    }
  }
}
