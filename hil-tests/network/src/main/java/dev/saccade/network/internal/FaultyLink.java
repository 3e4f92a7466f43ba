package dev.saccade.network.internal;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A bad link in front of a TCP server. Socket buffers keep their default size, so they hide delay
 * from a sender as those of a real path do. Any thread may switch a fault at any time.
 */
public class FaultyLink implements AutoCloseable {
  private enum Mode {
    OPEN,
    STALLED,
    CUT,
    DROPPING
  }

  private static final int PACKET_BYTES = 1400;
  private static final int UNTHROTTLED_READ_BYTES = 32 * 1024;
  private static final int PACKETS_IN_FLIGHT = 256;
  // Lets the throttle make up for a late wake-up, so that a busy machine keeps the rate.
  private static final long BURST_NANOS = Duration.ofMillis(20).toNanos();

  private final ServerSocket listener;
  private final InetSocketAddress target;
  private final Set<Pair> pairs = ConcurrentHashMap.newKeySet();
  private final AtomicInteger accepted = new AtomicInteger();
  private final AtomicLong uploaded = new AtomicLong();
  private final Wire uplink = new Wire();
  private final Wire downlink = new Wire();
  private volatile Mode mode = Mode.OPEN;
  private volatile int kbps;
  private volatile long delayNanos;

  protected FaultyLink(int port) throws IOException {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    listener = new ServerSocket(0, 256, loopback);
    target = new InetSocketAddress(loopback, port);
  }

  /** Listens on a free loopback port, in front of another loopback port. */
  public static FaultyLink before(int port) throws IOException {
    FaultyLink link = new FaultyLink(port);
    link.open();
    return link;
  }

  protected final void open() {
    Thread.ofPlatform().daemon().name("proxy-accept").start(this::acceptAll);
  }

  public int port() {
    return listener.getLocalPort();
  }

  /** {@code tcp://127.0.0.1:PORT}. */
  public String url() {
    return "tcp://127.0.0.1:" + port();
  }

  /** How many connections have come in. */
  public int accepted() {
    return accepted.get();
  }

  /** How many bytes have passed from clients to the server. */
  public long uploadedBytes() {
    return uploaded.get();
  }

  /** Limits each direction to this rate, which all connections share; 0 lifts the limit. */
  public void throttle(int kbps) {
    this.kbps = kbps;
  }

  /** Adds this delay in each direction. */
  public void delay(Duration oneWay) {
    delayNanos = oneWay.toNanos();
  }

  /** Holds every byte until {@link #heal}, and loses none. */
  public void stall() {
    switchTo(Mode.STALLED);
  }

  /**
   * Goes silent, as a dead radio does: bytes vanish, neither end is told, and new connections hang.
   * {@link #heal} resets the connections that the cut caught.
   */
  public void cut() {
    switchTo(Mode.CUT);
  }

  /** Resets every connection, and each new one as soon as it is accepted. */
  public void acceptAndDrop() {
    switchTo(Mode.DROPPING);
    dropConnections();
  }

  /** Resets the connections that are open now. */
  public void dropConnections() {
    pairs.forEach(Pair::reset);
  }

  /** Ends every fault. */
  public void heal() {
    kbps = 0;
    delayNanos = 0;
    switchTo(Mode.OPEN);
  }

  @Override
  public void close() {
    closeQuietly(listener);
    acceptAndDrop();
  }

  private synchronized void switchTo(Mode next) {
    if (mode == Mode.CUT && next != Mode.CUT) {
      dropConnections();
    }
    mode = next;
    notifyAll();
  }

  /** Waits out a stall, and says whether bytes pass. */
  private synchronized boolean awaitPassage() throws InterruptedException {
    while (mode == Mode.STALLED) {
      wait();
    }
    return mode != Mode.CUT;
  }

  private void acceptAll() {
    try {
      while (true) {
        admit(new Pair(listener.accept()));
      }
    } catch (IOException closed) {
      dropConnections();
    }
  }

  private synchronized void admit(Pair pair) {
    accepted.incrementAndGet();
    pairs.add(pair);
    try {
      if (mode == Mode.DROPPING) {
        pair.reset();
      } else {
        pair.start();
      }
    } catch (IOException serverIsDown) {
      pair.reset();
    }
  }

  private static void closeQuietly(Closeable socket) {
    try {
      socket.close();
    } catch (IOException ignored) {
      // It is gone either way.
    }
  }

  private static void sleepUntil(long nanos) throws InterruptedException {
    Thread.sleep(Duration.ofNanos(nanos - System.nanoTime()));
  }

  /** One direction's share of time: packets of all connections take turns on it. */
  private static final class Wire {
    private long freeAt = System.nanoTime();

    synchronized long reserve(int bytes, int kbps) {
      freeAt = Math.max(freeAt, System.nanoTime() - BURST_NANOS) + bytes * 8_000_000L / kbps;
      return freeAt;
    }
  }

  /** Bytes under way; none stands for the end of the stream. */
  @SuppressWarnings("ArrayRecordComponent") // Handed over, never compared.
  private record Packet(byte[] bytes, long dueNanos) {}

  private interface Step {
    void run() throws IOException, InterruptedException;
  }

  /** A client's connection and its twin to the server. */
  private final class Pair {
    private final Socket client;
    private final Socket server = new Socket();
    private final Set<Thread> threads = ConcurrentHashMap.newKeySet();
    private final AtomicInteger openDirections = new AtomicInteger(2);

    Pair(Socket client) {
      this.client = client;
    }

    void start() throws IOException {
      server.connect(target);
      forward(client, server, uplink);
      forward(server, client, downlink);
    }

    private void forward(Socket from, Socket to, Wire wire) throws IOException {
      to.setTcpNoDelay(true);
      BlockingQueue<Packet> path = new ArrayBlockingQueue<>(PACKETS_IN_FLIGHT);
      spawn("proxy-read", () -> read(from.getInputStream(), wire, path));
      spawn("proxy-write", () -> write(path, to));
    }

    private void read(InputStream from, Wire wire, BlockingQueue<Packet> path)
        throws IOException, InterruptedException {
      byte[] buffer = new byte[UNTHROTTLED_READ_BYTES];
      int count;
      while ((count = from.read(buffer, 0, readSize())) >= 0) {
        int rate = kbps;
        if (awaitPassage()) {
          if (rate > 0) {
            sleepUntil(wire.reserve(count, rate));
          }
          path.put(new Packet(Arrays.copyOf(buffer, count), due()));
        }
      }
      path.put(new Packet(new byte[0], due()));
    }

    private int readSize() {
      return kbps > 0 ? PACKET_BYTES : UNTHROTTLED_READ_BYTES;
    }

    private long due() {
      return System.nanoTime() + delayNanos;
    }

    private void write(BlockingQueue<Packet> path, Socket to)
        throws IOException, InterruptedException {
      for (Packet packet = path.take(); packet.bytes().length > 0; packet = path.take()) {
        sleepUntil(packet.dueNanos());
        if (awaitPassage()) {
          to.getOutputStream().write(packet.bytes());
          uploaded.addAndGet(to.equals(server) ? packet.bytes().length : 0);
        }
      }
      if (awaitPassage()) {
        to.shutdownOutput();
        if (openDirections.decrementAndGet() == 0) {
          close();
        }
      }
    }

    private void spawn(String name, Step step) {
      Runnable body =
          () -> {
            try {
              step.run();
            } catch (IOException | InterruptedException e) {
              if (mode != Mode.CUT) {
                reset();
              }
            }
          };
      Thread thread = Thread.ofPlatform().daemon().name(name).unstarted(body);
      threads.add(thread);
      thread.start();
      if (client.isClosed()) {
        thread.interrupt();
      }
    }

    void reset() {
      try {
        client.setSoLinger(true, 0);
      } catch (IOException ignored) {
        // Closed already.
      }
      close();
    }

    private void close() {
      closeQuietly(client);
      closeQuietly(server);
      threads.forEach(Thread::interrupt);
      pairs.remove(this);
    }
  }
}
