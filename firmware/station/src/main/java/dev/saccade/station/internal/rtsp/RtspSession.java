package dev.saccade.station.internal.rtsp;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.channel.Channel;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.rtsp.RtspResponseStatuses;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the methods of RTSP do for one connection, which plays one camera at a time. */
final class RtspSession {
  static final String METHODS =
      "OPTIONS, DESCRIBE, SETUP, PLAY, TEARDOWN, GET_PARAMETER, SET_PARAMETER";

  /** The server's address without any login, the camera, perhaps its track, perhaps a query. */
  private static final Pattern TARGET =
      Pattern.compile(
          "(?:(?<scheme>[a-zA-Z]+://)(?:[^/]*@)?(?<host>[\\w.:%\\[\\]-]+))?/(?<id>[\\w.-]+)(?:/"
              + Sdp.TRACK
              + ")?/?(?:\\?.*)?");

  private static final SecureRandom RANDOM = new SecureRandom();

  private final Channel connection;
  private final Feeds feeds;
  private final String id = HexFormat.of().toHexDigits(RANDOM.nextLong());
  private final Duration timeout;
  private @Nullable Feed feed;
  private @Nullable RtpStream stream;
  private String base = "";
  private boolean playing;

  RtspSession(Channel connection, Feeds feeds, Duration timeout) {
    this.connection = connection;
    this.feeds = feeds;
    this.timeout = timeout;
  }

  /** False while a DESCRIBE would say more after the key frame that has been asked for. */
  boolean isReadyFor(HttpRequest request) throws Refusal {
    return !request.method().name().equals("DESCRIBE") || feedOf(request).isDescribed();
  }

  /** Fills the response in. {@link #startVideo} must follow once that is written. */
  void answer(HttpRequest request, FullHttpResponse response) throws Refusal {
    String method = request.method().name();
    String claimed = request.headers().get("Session");
    boolean own = stream != null && claimed != null && claimed.split(";", -1)[0].strip().equals(id);
    if (!own
        && ((claimed != null && !method.equals("OPTIONS"))
            || method.equals("PLAY")
            || method.equals("TEARDOWN"))) {
      throw new Refusal(RtspResponseStatuses.SESSION_NOT_FOUND);
    }
    switch (method) {
      case "OPTIONS" -> response.headers().set("Public", METHODS);
      case "DESCRIBE" -> describe(feedOf(request), response);
      case "SETUP" -> setUp(request, response);
      case "PLAY" -> play(response);
      case "TEARDOWN" -> close();
      case "GET_PARAMETER", "SET_PARAMETER" -> {
        // With no body, these only keep the session.
        if (HttpUtil.getContentLength(request, 0L) > 0) {
          throw new Refusal(RtspResponseStatuses.PARAMETER_NOT_UNDERSTOOD);
        }
      }
      default -> throw new Refusal(RtspResponseStatuses.NOT_IMPLEMENTED);
    }
    if (own) {
      response.headers().set("Session", id);
    }
  }

  private Feed feedOf(HttpRequest request) throws Refusal {
    Matcher target = TARGET.matcher(request.uri());
    if (!target.matches()) {
      throw new Refusal(RtspResponseStatuses.NOT_FOUND);
    }
    String cameraId = target.group("id");
    if (feed == null || !feed.cameraId().equals(cameraId)) {
      if (stream != null) {
        throw new Refusal(RtspResponseStatuses.METHOD_NOT_VALID);
      }
      Feed next = feeds.join(cameraId);
      close();
      feed = next;
    }
    String server =
        target.group("host") == null ? "" : target.group("scheme") + target.group("host");
    base = server + "/" + cameraId + "/";
    return feed;
  }

  private void describe(Feed described, FullHttpResponse response) {
    response.headers().set("Content-Type", "application/sdp").set("Content-Base", base);
    response.content().writeCharSequence(described.sdp(), US_ASCII);
  }

  private void setUp(HttpRequest request, FullHttpResponse response) throws Refusal {
    if (playing) {
      throw new Refusal(RtspResponseStatuses.METHOD_NOT_VALID);
    }
    feedOf(request);
    RtpPath path = TransportHeader.open(request.headers().get("Transport", ""), connection);
    if (stream != null) {
      stream.path().close();
    }
    stream = new RtpStream(path, RANDOM);
    response
        .headers()
        .set("Transport", stream.transport())
        .set("Session", id + ";timeout=" + timeout.toSeconds());
  }

  private void play(FullHttpResponse response) {
    response.headers().set("Range", "npt=0.000-");
    if (!playing) {
      response
          .headers()
          .set(
              "RTP-Info", "url=" + base + Sdp.TRACK + ";" + Objects.requireNonNull(stream).start());
    }
    playing = true;
  }

  /** Does nothing unless PLAY has been answered, and nothing twice. */
  void startVideo(long now) {
    if (playing && feed != null && stream != null) {
      feed.add(stream, now);
    }
  }

  boolean isPlaying() {
    return playing;
  }

  /** Sends the report that is due, and says whether the client has given a sign of life. */
  boolean doWork(long now) {
    RtpStream current = stream;
    if (!playing || current == null) {
      return false;
    }
    current.doWork(now);
    return current.path().isAlive();
  }

  void close() {
    if (feed != null && stream != null) {
      feed.remove(stream);
      stream.path().close();
    }
    if (feed != null) {
      feeds.leave(feed);
    }
    feed = null;
    stream = null;
    playing = false;
  }
}
