package orrery.suites.cli;

import java.util.Optional;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Match;
import orrery.fixtures.glass.Screen;
import orrery.rigs.rig.Operator;

/** Takes the progress bar away before a person is asked, since it would draw over the prompt. */
final class ProgressAwareOperator implements Operator {
  private final Operator person;
  private Optional<TerminalProgress> progress = Optional.empty();

  ProgressAwareOperator(Operator person) {
    this.person = person;
  }

  void stopsFirst(TerminalProgress shown) {
    progress = Optional.of(shown);
  }

  @Override
  public void instruct(String instruction) {
    progress.ifPresent(TerminalProgress::close);
    person.instruct(instruction);
  }

  @Override
  public Match ask(String question, Glass glass, Optional<Screen> expected) {
    progress.ifPresent(TerminalProgress::close);
    return person.ask(question, glass, expected);
  }
}
