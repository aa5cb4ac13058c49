package orrery.suites.line.delivery;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Quantities;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.VerdictQueue;

/** Posts a queue's verdicts. Each leaves the queue only when the receiver has answered 2xx. */
public final class VerdictSender {
  private static final Duration TO_CONNECT = Duration.ofSeconds(5);
  private static final Duration TO_ANSWER = Duration.ofSeconds(30);
  private static final int REFUSALS_IN_A_ROUND = 3;

  private final VerdictQueue queue;
  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .connectTimeout(TO_CONNECT)
          .build();
  private final Map<String, Integer> refusals = new HashMap<>();

  public VerdictSender(VerdictQueue queue) {
    this.queue = queue;
  }

  /** Offers what waits, oldest first. Says why something still does. */
  public Optional<String> send() throws InterruptedException {
    List<String> waiting = new ArrayList<>(queue.waiting());
    refusals.keySet().retainAll(Set.copyOf(waiting));
    if (waiting.isEmpty()) {
      return Optional.empty();
    }
    Optional<VerdictQueue.Address> address = queue.address();
    if (address.isEmpty()) {
      return Optional.of("The receiver's address is lost. Start the station, or accept, again.");
    }
    // A verdict that the receiver will not have must not hold up those behind it.
    waiting.sort(Comparator.comparing(id -> refusals.getOrDefault(id, 0)));
    URI url = address.get().url();
    String who = "The receiver at " + url.getScheme() + "://" + url.getRawAuthority();
    try {
      return offer(waiting, address.get()).map(status -> who + " answers HTTP " + status + ".");
    } catch (TimeoutException e) {
      return Optional.of(who + " did not answer in " + Quantities.show(TO_ANSWER) + ".");
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      String why = cause.getMessage() == null ? "" : ": " + cause.getMessage();
      return Optional.of(who + " cannot be reached" + why + ".");
    } catch (BadInput e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  /** Gives the status of the last refusal. */
  private Optional<Integer> offer(List<String> waiting, VerdictQueue.Address address)
      throws InterruptedException, ExecutionException, TimeoutException {
    Deque<Integer> refused = new ArrayDeque<>();
    for (int i = 0; i < waiting.size() && refused.size() < REFUSALS_IN_A_ROUND; i++) {
      String id = waiting.get(i);
      Optional<Attempt> attempt = queue.read(id);
      if (attempt.isPresent()) {
        int status = post(attempt.get(), address);
        if (status / 100 == 2) {
          queue.remove(id);
        } else {
          refusals.merge(id, 1, Integer::sum);
          refused.add(status);
        }
      }
    }
    return Optional.ofNullable(refused.peekLast());
  }

  private int post(Attempt attempt, VerdictQueue.Address address)
      throws InterruptedException, ExecutionException, TimeoutException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(address.url())
            .header("Content-Type", "application/json")
            .header("Idempotency-Key", attempt.id())
            .POST(HttpRequest.BodyPublishers.ofString(VerdictFields.json(attempt)));
    token(address).ifPresent(token -> request.header("Authorization", "Bearer " + token));
    // A request's own timeout ends at the headers, and a receiver may stall after them.
    CompletableFuture<HttpResponse<Void>> answer =
        http.sendAsync(request.build(), HttpResponse.BodyHandlers.discarding());
    try {
      return answer.get(TO_ANSWER.toSeconds(), TimeUnit.SECONDS).statusCode();
    } finally {
      answer.cancel(true);
    }
  }

  /** Throws {@link BadInput} if the address names a variable that holds no token. */
  static Optional<String> token(VerdictQueue.Address address) {
    if (address.tokenVariable().isEmpty()) {
      return Optional.empty();
    }
    String token = Objects.requireNonNullElse(System.getenv(address.tokenVariable()), "").strip();
    if (!token.matches("[!-~]+")) {
      throw new BadInput(
          "The variable %s must hold the receiver's token, in ASCII with no blanks."
              .formatted(address.tokenVariable()));
    }
    return Optional.of(token);
  }
}
