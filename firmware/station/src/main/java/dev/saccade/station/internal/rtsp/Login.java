package dev.saccade.station.internal.rtsp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.saccade.config.Secret;
import java.net.InetAddress;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Checks the password, by Digest or Basic (RFC 2617). Any user name goes with it. */
final class Login {
  private static final String REALM = "Saccade";
  private static final Pattern FIELD =
      Pattern.compile("\\G[ ,]*+(\\w++)=(?:\"([^\"]*+)\"|([^ ,]*+))");

  private final Secret password;
  private final String salt = UUID.randomUUID().toString();

  Login(Secret password) {
    this.password = password;
  }

  /** Digest comes first, since some clients take the first that they know. */
  List<String> challenges(InetAddress client) {
    return List.of(
        "Digest realm=\"%s\", nonce=\"%s\"".formatted(REALM, nonce(client)),
        "Basic realm=\"%s\"".formatted(REALM));
  }

  // It is bound to the address, not the connection: some clients answer on a new one.
  private String nonce(InetAddress client) {
    return md5(client.getHostAddress(), salt);
  }

  boolean accepts(String authorization, String method, InetAddress client) {
    String[] parts = authorization.split(" ", 2);
    return parts.length == 2
        && switch (parts[0].toLowerCase(Locale.ROOT)) {
          case "basic" -> acceptsBasic(parts[1].strip());
          case "digest" -> acceptsDigest(parts[1], method, nonce(client));
          default -> false;
        };
  }

  private boolean acceptsBasic(String encoded) {
    try {
      String[] login = new String(Base64.getDecoder().decode(encoded), UTF_8).split(":", 2);
      return login.length == 2 && same(login[1], password.reveal());
    } catch (IllegalArgumentException _) {
      return false;
    }
  }

  private boolean acceptsDigest(String text, String method, String nonce) {
    Map<String, String> fields = new HashMap<>();
    for (Matcher field = FIELD.matcher(text); field.find(); ) {
      fields.put(
          field.group(1).toLowerCase(Locale.ROOT),
          Objects.requireNonNullElse(field.group(2), field.group(3)));
    }
    // Netty reads a header's bytes as Latin-1.
    String user = new String(fields.getOrDefault("username", "").getBytes(ISO_8859_1), UTF_8);
    String expected =
        md5(
            md5(user, REALM, password.reveal()),
            nonce,
            md5(method, fields.getOrDefault("uri", "")));
    return same(fields.getOrDefault("response", "").toLowerCase(Locale.ROOT), expected);
  }

  private static boolean same(String given, String expected) {
    return MessageDigest.isEqual(given.getBytes(UTF_8), expected.getBytes(UTF_8));
  }

  // RTSP's clients know no other hash.
  private static String md5(String... parts) {
    try {
      return HexFormat.of()
          .formatHex(
              MessageDigest.getInstance("MD5").digest(String.join(":", parts).getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
