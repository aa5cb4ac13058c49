package orrery.suites.restore;

import java.time.Instant;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Names a process, so that a unit which is still under test on another port is left alone. */
final class JournalOwner {
  // The system works a start time out from its boot time, which moves when the clock is set.
  private static final long SAME_START_SECONDS = 5;
  private static final Pattern NAME = Pattern.compile("(\\d{1,18}) started (\\d{1,18})");

  /** This process. */
  static final String SELF =
      ProcessHandle.current().pid() + " started " + started(ProcessHandle.current());

  private JournalOwner() {}

  static boolean isAlive(String owner) {
    Matcher name = NAME.matcher(owner);
    return name.matches()
        && ProcessHandle.of(Long.parseLong(name.group(1)))
            .filter(
                process ->
                    Math.abs(started(process) - Long.parseLong(name.group(2)))
                        <= SAME_START_SECONDS)
            .isPresent();
  }

  private static long started(ProcessHandle process) {
    return process.info().startInstant().map(Instant::getEpochSecond).orElse(0L);
  }
}
