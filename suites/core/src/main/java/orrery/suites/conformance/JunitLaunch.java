package orrery.suites.conformance;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherConfig;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import orrery.rigs.rig.RigFailure;
import orrery.suites.run.Run;

/** A run under JUnit, and who hears of each outcome. */
public record JunitLaunch(Run run, Consumer<Run.Outcome> listener) {
  private static final String KEY = "orrery.launch";
  private static final Map<String, JunitLaunch> HANDED_OVER = new ConcurrentHashMap<>();

  /** Runs a started run's cases through the JUnit Platform, as Maven or an IDE would. */
  public void execute() {
    String key = UUID.randomUUID().toString();
    List<Throwable> defects = new ArrayList<>();
    AtomicInteger ran = new AtomicInteger();
    HANDED_OVER.put(key, this);
    try {
      LauncherFactory.create(
              LauncherConfig.builder()
                  .enableTestExecutionListenerAutoRegistration(false)
                  .enableLauncherSessionListenerAutoRegistration(false)
                  .enableTestEngineAutoRegistration(false)
                  .addTestEngines(new org.junit.jupiter.engine.JupiterTestEngine())
                  .build())
          .execute(
              LauncherDiscoveryRequestBuilder.request()
                  .enableImplicitConfigurationParameters(false)
                  .configurationParameter(KEY, key)
                  .selectors(DiscoverySelectors.selectClass(Conformance.class))
                  .build(),
              new TestExecutionListener() {
                @Override
                public void executionFinished(TestIdentifier test, TestExecutionResult result) {
                  ran.addAndGet(test.isTest() ? 1 : 0);
                  result
                      .getThrowable()
                      .filter(thrown -> result.getStatus() == TestExecutionResult.Status.FAILED)
                      .filter(thrown -> !(thrown instanceof org.opentest4j.AssertionFailedError))
                      .ifPresent(defects::add);
                }
              });
    } finally {
      HANDED_OVER.remove(key);
    }
    // JUnit swallows what a test throws. Anything that the record does not hold must not vanish.
    defects.removeIf(thrown -> thrown instanceof RigFailure && !run.stopped().isEmpty());
    if (!defects.isEmpty()) {
      throw defects.get(0) instanceof RuntimeException known
          ? known
          : new IllegalStateException(defects.get(0));
    }
    if (ran.get() != run.planned().size()) {
      throw new IllegalStateException(
          "JUnit ran " + ran + " of " + run.planned().size() + " cases.");
    }
  }

  /** The command line's run, or else one made from the system properties and kept for the class. */
  static JunitLaunch of(ExtensionContext context) {
    Optional<JunitLaunch> handedOver = context.getConfigurationParameter(KEY).map(HANDED_OVER::get);
    if (handedOver.isPresent()) {
      return handedOver.get();
    }
    Run run =
        context
            .getParent()
            .orElseThrow()
            .getStore(ExtensionContext.Namespace.create(JunitLaunch.class))
            .getOrComputeIfAbsent(
                Run.class,
                type -> RunProperties.start(context::getConfigurationParameter),
                Run.class);
    if (run.planned().isEmpty()) {
      throw new RigFailure(run.stopped());
    }
    return new JunitLaunch(run, outcome -> {});
  }
}
