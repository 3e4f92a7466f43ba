package dev.saccade.station.internal.web;

import static java.net.HttpURLConnection.HTTP_BAD_METHOD;
import static java.net.HttpURLConnection.HTTP_BAD_REQUEST;
import static java.net.HttpURLConnection.HTTP_INTERNAL_ERROR;
import static java.net.HttpURLConnection.HTTP_NOT_FOUND;
import static java.net.HttpURLConnection.HTTP_OK;
import static java.net.HttpURLConnection.HTTP_SEE_OTHER;
import static java.net.HttpURLConnection.HTTP_UNAUTHORIZED;
import static java.net.HttpURLConnection.HTTP_UNAVAILABLE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.saccade.config.DeviceSettings;
import dev.saccade.config.Messages;
import dev.saccade.internal.Json;
import dev.saccade.link.Subscription;
import dev.saccade.station.internal.library.Timeline;
import dev.saccade.station.internal.live.Camera;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Answers each request: with a file of the page, a stream, a picture, figures, or a refusal. */
public final class Site {
  /** An open page holds one for its reports, and one for each video that it plays. */
  public static final int MAX_STREAMS = 128;

  private static final String FILES = "/dev/saccade/station/view";
  private static final String TEXT = "text/plain; charset=utf-8";
  private static final Pattern FILE = Pattern.compile("/[a-z]+\\.(html|css|js|svg)");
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

  private interface LongAnswer {
    void send() throws IOException, InterruptedException, Refusal;
  }

  private final Gate gate;
  private final Sources sources;
  private final Optional<Timeline> timeline;
  private final Semaphore places = new Semaphore(MAX_STREAMS);

  public Site(Gate gate, Sources sources) {
    this.gate = gate;
    this.sources = sources;
    timeline = sources.recorders().map(recorders -> new Timeline(recorders.library()));
  }

  void handle(Exchange exchange) throws IOException, InterruptedException {
    SAFETY_HEADERS.forEach(exchange::set);
    try {
      route(exchange);
    } catch (Refusal refusal) {
      if (refusal.status() == HTTP_UNAUTHORIZED) {
        exchange.set("WWW-Authenticate", "Bearer");
      }
      exchange.send(refusal.status(), TEXT, (refusal.getMessage() + "\n").getBytes(UTF_8));
    }
  }

  private void route(Exchange exchange) throws IOException, InterruptedException, Refusal {
    String path = exchange.path();
    String token = exchange.parameter("token");
    gate.check(path, exchange.headers(), token);
    boolean asksForSize = exchange.method().equals("HEAD") && path.equals("/api/recording");
    if (!exchange.method().equals("GET") && !asksForSize) {
      exchange.set("Allow", "GET");
      throw new Refusal(HTTP_BAD_METHOD, "This viewer answers only GET.");
    }
    String camera = Objects.requireNonNullElse(exchange.parameter("camera"), "");
    switch (path) {
      case "/" -> sendPage(exchange, token);
      case "/metrics" -> exchange.send(HTTP_OK, Metrics.CONTENT_TYPE, Metrics.of(sources));
      case "/api/reports" -> inPlace(() -> sendReports(exchange, camera));
      case "/api/video" -> inPlace(() -> sendVideo(exchange, camera));
      case "/api/snapshot" -> sendSnapshot(exchange, camera);
      case "/api/timeline" -> sendTimeline(exchange, camera);
      case "/api/recording" -> inPlace(() -> Playback.send(exchange, recording(exchange, camera)));
      default -> sendFile(exchange, path);
    }
  }

  private void inPlace(LongAnswer answer) throws IOException, InterruptedException, Refusal {
    if (!places.tryAcquire()) {
      throw new Refusal(HTTP_UNAVAILABLE, "Too many people are watching. Close another page.");
    }
    try {
      answer.send();
    } finally {
      places.release();
    }
  }

  // The token moves from the address bar into a cookie.
  private void sendPage(Exchange exchange, @Nullable String token) throws IOException, Refusal {
    if (token == null) {
      sendFile(exchange, "/index.html");
      return;
    }
    gate.cookie().ifPresent(cookie -> exchange.set("Set-Cookie", cookie));
    exchange.set("Location", "./");
    exchange.send(HTTP_SEE_OTHER, TEXT, new byte[0]);
  }

  private static void sendFile(Exchange exchange, String path) throws IOException, Refusal {
    Matcher name = FILE.matcher(path);
    try (InputStream file = name.matches() ? Site.class.getResourceAsStream(FILES + path) : null) {
      if (file == null) {
        throw new Refusal(HTTP_NOT_FOUND, "There is no such page.");
      }
      exchange.send(HTTP_OK, Objects.requireNonNull(TYPES.get(name.group(1))), file.readAllBytes());
    }
  }

  private void sendReports(Exchange exchange, String camera)
      throws IOException, InterruptedException, Refusal {
    try (OutputStream out = exchange.beginStream("application/x-ndjson")) {
      new ReportStream(sources, camera).sendTo(out);
    }
  }

  // A camera that is not on the list yet may be about to come.
  private void sendVideo(Exchange exchange, String id)
      throws IOException, InterruptedException, Refusal {
    if (!DeviceSettings.isValidId(id) || !sources.cameras().mayList(id)) {
      throw new Refusal(HTTP_NOT_FOUND, "Name a camera, as in /api/video?camera=gate-1.");
    }
    Watcher watcher = new Watcher(() -> sources.cameras().seen(id));
    try (Subscription _ = sources.feeds().watch(id, watcher);
        OutputStream out = exchange.beginStream("video/mp4")) {
      watcher.sendTo(out, () -> sources.feeds().requestKeyFrame(id));
    }
  }

  private void sendSnapshot(Exchange exchange, String id)
      throws IOException, InterruptedException, Refusal {
    boolean reachable = List.of("online", "silent").contains(listed(id).state(System.nanoTime()));
    byte[] jpeg = sources.snapshots().of(id, reachable);
    if (jpeg.length == 0) {
      throw new Refusal(HTTP_NOT_FOUND, "That camera has sent no snapshot.");
    }
    exchange.send(HTTP_OK, "image/jpeg", jpeg);
  }

  private void sendTimeline(Exchange exchange, String id) throws IOException, Refusal {
    listed(id);
    long to = exchange.number("to", System.currentTimeMillis());
    long from = exchange.number("from", to - Timeline.MAX_SPAN_MILLIS);
    if (to < from || to - from > Timeline.MAX_SPAN_MILLIS) {
      throw new Refusal(HTTP_BAD_REQUEST, "Give from and to in order, at most 26 hours apart.");
    }
    Map<String, Object> span;
    try {
      span = timeline.orElseThrow(Site::noRecording).of(id, from, to);
    } catch (IOException e) {
      throw new Refusal(
          HTTP_INTERNAL_ERROR, "The recordings cannot be read: " + Messages.reason(e) + ".");
    }
    exchange.send(HTTP_OK, "application/json", Json.write(span));
  }

  private Path recording(Exchange exchange, String camera) throws Refusal {
    String name = Objects.requireNonNullElse(exchange.parameter("file"), "");
    return sources
        .recorders()
        .flatMap(recorders -> recorders.library().find(camera, name))
        .orElseThrow(Site::noRecording);
  }

  private Camera listed(String id) throws Refusal {
    Camera camera = sources.cameras().find(id);
    if (camera == null) {
      throw new Refusal(HTTP_NOT_FOUND, "There is no such camera.");
    }
    return camera;
  }

  private static Refusal noRecording() {
    return new Refusal(HTTP_NOT_FOUND, "There is no such recording.");
  }
}
