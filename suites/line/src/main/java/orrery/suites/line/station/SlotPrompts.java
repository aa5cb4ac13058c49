package orrery.suites.line.station;

import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Match;
import orrery.fixtures.glass.Screen;
import orrery.reports.picture.GlassPicture;
import orrery.rigs.rig.Operator;
import orrery.rigs.rig.RigFailure;

/** The operator as one slot meets them: through a prompt on the page. */
final class SlotPrompts implements Operator {
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  /** What the operator pressed. An instruction is answered {@code YES} when it has been done. */
  enum Answer {
    YES,
    NO,
    UNSURE
  }

  /**
   * A prompt as the page gets it. Pictures are SVG, or empty.
   *
   * @param id what an answer must quote, so that a late one cannot land on the next prompt
   * @param emulated what an emulated unit shows, since there is no glass to look at
   */
  record Prompt(String id, String text, boolean question, String expected, String emulated) {}

  private record Open(Prompt prompt, CompletableFuture<Answer> answer) {}

  private final PageRevision changes;
  private volatile @Nullable Open open;
  private volatile boolean closed;

  SlotPrompts(PageRevision changes) {
    this.changes = changes;
  }

  @Override
  public void instruct(String instruction) {
    if (await(instruction, false, "", "") != Answer.YES) {
      throw new RigFailure("The operator could not do this: " + instruction);
    }
  }

  @Override
  public Match ask(String question, Glass glass, Optional<Screen> expected) {
    return ask(question, glass, expected, Optional.empty());
  }

  /** Whether the operator says yes to a question that has no picture. */
  boolean confirm(String question) {
    return await(question, true, "", "") == Answer.YES;
  }

  /** The same operator, who is also shown an emulated unit's glass with each question. */
  Operator beside(Supplier<Optional<Screen>> emulated) {
    return new Operator() {
      @Override
      public void instruct(String instruction) {
        SlotPrompts.this.instruct(instruction);
      }

      @Override
      public Match ask(String question, Glass glass, Optional<Screen> expected) {
        return SlotPrompts.this.ask(question, glass, expected, emulated.get());
      }
    };
  }

  private Match ask(
      String question, Glass glass, Optional<Screen> expected, Optional<Screen> emulated) {
    return switch (await(question, true, picture(glass, expected), picture(glass, emulated))) {
      case YES -> Match.HOLDS;
      case NO -> Match.DIFFERS;
      case UNSURE -> Match.UNSURE;
    };
  }

  private static String picture(Glass glass, Optional<Screen> screen) {
    return screen.map(each -> GlassPicture.svg(glass, each)).orElse("");
  }

  private Answer await(String text, boolean question, String expected, String emulated) {
    Open asked =
        new Open(
            new Prompt(UUID.randomUUID().toString(), text, question, expected, emulated),
            new CompletableFuture<>());
    open = asked;
    if (closed) {
      close();
    }
    changes.announce();
    try {
      return asked.answer.orTimeout(PATIENCE.toMinutes(), TimeUnit.MINUTES).join();
    } catch (CompletionException | CancellationException e) {
      throw new RigFailure("Nobody answered \"" + text + "\"", e);
    } finally {
      open = null;
      changes.announce();
    }
  }

  Optional<Prompt> current() {
    return Optional.ofNullable(open).map(Open::prompt);
  }

  /** False if that prompt is not, or is no longer, the one being asked. */
  boolean answer(String id, Answer answer) {
    Open asked = open;
    return asked != null && asked.prompt.id.equals(id) && asked.answer.complete(answer);
  }

  /** From now on nobody answers, so that a test under way ends and restores its unit. */
  void close() {
    closed = true;
    Optional.ofNullable(open).ifPresent(asked -> asked.answer.cancel(false));
  }
}
