package orrery.rigs.serial;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import orrery.fixtures.input.BadInput;

/**
 * A serial port that a server offers over TCP.
 *
 * @param rfc2217 whether the server takes the Telnet options that set its port's speed
 * @param host a name or an address; an IPv6 address in its brackets
 */
record RemoteAddress(boolean rfc2217, String host, int port) {
  private static final Pattern URL = Pattern.compile("([a-z][a-z0-9+.-]+):/+(.*)", Pattern.DOTALL);
  private static final Pattern SERVER =
      Pattern.compile("([\\w.-]+|\\[[0-9a-f:.]+(?:%[\\w.-]+)?]):(\\d+)/?(\\?.*)?");
  private static final String FORMS = "rfc2217://HOST:PORT or socket://HOST:PORT";
  private static final int LAST_PORT = 65_535;

  /** Empty if the text names a device. Throws {@link BadInput} if it is a faulty address. */
  static Optional<RemoteAddress> parse(String text) {
    String name = text.strip().toLowerCase(Locale.ROOT);
    Matcher url = URL.matcher(name);
    if (!url.matches()) {
      if (SERVER.matcher(name).matches()) {
        throw new BadInput("\"%s\" does not name its protocol. Write %s.".formatted(text, FORMS));
      }
      return Optional.empty();
    }
    String scheme = url.group(1);
    if (!scheme.equals("rfc2217") && !scheme.equals("socket")) {
      throw new BadInput(
          "\"%s\" is not a kind of port that Orrery knows. Write a device, %s."
              .formatted(text, FORMS));
    }
    Matcher server = SERVER.matcher(url.group(2));
    if (!server.matches()) {
      throw new BadInput(
          "\"%s\" needs a host and a TCP port, like %s://bench.local:2217 or %s://[::1]:2217."
              .formatted(text, scheme, scheme));
    }
    if (server.group(3) != null) {
      throw new BadInput(
          "\"%s\" has options, and a remote port takes none. Leave out all from the \"?\" on."
              .formatted(text));
    }
    int port = server.group(2).length() > 5 ? 0 : Integer.parseInt(server.group(2));
    if (port < 1 || port > LAST_PORT) {
      throw new BadInput("The TCP port in \"%s\" must be from 1 to 65535.".formatted(text));
    }
    return Optional.of(new RemoteAddress(scheme.equals("rfc2217"), server.group(1), port));
  }

  /** The host and the port, which are the same under either protocol. */
  String server() {
    return host + ":" + port;
  }

  @Override
  public String toString() {
    return (rfc2217 ? "rfc2217://" : "socket://") + server();
  }
}
