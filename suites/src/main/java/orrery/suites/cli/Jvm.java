package orrery.suites.cli;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import javax.management.JMException;
import javax.management.ObjectName;
import orrery.fixtures.model.Profiles;

/**
 * Fits the JVM to one command. A jar cannot carry flags, so this does for {@code java -jar} what
 * the launcher's flags do. Nothing here changes what a command does, and none of it has to succeed.
 */
final class Jvm {
  private static final Set<String> SHORT = Set.of("run", "report", "diff");
  private static final String QUICK_COMPILER_ONLY = "[{match: \"*.*\", c2: {Exclude: true}}]";
  private static final Duration START_UP = Duration.ofSeconds(1);

  private Jvm() {}

  static void fitTo(List<String> args) {
    System.setProperty("java.awt.headless", "true");
    // No option has these types, and picocli would load them all.
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    System.setProperty("picocli.disable.closures", "true");
    int model = args.indexOf("--model") + 1;
    if (model > 0 && model < args.size()) {
      // On the other core, while picocli starts. Built-in profiles are read only once.
      inBackground(() -> Profiles.named(args.get(model)));
    } else if (args.indexOf("run") == 0) {
      inBackground(Profiles::all);
    }
    if (!args.isEmpty() && SHORT.contains(args.get(0)) && !Boolean.getBoolean("orrery.launcher")) {
      // The heap starts at 1/64 of the computer's memory and would fill it. This shrinks it.
      System.gc();
      inBackground(Jvm::spareTheOptimiser);
    }
  }

  /** The optimising compiler would take more time than all the rest of a run, and win none back. */
  private static void spareTheOptimiser() {
    try {
      Thread.sleep(START_UP.toMillis());
      Path directive = Files.createTempFile("orrery-compiler", ".json");
      directive.toFile().deleteOnExit();
      Files.writeString(directive, QUICK_COMPILER_ONLY);
      ManagementFactory.getPlatformMBeanServer()
          .invoke(
              new ObjectName("com.sun.management:type=DiagnosticCommand"),
              "compilerDirectivesAdd",
              new Object[] {new String[] {directive.toString()}},
              new String[] {String[].class.getName()});
      Files.delete(directive);
    } catch (IOException | JMException | InterruptedException notThisJvm) {
      // It is only slower.
    }
  }

  private static void inBackground(Runnable work) {
    Thread thread = new Thread(work, "head start");
    thread.setDaemon(true);
    // Whatever matters goes wrong again in the command itself, which explains it.
    thread.setUncaughtExceptionHandler((failed, problem) -> {});
    thread.start();
  }
}
