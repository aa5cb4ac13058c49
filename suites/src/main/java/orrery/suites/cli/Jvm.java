package orrery.suites.cli;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import javax.management.JMException;
import javax.management.ObjectName;
import orrery.fixtures.model.Profiles;
import orrery.reports.history.Database;

/**
 * Fits the JVM to one command. A jar cannot carry flags, so this does for {@code java -jar} what
 * the launcher's flags do. Nothing here changes what a command does, and none of it has to succeed.
 */
final class Jvm {
  private static final Set<String> SHORT = Set.of("run", "report", "diff");
  private static final String QUICK_COMPILER_ONLY = "[{match: \"*.*\", c2: {Exclude: true}}]";
  private static final Duration START_UP = Duration.ofSeconds(1);

  private static final Pattern REAL_RIG = Pattern.compile("--(port|i2c|rig)(=.*)?");
  private static final long SMALL_HEAP = 230 << 20;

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
    if (args.indexOf("accept") == 0 && args.stream().noneMatch(word -> word.contains("postgres"))) {
      inBackground(Database::loadSqlite);
    }
    if (!args.isEmpty() && SHORT.contains(args.get(0)) && !Boolean.getBoolean("orrery.launcher")) {
      // The heap starts at 1/64 of the computer's memory and would fill it. This shrinks it.
      System.gc();
      inBackground(Jvm::spareTheOptimiser);
      // A full collection is a pause, which a real unit's timings must not have in them.
      if (args.stream().noneMatch(word -> REAL_RIG.matcher(word).matches())) {
        inBackground(Jvm::keepTheHeapSmall);
      }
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

  /** The default collector grows the heap to save time, however little of it is in use. */
  private static void keepTheHeapSmall() {
    Runtime runtime = Runtime.getRuntime();
    long limit = SMALL_HEAP;
    while (true) {
      LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
      if (runtime.totalMemory() > limit) {
        System.gc();
        limit = Math.max(SMALL_HEAP, runtime.totalMemory() * 3 / 2);
      }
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
