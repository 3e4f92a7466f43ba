package dev.saccade.link.internal.mqtt;

import dev.saccade.config.MqttSettings;
import dev.saccade.config.internal.BrokerAddress;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import javax.net.SocketFactory;

/**
 * One TCP or TLS connection, opened here and then lent to Paho. So a failed attempt costs no Paho
 * threads and keeps its true cause, and closing from any thread ends every blocked read and write.
 */
public final class Transport extends Socket {
  /** Longer packets are cut to this length on arrival. */
  public static final int MAX_PACKET_BYTES = 2 << 20;

  /** A long packet is written in parts, so that a slow link is not taken for a dead one. */
  private static final int PART_BYTES = 16 << 10;

  private static final byte SUBSCRIBE = (byte) 0x82;
  private static final long IDLE_NANOS = Duration.ofMillis(20).toNanos();

  private final CountDownLatch written = new CountDownLatch(1);
  // As long as Paho's own queue of messages, which has a bound.
  private final Queue<byte[]> payloads = new ConcurrentLinkedQueue<>();
  private final KeepAlive keepAlive;
  private final Outbox outbox;
  // Fair, so that a ping gets out between two messages.
  private final Lock writer = new ReentrantLock(true);
  private Socket tcp = new Socket();
  private Socket stream = tcp;
  private boolean ended;
  private volatile boolean writing;
  private volatile long writtenNanos = System.nanoTime();

  Transport(KeepAlive keepAlive, Outbox outbox) {
    this.keepAlive = keepAlive;
    this.outbox = outbox;
  }

  /** The payload of the next message of QoS 0 that Paho hands on. */
  byte[] nextPayload() {
    return payloads.remove();
  }

  /** Connects, and with TLS verifies the broker's chain and host name. */
  public void open(MqttSettings settings, int timeoutMillis) throws IOException {
    BrokerAddress broker = BrokerAddress.of(settings);
    Socket plain = connectToAny(broker, timeoutMillis);
    plain.setTcpNoDelay(true);
    plain.setSoTimeout(timeoutMillis);
    stream = broker.tls() ? Tls.handshake(settings, broker, plain) : plain;
    plain.setSoTimeout(0);
  }

  private Socket connectToAny(BrokerAddress broker, int timeoutMillis) throws IOException {
    IOException failure = new UnknownHostException(broker.host());
    for (InetAddress address : InetAddress.getAllByName(broker.host())) {
      Socket attempt = freshSocket();
      try {
        attempt.connect(new InetSocketAddress(address, broker.port()), timeoutMillis);
        return attempt;
      } catch (IOException e) {
        failure = e;
      }
    }
    throw failure;
  }

  private synchronized Socket freshSocket() throws IOException {
    if (ended) {
      throw new EOFException();
    }
    tcp.close();
    tcp = new Socket();
    return tcp;
  }

  /** A factory whose only socket is this one. */
  SocketFactory asFactory() {
    return new SocketFactory() {
      @Override
      public Socket createSocket() {
        return Transport.this;
      }

      @Override
      public Socket createSocket(String host, int port) {
        return Transport.this;
      }

      @Override
      public Socket createSocket(InetAddress host, int port) {
        return Transport.this;
      }

      @Override
      public Socket createSocket(String host, int port, InetAddress local, int localPort) {
        return Transport.this;
      }

      @Override
      public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort) {
        return Transport.this;
      }
    };
  }

  @Override
  public void connect(SocketAddress ignored, int timeoutMillis) {
    // It is connected already.
  }

  @Override
  public void setSoTimeout(int millis) {
    // Paho polls only to notice a close, which ends the read here anyway.
  }

  /**
   * Reads nothing before the first write. Paho waits for ever for a reader that fails before its
   * other threads have started, and it writes only after they have.
   */
  @Override
  public InputStream getInputStream() throws IOException {
    InputStream in =
        new IncomingPackets(
            stream.getInputStream(),
            MAX_PACKET_BYTES,
            payloads::add,
            outbox::acknowledged,
            keepAlive::received);
    return new InputStream() {
      @Override
      public int read() throws IOException {
        awaitFirstWrite();
        return in.read();
      }

      @Override
      public int read(byte[] into, int offset, int most) throws IOException {
        awaitFirstWrite();
        return in.read(into, offset, most);
      }
    };
  }

  private void awaitFirstWrite() throws InterruptedIOException {
    try {
      written.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }

  /** Paho flushes after each packet, and only then is it written: none may split another. */
  @Override
  public OutputStream getOutputStream() {
    return new ByteArrayOutputStream() {
      @Override
      public void flush() throws IOException {
        if (count > 0) {
          send(buf, count);
          reset();
          if (buf[0] == SUBSCRIBE) {
            outbox.subscriptionWritten();
          }
        }
      }
    };
  }

  /** Writes one whole packet. Any thread may call it. */
  void send(byte[] packet, int length) throws IOException {
    written.countDown();
    writer.lock();
    try {
      writing = true;
      OutputStream out = stream.getOutputStream();
      for (int at = 0; at < length; at += PART_BYTES) {
        int part = Math.min(PART_BYTES, length - at);
        out.write(packet, at, part);
        keepAlive.sent(part);
      }
      writtenNanos = System.nanoTime();
      writing = false;
    } finally {
      writer.unlock();
    }
  }

  /** True if the socket has taken all that there was to write. */
  boolean isIdle(long now) {
    return !writing && now - writtenNanos > IDLE_NANOS;
  }

  /** Closes the TCP socket, never the TLS layer, whose close waits behind a stalled write. */
  @Override
  public synchronized void close() {
    ended = true;
    try {
      tcp.close();
    } catch (IOException _) {
      // It is gone either way.
    }
  }
}
