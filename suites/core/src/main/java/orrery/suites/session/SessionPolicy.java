package orrery.suites.session;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Spelling;
import orrery.rigs.host.OrreryHome;

/**
 * What a session may do.
 *
 * @param allowPermanent whether permanent cases may go to a real module
 * @param patience built-in cases that wait longer than this in all are skipped on a real module
 * @param home the folder that holds the journal
 * @param label the unit's id on a line, which tells the journal whose entry is whose; or empty
 * @param flags what the command that runs a case again needs beyond the rig, such as a profile file
 */
public record SessionPolicy(
    boolean allowPermanent,
    Duration patience,
    long seed,
    Path home,
    String label,
    List<String> flags) {
  /** Nothing permanent, no long waits, and the journal under {@code ORRERY_HOME}. */
  public static SessionPolicy standard() {
    return new SessionPolicy(false, Duration.ofSeconds(10), 1, OrreryHome.folder(), "", List.of());
  }

  /** Reads the words given to {@code --allow}. */
  public static boolean allowsPermanent(List<String> words) {
    for (String word : words) {
      if (!Spelling.keyword(word).equals("permanent")) {
        throw new BadInput(
            "--allow: " + Spelling.unknown(word, "a hazard to allow", List.of("permanent")));
      }
    }
    return !words.isEmpty();
  }

  public SessionPolicy allowingPermanent(boolean allow) {
    return new SessionPolicy(allow, patience, seed, home, label, flags);
  }

  public SessionPolicy withPatience(Duration longest) {
    return new SessionPolicy(allowPermanent, longest, seed, home, label, flags);
  }

  public SessionPolicy withSeed(long value) {
    return new SessionPolicy(allowPermanent, patience, value, home, label, flags);
  }

  public SessionPolicy withHome(Path folder) {
    return new SessionPolicy(allowPermanent, patience, seed, folder, label, flags);
  }

  public SessionPolicy withLabel(String unit) {
    return new SessionPolicy(allowPermanent, patience, seed, home, unit, flags);
  }

  public SessionPolicy withFlags(List<String> words) {
    return new SessionPolicy(allowPermanent, patience, seed, home, label, words);
  }
}
