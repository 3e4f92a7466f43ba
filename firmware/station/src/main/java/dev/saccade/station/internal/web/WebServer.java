package dev.saccade.station.internal.web;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/** Takes one request on each connection, and answers it on a virtual thread that may wait. */
@SuppressWarnings("FutureReturnValueIgnored") // A connection that fails to close is gone anyway.
public final class WebServer implements AutoCloseable {
  private static final int MAX_CONNECTIONS = 512;
  private static final int MAX_LINE_BYTES = 8 << 10;
  private static final int MAX_HEADER_BYTES = 64 << 10;
  private static final Duration REQUEST_TIMEOUT = Duration.ofSeconds(15);

  private final EventLoopGroup loop;
  private final ExecutorService requests =
      Executors.newThreadPerTaskExecutor(Thread.ofVirtual().name("viewer-request-", 1).factory());
  private final Duration writeTimeout;
  private final Channel listener;
  private volatile @Nullable Site site;

  /** Only the loop's thread counts. */
  private int connections;

  /** Takes the port. Throws {@link InputException} if it cannot be had. */
  public WebServer(InetSocketAddress address, Duration writeTimeout) {
    this.writeTimeout = writeTimeout;
    // Netty's use of Unsafe would make the JVM print four lines of warning.
    System.getProperties().putIfAbsent("io.netty.noUnsafe", "true");
    ThreadFactory threads = Thread.ofPlatform().name("viewer-sockets").daemon().factory();
    loop = new MultiThreadIoEventLoopGroup(1, threads, NioIoHandler.newFactory());
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loop)
            .channel(NioServerSocketChannel.class)
            .option(ChannelOption.AUTO_READ, false)
            .childHandler(new Entrance())
            .bind(address)
            .awaitUninterruptibly();
    listener = bound.channel();
    if (!bound.isSuccess()) {
      close();
      throw new InputException(
          "the viewer cannot listen on %s port %d: %s; choose another with --port"
              .formatted(
                  address.getAddress().getHostAddress(),
                  address.getPort(),
                  Messages.reason(bound.cause())),
          bound.cause());
    }
  }

  public int port() {
    return ((InetSocketAddress) listener.localAddress()).getPort();
  }

  /** Starts to accept connections. */
  public void serve(Site pages) {
    site = pages;
    listener.config().setAutoRead(true);
  }

  @Override
  public void close() {
    loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    requests.shutdownNow();
    requests.close();
  }

  private void answer(Channel channel, HttpRequest request) {
    try {
      Site pages = site;
      if (pages != null) {
        pages.handle(new Exchange(channel, request, writeTimeout));
      }
    } catch (IOException | InterruptedException _) {
      // The reader has left, or has stopped reading.
    } catch (RuntimeException e) {
      Logger.error(e, "the viewer failed to answer a request");
    } finally {
      channel.close();
    }
  }

  private final class Entrance extends ChannelInitializer<Channel> {
    @Override
    protected void initChannel(Channel channel) {
      connections++;
      channel.closeFuture().addListener(_ -> connections--);
      if (connections > MAX_CONNECTIONS) {
        channel.close();
        return;
      }
      HttpDecoderConfig limits =
          new HttpDecoderConfig()
              .setMaxInitialLineLength(MAX_LINE_BYTES)
              .setMaxHeaderSize(MAX_HEADER_BYTES);
      channel.pipeline().addLast(new HttpServerCodec(limits), new Caller(channel));
    }
  }

  private final class Caller extends SimpleChannelInboundHandler<Object> {
    private final Future<?> patience;
    private @Nullable Future<?> answer;

    Caller(Channel channel) {
      Runnable hangUp = channel::close;
      patience = loop.schedule(hangUp, REQUEST_TIMEOUT.toNanos(), TimeUnit.NANOSECONDS);
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, Object message) {
      if (message instanceof HttpRequest request && answer == null) {
        patience.cancel(false);
        answer = requests.submit(() -> answer(context.channel(), request));
      } else if (message instanceof HttpRequest || message instanceof CloseWebSocketFrame) {
        // Reading on would only pile up requests that get no answer.
        context.channel().config().setAutoRead(false);
        if (message instanceof CloseWebSocketFrame) {
          context.close();
        }
      }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      patience.cancel(false);
      if (answer != null) {
        answer.cancel(true);
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      context.close();
    }
  }
}
