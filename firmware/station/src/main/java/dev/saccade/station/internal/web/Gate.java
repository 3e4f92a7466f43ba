package dev.saccade.station.internal.web;

import static java.net.HttpURLConnection.HTTP_FORBIDDEN;
import static java.net.HttpURLConnection.HTTP_UNAUTHORIZED;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.saccade.config.InputException;
import dev.saccade.config.TextFile;
import io.netty.handler.codec.http.HttpHeaders;
import java.net.InetAddress;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides who is served: the token's holders, or with no token this machine's own browser. */
public final class Gate {
  private static final int TOKEN_BYTES = 16;
  private static final int MAX_TOKEN_FILE_BYTES = 4096;
  private static final int COOKIE_SECONDS = 30 * 24 * 3600;
  private static final Pattern LOOPBACK_HOST =
      Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[(::1|(0:){7}1)])(:\\d{1,5})?");

  private final @Nullable String token;
  private final boolean tokenIsNew;
  private final String cookieName;

  /** Any address but loopback gets a token, if it was given none. */
  public Gate(InetAddress address, int port, Optional<String> givenToken) {
    tokenIsNew = givenToken.isEmpty() && !address.isLoopbackAddress();
    token = tokenIsNew ? newToken() : givenToken.orElse(null);
    // Browsers share cookies between the ports of a host.
    cookieName = "saccade_" + port;
  }

  /** Reads a token from the first line of a file. */
  public static String readToken(Path file) {
    String token = TextFile.read(file, MAX_TOKEN_FILE_BYTES).strip().lines().findFirst().orElse("");
    if (!token.matches("[A-Za-z0-9._~-]{16,256}\\s*")) {
      throw new InputException(
          "the token in "
              + file
              + " must be 16 to 256 letters, digits or ._~- characters;"
              + " make one with: openssl rand -hex 16");
    }
    return token.strip();
  }

  private static String newToken() {
    byte[] bytes = new byte[TOKEN_BYTES];
    new SecureRandom().nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }

  /** What a link to the page must carry. A token that the user chose is never shown. */
  public String invitation() {
    return tokenIsNew ? "?token=" + token : "";
  }

  /** The cookie that stands for the token from then on, if there is a token. */
  Optional<String> cookie() {
    return Optional.ofNullable(token)
        .map(t ->
            cookieName + "=" + t + "; Path=/; HttpOnly; SameSite=Lax; Max-Age=" + COOKIE_SECONDS);
  }

  /** Throws unless the request may be served. */
  void check(String path, HttpHeaders headers, @Nullable String queryToken) throws Refusal {
    String host = header(headers, "Host");
    // After DNS rebinding a request still bears the foreign name; and it has no cookie of ours.
    if (token == null && !LOOPBACK_HOST.matcher(host).matches()) {
      throw new Refusal(
          HTTP_FORBIDDEN,
          "This viewer answers only to localhost. For other names, start it with --token-file.");
    }
    if (isCrossSite(headers, host) && !isLinkToPage(path, headers)) {
      throw new Refusal(HTTP_FORBIDDEN, "This viewer does not answer other sites.");
    }
    if (token != null && !carriesToken(headers, queryToken, token)) {
      throw new Refusal(
          HTTP_UNAUTHORIZED,
          "This viewer needs its token. Open the link that saccade printed,"
              + " or add ?token= and the token to the address.");
    }
  }

  private static boolean isCrossSite(HttpHeaders headers, String host) {
    String origin = header(headers, "Origin");
    return !List.of("", "none", "same-origin").contains(header(headers, "Sec-Fetch-Site"))
        || !List.of("", "http://" + host, "https://" + host).contains(origin);
  }

  private static boolean isLinkToPage(String path, HttpHeaders headers) {
    return path.equals("/") && header(headers, "Sec-Fetch-Dest").equals("document");
  }

  private boolean carriesToken(HttpHeaders headers, @Nullable String queryToken, String wanted) {
    return (queryToken != null && same(queryToken, wanted))
        || same(header(headers, "Authorization"), "Bearer " + wanted)
        || Arrays.stream(header(headers, "Cookie").split(";", -1))
            .anyMatch(cookie -> same(cookie.strip(), cookieName + "=" + wanted));
  }

  private static boolean same(String offered, String wanted) {
    return MessageDigest.isEqual(offered.getBytes(UTF_8), wanted.getBytes(UTF_8));
  }

  private static String header(HttpHeaders headers, String name) {
    return String.join(";", headers.getAll(name));
  }
}
