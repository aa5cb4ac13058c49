package orrery.rigs.rig;

import java.util.Optional;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Match;
import orrery.fixtures.glass.Screen;

/**
 * A person at the rig: at a terminal, or at a station's page. Throws RigFailure if nobody answers.
 */
public interface Operator {
  /** Asks for something to be done, and returns when it has been. */
  void instruct(String instruction);

  /** Asks a yes-or-no question, with a picture of what should be on the glass if there is one. */
  Match ask(String question, Glass glass, Optional<Screen> expected);
}
