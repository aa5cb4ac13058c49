package orrery.suites.session;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.protocol.Hazard;
import orrery.rigs.host.OrreryHome;

/**
 * What a session may do.
 *
 * @param allowed the hazards beyond {@code restorable} that may go to a real module
 * @param patience built-in cases that wait longer than this in all are skipped on a real module
 * @param home the folder that holds the journal
 * @param label the unit's id on a line, which tells the journal whose entry is whose; or empty
 * @param flags what the command that runs a case again needs beyond the rig, such as a profile file
 * @param progress is given a line every few seconds while a lost unit is looked for
 */
public record SessionPolicy(
    Set<Hazard> allowed,
    Duration patience,
    long seed,
    Path home,
    String label,
    List<String> flags,
    Consumer<String> progress) {
  private static final List<String> ALLOWABLE = List.of("permanent", "stranding");

  /** Nothing permanent, no long waits, and the journal under {@code ORRERY_HOME}. */
  public static SessionPolicy standard() {
    return new SessionPolicy(
        Set.of(), Duration.ofSeconds(10), 1, OrreryHome.folder(), "", List.of(), line -> {});
  }

  /** Also allows the hazards that were given to {@code --allow}. Throws {@link BadInput}. */
  public SessionPolicy allowing(List<String> words) {
    Set<Hazard> all = new HashSet<>(allowed);
    for (String word : words) {
      if (!ALLOWABLE.contains(Spelling.keyword(word))) {
        throw new BadInput("--allow: " + Spelling.unknown(word, "a hazard to allow", ALLOWABLE));
      }
      all.add(Hazard.valueOf(Spelling.keyword(word).toUpperCase(Locale.ROOT)));
    }
    return new SessionPolicy(Set.copyOf(all), patience, seed, home, label, flags, progress);
  }

  public SessionPolicy withPatience(Duration longest) {
    return new SessionPolicy(allowed, longest, seed, home, label, flags, progress);
  }

  public SessionPolicy withSeed(long value) {
    return new SessionPolicy(allowed, patience, value, home, label, flags, progress);
  }

  public SessionPolicy withHome(Path folder) {
    return new SessionPolicy(allowed, patience, seed, folder, label, flags, progress);
  }

  public SessionPolicy withLabel(String unit) {
    return new SessionPolicy(allowed, patience, seed, home, unit, flags, progress);
  }

  public SessionPolicy withFlags(List<String> words) {
    return new SessionPolicy(allowed, patience, seed, home, label, words, progress);
  }

  public SessionPolicy withProgress(Consumer<String> lines) {
    return new SessionPolicy(allowed, patience, seed, home, label, flags, lines);
  }
}
