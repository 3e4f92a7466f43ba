package dev.saccade.station.internal.web;

import static java.net.HttpURLConnection.HTTP_BAD_REQUEST;
import static java.net.HttpURLConnection.HTTP_OK;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketDecoderConfig;
import io.netty.handler.codec.http.websocketx.WebSocketServerHandshaker13;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One request and its answer. Each write waits for the socket, but only so long. */
final class Exchange {
  private static final int PIECE_BYTES = 64 << 10;

  /** A page sends nothing but its goodbye. */
  private static final WebSocketDecoderConfig SILENT_PAGE =
      WebSocketDecoderConfig.newBuilder().maxFramePayloadLength(1024).build();

  private final Channel channel;
  private final HttpRequest request;
  private final Duration writeTimeout;
  private final QueryStringDecoder address;
  private final HttpHeaders answerHeaders = new DefaultHttpHeaders();

  Exchange(Channel channel, HttpRequest request, Duration writeTimeout) {
    this.channel = channel;
    this.request = request;
    this.writeTimeout = writeTimeout;
    address = new QueryStringDecoder(request.uri());
  }

  /** As it came, with no escape undone. Throws if the request is not sound HTTP. */
  String path() throws Refusal {
    if (request.decoderResult().isFailure()) {
      throw new Refusal(HTTP_BAD_REQUEST, "The request is malformed, or too long.");
    }
    return address.rawPath();
  }

  String method() {
    return request.method().name();
  }

  HttpHeaders headers() {
    return request.headers();
  }

  @Nullable String parameter(String name) throws Refusal {
    try {
      return address.parameters().getOrDefault(name, List.of()).stream().findFirst().orElse(null);
    } catch (IllegalArgumentException _) {
      throw new Refusal(HTTP_BAD_REQUEST, "The address has a malformed percent escape.");
    }
  }

  long number(String name, long otherwise) throws Refusal {
    String digits = parameter(name);
    if (digits != null && !digits.matches("-?\\d{1,15}")) {
      throw new Refusal(HTTP_BAD_REQUEST, "Give " + name + " as a whole number.");
    }
    return digits == null ? otherwise : Long.parseLong(digits);
  }

  void set(String header, String value) {
    answerHeaders.set(header, value);
  }

  void send(int status, String type, byte[] body) throws IOException {
    try (OutputStream out = begin(status, type, body.length)) {
      out.write(body);
    }
  }

  /** Starts an answer of a known length. */
  OutputStream begin(int status, String type, long length) throws IOException {
    set("Content-Length", Long.toString(length));
    return begin(status, type);
  }

  /**
   * Starts an answer that has no end, as a WebSocket if one is asked for. A browser allows a host
   * only six connections over all its windows, but does not count these.
   */
  OutputStream beginStream(String type) throws IOException, Refusal {
    if (!headers().containsValue("Upgrade", "websocket", true)) {
      if (request.protocolVersion().equals(HttpVersion.HTTP_1_1)) {
        set("Transfer-Encoding", "chunked");
      }
      set("X-Accel-Buffering", "no"); // for an nginx in front
      return begin(HTTP_OK, type);
    }
    if (!headers().contains("Sec-WebSocket-Key")
        || !headers().containsValue("Connection", "Upgrade", true)) {
      throw new Refusal(HTTP_BAD_REQUEST, "The request for a WebSocket lacks a header.");
    }
    FullHttpRequest whole =
        new DefaultFullHttpRequest(request.protocolVersion(), request.method(), request.uri());
    whole.headers().set(headers());
    await(new WebSocketServerHandshaker13("", null, SILENT_PAGE).handshake(channel, whole));
    return new Body(
        BinaryWebSocketFrame::new, new CloseWebSocketFrame(WebSocketCloseStatus.NORMAL_CLOSURE));
  }

  private OutputStream begin(int status, String type) throws IOException {
    set("Content-Type", type);
    set("Connection", "close");
    await(
        channel.writeAndFlush(
            new DefaultHttpResponse(
                HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(status), answerHeaders)));
    return new Body(DefaultHttpContent::new, LastHttpContent.EMPTY_LAST_CONTENT);
  }

  private void await(ChannelFuture write) throws IOException {
    try {
      if (!write.await(writeTimeout.toNanos(), TimeUnit.NANOSECONDS) || !write.isSuccess()) {
        var _ = channel.close();
        throw new IOException("the reader has left, or has stopped reading");
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the connection has closed");
    }
  }

  private final class Body extends OutputStream {
    private final Function<ByteBuf, Object> wrapper;
    private final Object end;

    Body(Function<ByteBuf, Object> wrapper, Object end) {
      this.wrapper = wrapper;
      this.end = end;
    }

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      for (int done = 0; done < length; done += PIECE_BYTES) {
        int count = Math.min(PIECE_BYTES, length - done);
        await(
            channel.writeAndFlush(
                wrapper.apply(Unpooled.wrappedBuffer(bytes, offset + done, count))));
      }
    }

    @Override
    public void close() throws IOException {
      await(channel.writeAndFlush(end));
    }
  }
}
