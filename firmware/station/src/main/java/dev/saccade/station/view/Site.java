package dev.saccade.station.view;

import static java.net.HttpURLConnection.HTTP_BAD_METHOD;
import static java.net.HttpURLConnection.HTTP_NOT_FOUND;
import static java.net.HttpURLConnection.HTTP_OK;
import static java.net.HttpURLConnection.HTTP_SEE_OTHER;
import static java.net.HttpURLConnection.HTTP_UNAUTHORIZED;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import dev.saccade.config.DeviceSettings;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Answers each request: with a file of the page, the reports, the video, or a refusal. */
final class Site implements HttpHandler {
  private static final Pattern FILE = Pattern.compile("/([a-z]+\\.(html|css|js|svg))");
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "js", "text/javascript; charset=utf-8",
          "svg", "image/svg+xml");
  private static final Map<String, String> SAFETY_HEADERS =
      Map.of(
          "Content-Security-Policy",
              "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
                  + " connect-src 'self'; media-src 'self' blob:; base-uri 'none';"
                  + " form-action 'none'; frame-ancestors 'none'",
          "Cross-Origin-Resource-Policy", "same-origin",
          "X-Content-Type-Options", "nosniff",
          "Referrer-Policy", "same-origin",
          "Cache-Control", "no-store");

  private final Gate gate;
  private final Streams streams;
  private final Function<String, ReportStream> reports;
  private final VideoFeeds video;

  Site(Gate gate, Streams streams, Function<String, ReportStream> reports, VideoFeeds video) {
    this.gate = gate;
    this.streams = streams;
    this.reports = reports;
    this.video = video;
  }

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    SAFETY_HEADERS.forEach(exchange.getResponseHeaders()::set);
    try {
      route(exchange);
    } catch (Refusal refusal) {
      if (refusal.status() == HTTP_UNAUTHORIZED) {
        exchange.getResponseHeaders().set("WWW-Authenticate", "Bearer");
      }
      byte[] words = (refusal.getMessage() + "\n").getBytes(UTF_8);
      send(exchange, refusal.status(), "text/plain; charset=utf-8", words);
    }
    // Not on a failure: then the server drops the connection, with no further write to wait on.
    exchange.close();
  }

  private void route(HttpExchange exchange) throws IOException, Refusal {
    String path = Objects.requireNonNullElse(exchange.getRequestURI().getRawPath(), "");
    String token = parameter(exchange, "token");
    gate.check(path, exchange.getRequestHeaders(), token);
    if (!exchange.getRequestMethod().equals("GET")) {
      exchange.getResponseHeaders().set("Allow", "GET");
      throw new Refusal(HTTP_BAD_METHOD, "This viewer answers only GET.");
    }
    String camera = Objects.requireNonNullElse(parameter(exchange, "camera"), "");
    switch (path) {
      case "/" -> sendPage(exchange, token);
      case "/api/reports" ->
          streams.serve(exchange, "application/x-ndjson", reports.apply(camera)::sendTo);
      case "/api/video" -> {
        if (!DeviceSettings.isValidId(camera)) {
          throw new Refusal(HTTP_NOT_FOUND, "Name a camera, as in /api/video?camera=gate-1.");
        }
        streams.serve(exchange, "video/mp4", out -> video.send(camera, out));
      }
      default -> sendFile(exchange, path);
    }
  }

  // The token moves from the address bar into a cookie.
  private void sendPage(HttpExchange exchange, @Nullable String token) throws IOException, Refusal {
    if (token == null) {
      sendFile(exchange, "/index.html");
      return;
    }
    gate.cookie().ifPresent(cookie -> exchange.getResponseHeaders().set("Set-Cookie", cookie));
    exchange.getResponseHeaders().set("Location", "./");
    exchange.sendResponseHeaders(HTTP_SEE_OTHER, -1);
  }

  private static void sendFile(HttpExchange exchange, String path) throws IOException, Refusal {
    Matcher name = FILE.matcher(path);
    try (InputStream file = name.matches() ? Site.class.getResourceAsStream(name.group(1)) : null) {
      if (file == null) {
        throw new Refusal(HTTP_NOT_FOUND, "There is no such page.");
      }
      send(
          exchange, HTTP_OK, Objects.requireNonNull(TYPES.get(name.group(2))), file.readAllBytes());
    }
  }

  private static void send(HttpExchange exchange, int status, String type, byte[] body)
      throws IOException {
    exchange.getResponseHeaders().set("Content-Type", type);
    if (exchange.getRequestMethod().equals("HEAD")) {
      exchange.sendResponseHeaders(status, -1);
    } else {
      exchange.sendResponseHeaders(status, body.length);
      exchange.getResponseBody().write(body);
    }
  }

  // Neither an id nor a token has a character that needs escaping.
  private static @Nullable String parameter(HttpExchange exchange, String name) {
    String query = Objects.requireNonNullElse(exchange.getRequestURI().getQuery(), "");
    return Arrays.stream(query.split("&", -1))
        .filter(pair -> pair.startsWith(name + "="))
        .map(pair -> pair.substring(name.length() + 1))
        .findFirst()
        .orElse(null);
  }
}
