package orrery.suites.conformance;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.apiguardian.api.API;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ArgumentsSource;

/**
 * The suites, each a test parameterised by case and rig. Extend this class to run them in your own
 * project, and name the rig with the system properties in docs/library.md. A case that was skipped
 * or unobserved is aborted, so it never shows as passed.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Execution(ExecutionMode.SAME_THREAD)
@API(status = API.Status.STABLE, since = "0.1.0")
public class Conformance {
  /** The display name of the test that holds users' scripts. */
  static final String SCRIPTS = "scripts";

  /** A test that runs the cases of the suite that its display name gives. */
  @Target(ElementType.METHOD)
  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest(name = "{0}", allowZeroInvocations = true)
  @ArgumentsSource(CasesOfSuite.class)
  @interface Suite {}

  @Suite
  @Order(1)
  @DisplayName("framing")
  protected final void framing(Executable each) throws Throwable {
    each.execute();
  }

  @Suite
  @Order(2)
  @DisplayName("replies")
  protected final void replies(Executable each) throws Throwable {
    each.execute();
  }

  @Suite
  @Order(3)
  @DisplayName("text")
  protected final void text(Executable each) throws Throwable {
    each.execute();
  }

  @Suite
  @Order(4)
  @DisplayName("graphics")
  protected final void graphics(Executable each) throws Throwable {
    each.execute();
  }

  @Suite
  @Order(5)
  @DisplayName("settings")
  protected final void settings(Executable each) throws Throwable {
    each.execute();
  }

  @Suite
  @Order(6)
  @DisplayName("keypad")
  protected final void keypad(Executable each) throws Throwable {
    each.execute();
  }

  @Suite
  @Order(7)
  @DisplayName("overrun")
  protected final void overrun(Executable each) throws Throwable {
    each.execute();
  }

  @Suite
  @Order(8)
  @DisplayName("baud")
  protected final void baud(Executable each) throws Throwable {
    each.execute();
  }

  @Suite
  @Order(9)
  @DisplayName("i2c-timing")
  protected final void i2cTiming(Executable each) throws Throwable {
    each.execute();
  }

  @Suite
  @Order(10)
  @DisplayName(SCRIPTS)
  protected final void scripts(Executable each) throws Throwable {
    each.execute();
  }

  @Suite
  @Order(11)
  @DisplayName("files")
  protected final void files(Executable each) throws Throwable {
    each.execute();
  }
}
