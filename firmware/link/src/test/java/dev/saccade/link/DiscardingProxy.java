package dev.saccade.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;

/**
 * Stands before a broker, and drops chosen publishes of one client with no answer, as AWS IoT does.
 */
final class DiscardingProxy implements AutoCloseable {
  private static final int PUBLISH = 3;

  final AtomicInteger discarded = new AtomicInteger();

  /** Takes a publish's topic and payload as Latin-1. */
  volatile Predicate<String> discards = _ -> false;

  private final ServerSocket listener = new ServerSocket(0, 8, InetAddress.getLoopbackAddress());

  DiscardingProxy(int brokerPort) throws IOException {
    spawn(() -> {
      while (true) {
        Socket client = listener.accept();
        Socket broker = new Socket(InetAddress.getLoopbackAddress(), brokerPort);
        client.setTcpNoDelay(true);
        broker.setTcpNoDelay(true);
        spawn(() -> broker.getInputStream().transferTo(client.getOutputStream()));
        spawn(() -> filter(client, broker));
      }
    });
  }

  String url() {
    return "tcp://127.0.0.1:" + listener.getLocalPort();
  }

  private Void filter(Socket client, Socket broker) throws IOException {
    try (client;
        broker) {
      DataInputStream in = new DataInputStream(new BufferedInputStream(client.getInputStream()));
      while (true) {
        ByteArrayOutputStream packet = new ByteArrayOutputStream();
        int type = in.readUnsignedByte();
        packet.write(type);
        int length = 0;
        for (int shift = 0, digit = 0x80; digit >= 0x80; shift += 7) {
          digit = in.readUnsignedByte();
          packet.write(digit);
          length |= (digit & 0x7F) << shift;
        }
        packet.writeBytes(in.readNBytes(length));
        if (type >> 4 == PUBLISH && discards.test(packet.toString(ISO_8859_1))) {
          discarded.incrementAndGet();
        } else {
          packet.writeTo(broker.getOutputStream());
        }
      }
    }
  }

  // Each ends with an exception, when its socket is closed.
  private static void spawn(Callable<?> work) {
    Thread.ofPlatform().daemon().name("discarding-proxy").start(new FutureTask<>(work));
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }
}
