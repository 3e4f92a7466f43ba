package dev.saccade.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/**
 * Gives a broker two habits of RabbitMQ and AWS IoT: no retained message goes to a wildcard, and a
 * client that subscribes to a forbidden topic is dropped.
 */
final class StrictProxy implements AutoCloseable {
  private static final int PUBLISH = 3;
  private static final int SUBSCRIBE = 8;
  private static final int RETAIN = 1;
  private static final int PUBACK = 0x40;

  private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final int brokerPort;
  private final Predicate<String> forbidden;

  StrictProxy(String brokerUrl, Predicate<String> forbidden) throws IOException {
    this.brokerPort = URI.create(brokerUrl).getPort();
    this.forbidden = forbidden;
    Thread.ofVirtual().name("strict-proxy").start(this::accept);
  }

  String url() {
    return "tcp://127.0.0.1:" + server.getLocalPort();
  }

  private void accept() {
    try {
      while (true) {
        Socket client = server.accept();
        Socket broker = new Socket(InetAddress.getLoopbackAddress(), brokerPort);
        Set<String> filters = ConcurrentHashMap.newKeySet();
        Thread.ofVirtual().start(() -> pump(client, broker, filters));
        Thread.ofVirtual().start(() -> pump(broker, client, filters));
      }
    } catch (IOException _) {
      // It has been closed.
    }
  }

  private void pump(Socket from, Socket to, Set<String> filters) {
    try (from;
        to) {
      to.setTcpNoDelay(true);
      DataInputStream in = new DataInputStream(from.getInputStream());
      while (true) {
        ByteArrayOutputStream packet = new ByteArrayOutputStream();
        int header = in.readUnsignedByte();
        packet.write(header);
        ByteBuffer body = ByteBuffer.wrap(in.readNBytes(length(in, packet)));
        packet.writeBytes(body.array());
        if (header >> 4 == SUBSCRIBE) {
          String filter = text(body.position(2));
          filters.add(filter);
          if (forbidden.test(filter)) {
            return;
          }
        }
        boolean kept =
            from.getPort() == brokerPort && header >> 4 == PUBLISH && (header & RETAIN) != 0;
        if (kept && !filters.contains(text(body))) {
          send(from, new byte[] {PUBACK, 2, body.get(), body.get()});
        } else {
          send(to, packet.toByteArray());
        }
      }
    } catch (IOException _) {
      // One end has left.
    }
  }

  private static void send(Socket to, byte[] packet) throws IOException {
    synchronized (to) {
      to.getOutputStream().write(packet);
    }
  }

  private static int length(DataInputStream in, ByteArrayOutputStream copy) throws IOException {
    int digit = in.readUnsignedByte();
    copy.write(digit);
    return digit < 128 ? digit : digit - 128 + 128 * length(in, copy);
  }

  private static String text(ByteBuffer body) {
    byte[] bytes = new byte[body.getShort()];
    body.get(bytes);
    return new String(bytes, UTF_8);
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
