package orrery.suites.line.delivery;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Optional;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.YamlField;
import orrery.suites.line.history.VerdictQueue;

/** What is done with each verdict besides storing it. */
public record OnVerdict(Optional<Receiver> receiver, Optional<VerdictCommand> command) {
  public static final OnVerdict NOTHING = new OnVerdict(Optional.empty(), Optional.empty());

  /**
   * A URL that is sent each verdict.
   *
   * @param queue named for the file that sets the URL, so that a mended URL gets the backlog
   */
  public record Receiver(String queue, VerdictQueue.Address address) {}

  /** Reads the key {@code on-verdict} of a file, noting what is wrong. */
  public static OnVerdict read(YamlField field, Path file) {
    field.only("url", "token-variable", "command");
    YamlField variable = field.get("token-variable");
    if (variable.isPresent() && !field.get("url").isPresent()) {
      variable.problem("\"token-variable\" goes with \"url\".");
    } else if (!variable.text("").matches("|[A-Za-z_]\\w*")) {
      variable.problem("Give the name of an environment variable here, and not the token itself.");
    }
    Path whole = file.toAbsolutePath().normalize();
    return new OnVerdict(
        field
            .get("url")
            .as(OnVerdict::url)
            .map(url -> new VerdictQueue.Address(url, variable.text("")))
            .map(address -> new Receiver(whole.toString(), address)),
        VerdictCommand.read(field.get("command"), whole.resolveSibling("")));
  }

  // What was given is not repeated, since it may hold a secret.
  private static URI url(String text) {
    try {
      URI url = new URI(text.strip());
      if (url.getRawUserInfo() != null) {
        throw new BadInput("Keep the login out of the URL. Use \"token-variable\".");
      }
      if (url.getHost() != null
          && url.getPort() <= 65_535
          && String.valueOf(url.getScheme()).matches("(?i)https?")) {
        return url;
      }
    } catch (URISyntaxException e) {
      // Refused below.
    }
    throw new BadInput("This is not a URL. Write it like https://HOST:PORT/PATH.");
  }

  /** These settings, with the others for whatever they leave unset. */
  public OnVerdict over(OnVerdict others) {
    return new OnVerdict(receiver.or(others::receiver), command.or(others::command));
  }

  /** The name of the receiver's queue, or empty. */
  public String queue() {
    return receiver.map(Receiver::queue).orElse("");
  }
}
