package dev.saccade.station.internal.rtsp;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.config.Secret;
import dev.saccade.internal.RateLimit;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.rtsp.RtspEncoder;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/**
 * Serves each camera at {@code rtsp://HOST:PORT/ID}. One thread does all its work, and never waits.
 */
public final class RtspServer implements AutoCloseable {
  private static final int TICK_MILLIS = 100;
  private static final int STOP_SECONDS = 2;
  // The kernel's own would grow to hide many seconds of a slow client's delay.
  private static final int SOCKET_BUFFER_BYTES = 256 << 10;

  private final EventLoopGroup thread =
      new MultiThreadIoEventLoopGroup(
          1, Thread.ofPlatform().daemon().name("rtsp").factory(), NioIoHandler.newFactory());
  private final Set<RtspConnection> connections = new HashSet<>();
  private final RateLimit warnings = RateLimit.forLog();
  private final Feeds feeds;
  private final @Nullable Login login;
  private final Limits limits;
  private int port;
  private volatile int playing;

  private RtspServer(Optional<Secret> password, VideoSource source, Limits limits) {
    this.feeds = new Feeds(source, thread);
    this.login = password.map(Login::new).orElse(null);
    this.limits = limits;
  }

  /** Throws an {@link InputException} if it cannot listen there, or not without a password. */
  public static RtspServer start(
      InetSocketAddress address, Optional<Secret> password, VideoSource source) throws IOException {
    return start(address, password, source, Limits.USUAL);
  }

  static RtspServer start(
      InetSocketAddress address, Optional<Secret> password, VideoSource source, Limits limits)
      throws IOException {
    requireSafe(address, password);
    RtspServer server = new RtspServer(password, source, limits);
    ChannelFuture bound = server.bind(address).awaitUninterruptibly();
    if (!bound.isSuccess()) {
      server.close();
      throw new InputException(
          "RTSP cannot listen on %s port %s: %s; change --rtsp-port or --rtsp-listen"
              .formatted(
                  Messages.oneLine(address.getHostString()),
                  address.getPort(),
                  Messages.reason(bound.cause())),
          bound.cause());
    }
    server.port = ((InetSocketAddress) bound.channel().localAddress()).getPort();
    return server;
  }

  static void requireSafe(InetSocketAddress address, Optional<Secret> password) {
    String place = Messages.oneLine(address.getHostString());
    if (password.isPresent() && password.get().reveal().isEmpty()) {
      throw new InputException("the RTSP password is empty; put one in --rtsp-password-file");
    }
    if (password.isEmpty()
        && (address.isUnresolved() || !address.getAddress().isLoopbackAddress())) {
      throw new InputException(
          "RTSP on " + place + " would show the cameras to anyone; give --rtsp-password-file");
    }
  }

  private ChannelFuture bind(InetSocketAddress address) {
    var _ =
        thread.scheduleWithFixedDelay(
            this::doWork, TICK_MILLIS, TICK_MILLIS, TimeUnit.MILLISECONDS);
    return new ServerBootstrap()
        .group(thread)
        .channel(NioServerSocketChannel.class)
        .childOption(ChannelOption.TCP_NODELAY, true)
        .childOption(ChannelOption.SO_KEEPALIVE, true)
        .childOption(ChannelOption.SO_SNDBUF, SOCKET_BUFFER_BYTES)
        .childOption(
            ChannelOption.WRITE_BUFFER_WATER_MARK,
            new WriteBufferWaterMark(SOCKET_BUFFER_BYTES, RtpPath.MAX_WAITING_BYTES))
        .childHandler(
            new ChannelInitializer<SocketChannel>() {
              @Override
              protected void initChannel(SocketChannel channel) {
                accept(channel);
              }
            })
        .bind(address);
  }

  private void accept(SocketChannel channel) {
    long served = connections.stream().filter(connection -> !connection.isSurplus()).count();
    boolean surplus = served >= limits.clients();
    if (surplus && warnings.allow()) {
      Logger.warn(
          "RTSP: refused a client, since {} are connected; put the cameras on two stations",
          served);
    }
    RtspConnection connection = new RtspConnection(channel, feeds, login, limits, surplus);
    if (surplus && connections.size() - served >= limits.clients()) {
      connection.end();
      return;
    }
    connections.add(connection);
    channel.closeFuture().addListener(_ -> connections.remove(connection));
    channel.pipeline().addLast(new RequestDecoder(), new RtspEncoder(), connection);
  }

  private void doWork() {
    try {
      long now = System.nanoTime();
      List.copyOf(connections).forEach(connection -> connection.doWork(now));
      playing = (int) connections.stream().filter(RtspConnection::isPlaying).count();
      feeds.doWork(now);
    } catch (RuntimeException e) {
      // A periodic task that throws is never run again.
      if (warnings.allow()) {
        Logger.error(e, "RTSP: the server's timer failed");
      }
    }
  }

  public int port() {
    return port;
  }

  /** How many clients are playing. */
  public int clients() {
    return playing;
  }

  /** Ends every connection and every watch. */
  @Override
  public void close() {
    thread
        .shutdownGracefully(0, STOP_SECONDS, TimeUnit.SECONDS)
        .awaitUninterruptibly(2L * STOP_SECONDS, TimeUnit.SECONDS);
  }
}
