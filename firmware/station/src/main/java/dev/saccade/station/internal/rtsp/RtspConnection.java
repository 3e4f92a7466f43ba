package dev.saccade.station.internal.rtsp;

import dev.saccade.internal.RateLimit;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http.TooLongHttpLineException;
import io.netty.handler.codec.rtsp.RtspResponseStatuses;
import io.netty.handler.codec.rtsp.RtspVersions;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/** One client's connection: its limits, its login, and its requests, each answered in turn. */
final class RtspConnection extends SimpleChannelInboundHandler<HttpObject> {
  private static final Pattern SEQUENCE = Pattern.compile("\\d{1,10}");
  private static final int MAX_WAITING_REQUESTS = 16;
  private static final int REQUEST_BURST = 100;
  private static final Duration REQUEST_PERIOD = Duration.ofMillis(50);
  private static final int MAX_WRONG_PASSWORDS = 3;
  // Past this a camera is taken to be away, and the client may wait for it in PLAY.
  private static final long DESCRIBE_WAIT_NANOS = Duration.ofSeconds(2).toNanos();
  private static final int DESCRIBE_POLL_MILLIS = 10;
  private static final RateLimit WARNINGS = RateLimit.forLog();

  private record Waiting(HttpRequest request, long sinceNanos) {}

  private final Channel channel;
  private final InetAddress client;
  private final RtspSession session;
  private final @Nullable Login login;
  private final Limits limits;
  private final boolean surplus;
  private final RateLimit requests = new RateLimit(REQUEST_BURST, REQUEST_PERIOD, System::nanoTime);
  private final Deque<Waiting> waiting = new ArrayDeque<>();
  private final long openedNanos = System.nanoTime();
  private boolean admitted;
  private boolean ended;
  private int wrongPasswords;
  private long heardNanos = openedNanos;
  private long writableNanos = openedNanos;

  /** A surplus connection is only told that the server is full. */
  RtspConnection(
      SocketChannel channel, Feeds feeds, @Nullable Login login, Limits limits, boolean surplus) {
    this.channel = channel;
    this.client = channel.remoteAddress().getAddress();
    this.session = new RtspSession(channel, feeds, limits.silence());
    this.login = login;
    this.limits = limits;
    this.surplus = surplus;
  }

  boolean isSurplus() {
    return surplus;
  }

  boolean isPlaying() {
    return session.isPlaying();
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpObject message) {
    if (ended) {
      return;
    }
    HttpResponseStatus fault = faultOf(message);
    if (fault != null) {
      end(response(message, fault));
    } else if (message instanceof HttpRequest request) {
      heardNanos = System.nanoTime();
      waiting.add(new Waiting(request, heardNanos));
      if (waiting.size() == 1) {
        answerWaiting();
      }
    }
  }

  /** What is wrong with a message, if the connection cannot go on after it. */
  private @Nullable HttpResponseStatus faultOf(HttpObject message) {
    if (message.decoderResult().isFailure()) {
      return switch (message.decoderResult().cause()) {
        case TooLongHttpLineException _ -> RtspResponseStatuses.REQUEST_URI_TOO_LONG;
        case TooLongFrameException _ -> RtspResponseStatuses.REQUEST_ENTITY_TOO_LARGE;
        default -> RtspResponseStatuses.BAD_REQUEST;
      };
    }
    if (!(message instanceof HttpRequest request)) {
      return message instanceof HttpMessage ? RtspResponseStatuses.BAD_REQUEST : null;
    }
    if (!request.protocolVersion().equals(RtspVersions.RTSP_1_0)) {
      return RtspResponseStatuses.RTSP_VERSION_NOT_SUPPORTED;
    }
    if (!SEQUENCE.matcher(request.headers().get("CSeq", "")).matches()) {
      return RtspResponseStatuses.BAD_REQUEST;
    }
    if (HttpUtil.getContentLength(request, 0L) > RequestDecoder.MAX_BODY_BYTES) {
      return RtspResponseStatuses.REQUEST_ENTITY_TOO_LARGE;
    }
    boolean tooMuch = surplus || !requests.allow() || waiting.size() >= MAX_WAITING_REQUESTS;
    return tooMuch ? RtspResponseStatuses.SERVICE_UNAVAILABLE : null;
  }

  private void answerWaiting() {
    while (!ended && !waiting.isEmpty() && answer(waiting.getFirst())) {
      waiting.removeFirst();
    }
    if (!ended && !waiting.isEmpty()) {
      var _ =
          channel
              .eventLoop()
              .schedule(this::answerWaiting, DESCRIBE_POLL_MILLIS, TimeUnit.MILLISECONDS);
    }
  }

  /** Returns false if it is too early. */
  private boolean answer(Waiting next) {
    HttpRequest request = next.request();
    long now = System.nanoTime();
    FullHttpResponse response = response(request, RtspResponseStatuses.OK);
    try {
      if (!request.method().name().equals("OPTIONS")) {
        admit(request, response);
      }
      if (request.headers().contains("Require")) {
        response.headers().set("Unsupported", request.headers().get("Require"));
        throw new Refusal(RtspResponseStatuses.OPTION_NOT_SUPPORTED);
      }
      if (!session.isReadyFor(request) && now - next.sinceNanos() < DESCRIBE_WAIT_NANOS) {
        return false;
      }
      session.answer(request, response);
    } catch (Refusal refusal) {
      response.setStatus(refusal.status());
    }
    if (wrongPasswords >= MAX_WRONG_PASSWORDS) {
      end(response);
    } else {
      write(response);
      session.startVideo(now);
    }
    return true;
  }

  private void admit(HttpRequest request, FullHttpResponse response) throws Refusal {
    String given = request.headers().get("Authorization");
    admitted =
        admitted
            || login == null
            || (given != null && login.accepts(given, request.method().name(), client));
    if (!admitted && login != null) {
      if (given != null && wrongPasswords++ == 0 && WARNINGS.allow()) {
        Logger.warn("RTSP: a wrong password from {}", client.getHostAddress());
      }
      response.headers().set("WWW-Authenticate", login.challenges(client));
      throw new Refusal(RtspResponseStatuses.UNAUTHORIZED);
    }
  }

  // Netty's own names for the headers are in lower case, which some recorders do not read.
  private static FullHttpResponse response(HttpObject cause, HttpResponseStatus status) {
    FullHttpResponse response =
        new DefaultFullHttpResponse(
            RtspVersions.RTSP_1_0, status, Unpooled.wrappedBuffer(new byte[Sdp.MAX_BYTES]).clear());
    String sequence = cause instanceof HttpMessage message ? message.headers().get("CSeq", "") : "";
    if (SEQUENCE.matcher(sequence).matches()) {
      response.headers().set("CSeq", sequence);
    }
    response.headers().set("Server", "Saccade");
    return response;
  }

  private void write(FullHttpResponse response) {
    if (response.content().isReadable()) {
      response.headers().set("Content-Length", response.content().readableBytes());
    }
    var _ = channel.writeAndFlush(response, channel.voidPromise());
  }

  private void end(FullHttpResponse last) {
    ended = true;
    write(last);
    end();
  }

  void end() {
    ended = true;
    var _ = channel.close();
  }

  void doWork(long now) {
    heardNanos = session.doWork(now) ? now : heardNanos;
    writableNanos = channel.isWritable() ? now : writableNanos;
    if ((!admitted && now - openedNanos > limits.login().toNanos())
        || Math.max(now - heardNanos, now - writableNanos) > limits.silence().toNanos()) {
      end();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    ended = true;
    session.close();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (!(cause instanceof IOException) && WARNINGS.allow()) {
      Logger.error(cause, "RTSP: a connection failed");
    }
    if (ended || cause instanceof IOException) {
      end();
    } else {
      end(response(LastHttpContent.EMPTY_LAST_CONTENT, RtspResponseStatuses.INTERNAL_SERVER_ERROR));
    }
  }
}
