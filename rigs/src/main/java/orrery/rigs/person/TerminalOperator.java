package orrery.rigs.person;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Match;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.input.Spelling;
import orrery.rigs.rig.Operator;
import orrery.rigs.rig.RigFailure;

/**
 * A person at a terminal. Only a typed answer counts: neither Enter nor the end of input is yes.
 */
public final class TerminalOperator implements Operator {
  private final BufferedReader in;
  private final PrintWriter out;

  public TerminalOperator(InputStream in, PrintWriter out) {
    this.in = new BufferedReader(new InputStreamReader(in, StandardCharsets.UTF_8));
    this.out = out;
  }

  @Override
  public synchronized void instruct(String instruction) {
    out.println();
    answer(instruction, " Then press Enter. ");
  }

  @Override
  public synchronized Match ask(String question, Glass glass, Optional<Screen> expected) {
    out.println();
    expected.ifPresent(
        screen -> ExpectedScreenText.of(glass, screen).forEach(line -> out.println("  " + line)));
    while (true) {
      switch (Spelling.keyword(answer(question, " [y]es, [n]o or [u]nsure: "))) {
        case "y", "yes" -> {
          return Match.HOLDS;
        }
        case "n", "no" -> {
          return Match.DIFFERS;
        }
        case "u", "unsure", "?" -> {
          return Match.UNSURE;
        }
        default -> out.println("Type y, n or u.");
      }
    }
  }

  private String answer(String prompt, String how) {
    out.print(prompt + how);
    out.flush();
    String line;
    try {
      line = in.readLine();
    } catch (IOException e) {
      throw new RigFailure("The terminal cannot be read: " + e.getMessage(), e);
    }
    if (line == null) {
      out.println();
      out.flush();
      throw new RigFailure(
          "Nobody answered \""
              + prompt
              + "\": the input ended. This rig needs a person at a terminal.");
    }
    return line;
  }
}
