package dev.saccade.station.internal.rtsp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.link.VideoUnit;
import dev.saccade.station.internal.Nal;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An RTSP client that sends what it is told to, and shows what comes. */
final class PlainClient implements AutoCloseable {
  static final String TCP = "Transport: RTP/AVP/TCP;unicast;interleaved=0-1";

  /** A status of 0 stands for the end of the connection. */
  record Reply(int status, Map<String, String> headers, String body) {}

  /** The packets up to a marker, as Annex B. */
  record Frame(int timestamp, ByteBuffer annexB) {}

  final List<ByteBuffer> reports = new ArrayList<>();
  final String url;

  private final Socket socket = new Socket();
  private final DataInputStream in;
  private int requests;
  private Integer nextSequence;
  private String session = "";

  PlainClient(RtspServer server) throws IOException {
    socket.setReceiveBufferSize(64 << 10);
    socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), server.port()));
    socket.setSoTimeout(60_000);
    socket.setTcpNoDelay(true);
    in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
    url = "rtsp://127.0.0.1:" + server.port() + "/" + FakeSource.ID;
  }

  String request(String method, String target, String... headers) {
    String lines = Stream.of(headers).map(line -> line + "\r\n").collect(Collectors.joining());
    return "%s %s RTSP/1.0\r\nCSeq: %s\r\n%s%s\r\n"
        .formatted(method, target, ++requests, session, lines);
  }

  Reply ask(String method, String... headers) throws IOException {
    return exchange(request(method, url, headers));
  }

  Reply play(String transport) throws IOException {
    assertEquals(200, ask("SETUP", transport).status());
    Reply reply = ask("PLAY");
    assertEquals(200, reply.status());
    return reply;
  }

  Reply exchange(String text) throws IOException {
    write(text);
    return reply();
  }

  void write(String text) throws IOException {
    socket.getOutputStream().write(text.getBytes(ISO_8859_1));
  }

  void finishWriting() throws IOException {
    socket.shutdownOutput();
  }

  Reply reply() throws IOException {
    try {
      while (atFrame()) {
        packet();
      }
      String status = line();
      assertTrue(status.matches("RTSP/1\\.0 \\d{3} .+"), status);
      Map<String, String> headers = new HashMap<>();
      for (String line = line(); !line.isEmpty(); line = line()) {
        String[] parts = line.split(": ", 2);
        headers.putIfAbsent(parts[0], parts[1]);
      }
      if (headers.containsKey("Session")) {
        session = "Session: " + headers.get("Session").split(";", -1)[0] + "\r\n";
      }
      byte[] body = in.readNBytes(Integer.parseInt(headers.getOrDefault("Content-Length", "0")));
      return new Reply(
          Integer.parseInt(status.split(" ", -1)[1]), headers, new String(body, UTF_8));
    } catch (EOFException | SocketException _) {
      return new Reply(0, Map.of(), "");
    }
  }

  /** Reads past reports, and says whether video comes next. */
  boolean atFrame() throws IOException {
    while (true) {
      in.mark(2);
      int start = in.readUnsignedShort();
      in.reset();
      if (start != ('$' << 8 | 1)) {
        return start == '$' << 8;
      }
      packet();
    }
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int next = in.readUnsignedByte(); next != '\n'; next = in.readUnsignedByte()) {
      line.append((char) next);
    }
    return line.toString().strip();
  }

  /** The next packet of video, or null for a report, which is kept. */
  ByteBuffer packet() throws IOException {
    assertEquals('$', in.readByte());
    int channel = in.readByte();
    ByteBuffer packet = ByteBuffer.wrap(in.readNBytes(in.readUnsignedShort()));
    if (channel == 1) {
      reports.add(packet);
      return null;
    }
    int sequence = Short.toUnsignedInt(packet.getShort(2));
    assertTrue(nextSequence == null || nextSequence == sequence, "no sequence number is skipped");
    nextSequence = (sequence + 1) & 0xFFFF;
    return packet;
  }

  Frame frame() throws IOException {
    ByteArrayOutputStream annexB = new ByteArrayOutputStream();
    while (true) {
      ByteBuffer packet = packet();
      if (packet == null) {
        continue;
      }
      boolean fragment = (packet.get(12) & 0x1F) == 28;
      if (!fragment || packet.get(13) < 0) {
        annexB.writeBytes(new byte[] {0, 0, 0, 1});
        annexB.write(fragment ? (packet.get(12) & 0xE0) | (packet.get(13) & 0x1F) : packet.get(12));
      }
      int from = fragment ? 14 : 13;
      annexB.write(packet.array(), packet.arrayOffset() + from, packet.limit() - from);
      if (packet.get(1) < 0) {
        return new Frame(packet.getInt(4), ByteBuffer.wrap(annexB.toByteArray()));
      }
    }
  }

  /** Reads a frame, which must hold just the NAL units of this one, and returns its timestamp. */
  int expect(VideoUnit unit) throws IOException {
    Frame frame = frame();
    assertEquals(Nal.split(unit.data()), Nal.split(frame.annexB().array()));
    return frame.timestamp();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
