package dev.saccade.station.internal.rtsp;

import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Datagrams to two ports at the address that the RTSP connection comes from, and never to another.
 * They are paced, since a key frame in one burst overflows a receiver's socket.
 */
final class UdpPath implements RtpPath {
  // About 80 Mbit/s.
  private static final int BURST_PACKETS = 16;
  private static final int BURST_PAUSE_MILLIS = 2;
  private static final int BIND_ATTEMPTS = 32;
  private static final int MAX_REPORTS_READ = 16;

  private final EventLoop thread;
  private final DatagramChannel video;
  private final DatagramChannel reports;
  private final InetSocketAddress videoTo;
  private final InetSocketAddress reportsTo;
  private final Deque<byte[]> waiting = new ArrayDeque<>();
  private int waitingBytes;
  private boolean pausing;

  private UdpPath(
      Channel connection,
      DatagramChannel video,
      DatagramChannel reports,
      int videoPort,
      int reportPort) {
    InetAddress client = ((InetSocketAddress) connection.remoteAddress()).getAddress();
    this.thread = connection.eventLoop();
    this.video = video;
    this.reports = reports;
    this.videoTo = new InetSocketAddress(client, videoPort);
    this.reportsTo = new InetSocketAddress(client, reportPort);
  }

  /** Sends from an even port and the next (RFC 3550, 11), at the address that the client called. */
  static UdpPath open(Channel connection, int videoPort, int reportPort) throws IOException {
    InetAddress local = ((InetSocketAddress) connection.localAddress()).getAddress();
    for (int attempt = 1; ; attempt++) {
      DatagramChannel one = bind(local, 0);
      try {
        DatagramChannel other = bind(local, port(one) ^ 1);
        return port(one) % 2 == 0
            ? new UdpPath(connection, one, other, videoPort, reportPort)
            : new UdpPath(connection, other, one, videoPort, reportPort);
      } catch (IOException taken) {
        one.close();
        if (attempt == BIND_ATTEMPTS) {
          throw taken;
        }
      }
    }
  }

  private static DatagramChannel bind(InetAddress address, int port) throws IOException {
    DatagramChannel socket = DatagramChannel.open();
    try {
      socket.bind(new InetSocketAddress(address, port)).configureBlocking(false);
      return socket;
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  private static int port(DatagramChannel socket) {
    return socket.socket().getLocalPort();
  }

  @Override
  public String transport() {
    return "RTP/AVP;unicast;client_port=%s-%s;server_port=%s-%s"
        .formatted(videoTo.getPort(), reportsTo.getPort(), port(video), port(reports));
  }

  @Override
  public boolean isBehind() {
    return waitingBytes > MAX_WAITING_BYTES;
  }

  @Override
  public boolean isAlive() {
    boolean heard = false;
    try {
      for (int count = 0; count < MAX_REPORTS_READ; count++) {
        if (!(reports.receive(ByteBuffer.allocate(1)) instanceof InetSocketAddress from)) {
          break;
        }
        heard |= from.getAddress().equals(reportsTo.getAddress());
      }
    } catch (IOException _) {
      // Then its requests must keep the session.
    }
    return heard;
  }

  @Override
  public void sendVideo(List<byte[]> packets) {
    waiting.addAll(packets);
    waitingBytes += packets.stream().mapToInt(packet -> packet.length).sum();
    if (!pausing) {
      sendBurst();
    }
  }

  private void sendBurst() {
    for (int count = 0;
        count < BURST_PACKETS && !waiting.isEmpty() && send(video, waiting.getFirst(), videoTo);
        count++) {
      waitingBytes -= waiting.removeFirst().length;
    }
    pausing = !waiting.isEmpty();
    if (pausing) {
      var _ = thread.schedule(this::sendBurst, BURST_PAUSE_MILLIS, TimeUnit.MILLISECONDS);
    }
  }

  @Override
  public void sendReport(byte[] packet) {
    send(reports, packet, reportsTo);
  }

  /** False if the socket has no room yet. */
  private static boolean send(DatagramChannel from, byte[] packet, InetSocketAddress to) {
    try {
      return from.send(ByteBuffer.wrap(packet), to) > 0;
    } catch (IOException _) {
      return true; // Lost, as any datagram may be.
    }
  }

  @Override
  public void close() {
    waiting.clear();
    try (video;
        reports) {
      waitingBytes = 0;
    } catch (IOException _) {
      // They are gone either way.
    }
  }
}
