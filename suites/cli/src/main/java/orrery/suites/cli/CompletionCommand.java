package orrery.suites.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code orrery completion}. */
@Command(
    name = "completion",
    description = "Prints a completion script for Bash and Zsh.",
    footer = {"%nExample:", "  source <(orrery completion)"})
final class CompletionCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    spec.commandLine().getOut().print(AutoComplete.bash("orrery", spec.root().commandLine()));
  }
}
