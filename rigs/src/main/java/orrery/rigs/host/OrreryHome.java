package orrery.rigs.host;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;

/** The folder for what must outlast a process: journals, locks and the default database. */
public final class OrreryHome {
  private OrreryHome() {}

  /** {@code ORRERY_HOME}, or else the platform's usual folder for an application's state. */
  public static Path folder() {
    return variable("ORRERY_HOME").orElseGet(() -> platformFolder().resolve("orrery"));
  }

  private static Path platformFolder() {
    String system = System.getProperty("os.name", "").toLowerCase(Locale.ROOT);
    Path user = variable("HOME").orElse(Path.of(System.getProperty("user.home")));
    if (system.startsWith("windows")) {
      return variable("LOCALAPPDATA").orElse(user.resolve("AppData/Local"));
    }
    if (system.startsWith("mac")) {
      return user.resolve("Library/Application Support");
    }
    return variable("XDG_STATE_HOME").orElse(user.resolve(".local/state"));
  }

  private static Optional<Path> variable(String name) {
    return Optional.ofNullable(System.getenv(name)).filter(value -> !value.isBlank()).map(Path::of);
  }
}
