package orrery.suites.line.station;

import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.http.HandlerType;
import io.javalin.http.RedirectResponse;
import io.javalin.http.UnauthorizedResponse;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Quantities;

/** Where a station listens, and whom it lets in. */
public final class StationAccess {
  private static final Pattern PLACE =
      Pattern.compile("(?:(\\[[\\p{XDigit}:.]+]|[\\w.-]+):)?(\\d{1,5})");
  private static final Pattern OWN_HOST =
      Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?");
  private static final String COOKIE = "orrery-token";

  private final String host;
  private final int port;
  private final String token;
  private final String viewToken;

  /**
   * Opens nothing. Throws {@link BadInput} for an address beyond loopback with no token.
   *
   * @param listen {@code PORT} or {@code ADDRESS:PORT}
   * @param token empty for none
   * @param viewToken a second one that can change nothing, or empty
   */
  public StationAccess(String listen, String token, String viewToken) {
    Matcher place = PLACE.matcher(listen.strip());
    if (!place.matches()) {
      throw new BadInput(
          "\"" + listen + "\" is not a place to listen. Write PORT or ADDRESS:PORT.");
    }
    this.host = Objects.requireNonNullElse(place.group(1), "127.0.0.1");
    this.port = Quantities.integer(place.group(2), 0, 65_535);
    this.token = token;
    this.viewToken = viewToken;
    if (token.isEmpty() && !isLoopback(host)) {
      throw new BadInput(
          "Other computers can reach " + host + ", so a token is required. Set ORRERY_TOKEN.");
    }
    requireStrong("ORRERY_TOKEN", token);
    requireStrong("ORRERY_VIEW_TOKEN", viewToken);
    if (!viewToken.isEmpty() && (token.isEmpty() || token.equals(viewToken))) {
      throw new BadInput(
          "ORRERY_VIEW_TOKEN limits nobody unless ORRERY_TOKEN holds another token.");
    }
  }

  private static void requireStrong(String variable, String token) {
    if (!token.matches("|[\\w.~-]{16,}")) {
      throw new BadInput(variable + " must be 16 or more letters, digits, dots or hyphens.");
    }
  }

  private static boolean isLoopback(String host) {
    try {
      return OWN_HOST.matcher(host).matches() && InetAddress.getByName(host).isLoopbackAddress();
    } catch (UnknownHostException e) {
      throw new BadInput("\"" + host + "\" is not an address.");
    }
  }

  String host() {
    return host;
  }

  int port() {
    return port;
  }

  /** Throws the refusal, unless the request may go on. */
  void admit(Context request) {
    String asked = header(request, "Host");
    if (!token.isEmpty()) {
      requireToken(request);
    } else if (!OWN_HOST.matcher(asked).matches()) {
      // Another site can point its own name at 127.0.0.1, and would then count as the same origin.
      throw new ForbiddenResponse("Open this station as 127.0.0.1 or localhost.");
    }
    if (request.method().equals(HandlerType.GET)) {
      return;
    }
    if (!mayOperate(request)) {
      throw new ForbiddenResponse("This token can only view.");
    }
    // No form can send JSON, and another site's script must first ask leave, which is never given.
    if (!Set.of("", "http://" + asked, "https://" + asked).contains(header(request, "Origin"))
        || !Set.of("", "same-origin").contains(header(request, "Sec-Fetch-Site"))
        || !header(request, "Content-Type").matches("(?i)application/json(;.*)?")) {
      throw new ForbiddenResponse("Only the station's own page may do this, and only with JSON.");
    }
  }

  /** Whether a request that was let in may also change things. */
  boolean mayOperate(Context request) {
    return token.isEmpty() || carries(request, token);
  }

  private void requireToken(Context request) {
    for (String known : List.of(token, viewToken)) {
      if (matches(request.queryParam("token"), known) && request.method().equals(HandlerType.GET)) {
        request.header(
            "Set-Cookie",
            COOKIE + "=" + known + "; Path=/; Max-Age=31536000; HttpOnly; SameSite=Lax");
        request.header("Location", "/");
        throw new RedirectResponse();
      }
    }
    if (!carries(request, token) && !carries(request, viewToken)) {
      throw new UnauthorizedResponse("Open this station once as /?token=TOKEN.");
    }
  }

  private static boolean carries(Context request, String known) {
    return matches(request.cookie(COOKIE), known)
        || matches(header(request, "Authorization").replaceFirst("^Bearer ", ""), known);
  }

  private static boolean matches(@Nullable String offered, String known) {
    return offered != null
        && !known.isEmpty()
        && MessageDigest.isEqual(
            known.getBytes(StandardCharsets.UTF_8), offered.getBytes(StandardCharsets.UTF_8));
  }

  private static String header(Context request, String name) {
    return Objects.requireNonNullElse(request.header(name), "");
  }
}
