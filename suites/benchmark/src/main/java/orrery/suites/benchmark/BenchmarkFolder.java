package orrery.suites.benchmark;

import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.rigs.person.TerminalOperator;
import orrery.rigs.rig.Operator;
import orrery.rigs.rig.RigFailure;
import orrery.suites.session.SessionPolicy;

/**
 * What a row works with.
 *
 * @param folder an empty one, which is removed afterwards
 * @param quick whether to use the smallest sizes, whose figures mean little
 */
record BenchmarkFolder(Path folder, boolean quick) {
  /** The model of every row that needs only one. */
  static final Profile MODEL = Profiles.load("lcd2041");

  int size(int full, int tiny) {
    return quick ? tiny : full;
  }

  /** The usual policy, with a journal that is not the user's. */
  SessionPolicy policy() {
    return SessionPolicy.standard().withHome(folder);
  }

  /** An operator who is shown nothing and never answers. */
  static Operator nobody() {
    return new TerminalOperator(InputStream.nullInputStream(), new PrintWriter(new StringWriter()));
  }

  /** A row whose work went wrong has no figure. */
  static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new RigFailure("The benchmark has no figure, because " + otherwise);
    }
  }
}
