package dev.saccade.link.internal.mqtt;

import dev.saccade.link.internal.wire.Varint;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/**
 * The broker's packets as Paho is to read them. Each is cut to a limit, since Paho allocates
 * whatever length one claims, up to 256 MB. The payloads of QoS 0, which is how video comes, go
 * past Paho, since it reads them byte by byte. It gets the empty message, and so keeps the order.
 * Acknowledgements go past it too, to the {@link Outbox}.
 */
final class IncomingPackets extends InputStream {
  private static final int MAX_LENGTH_BYTES = 4;
  private static final int PUBLISH_AT_QOS_0 = 0x30;
  private static final int PUBACK = 0x40;
  private static final int TYPE_AND_QOS = 0xF6;
  private static final int BUFFER_BYTES = 32 << 10;

  private final DataInputStream in;
  private final int limit;
  private final Consumer<byte[]> payloads;
  private final IntConsumer acknowledgements;
  private final IntConsumer activity;
  private ByteBuffer packet = ByteBuffer.allocate(0);

  /**
   * {@code activity} hears of bytes as they come, so that a slow packet is not taken for silence.
   */
  IncomingPackets(
      InputStream in,
      int limit,
      Consumer<byte[]> payloads,
      IntConsumer acknowledgements,
      IntConsumer activity) {
    this.in = new DataInputStream(new BufferedInputStream(in, BUFFER_BYTES));
    this.limit = limit;
    this.payloads = payloads;
    this.acknowledgements = acknowledgements;
    this.activity = activity;
  }

  @Override
  public int read() throws IOException {
    return unread().get() & 0xFF;
  }

  @Override
  public int read(byte[] into, int offset, int most) throws IOException {
    int count = Math.min(most, unread().remaining());
    packet.get(into, offset, count);
    return count;
  }

  private ByteBuffer unread() throws IOException {
    if (!packet.hasRemaining()) {
      packet = next();
    }
    return packet;
  }

  private ByteBuffer next() throws IOException {
    byte type = in.readByte();
    int length = readLength();
    while (type == PUBACK && length == Short.BYTES) {
      int id = in.readUnsignedShort();
      activity.accept(length);
      acknowledgements.accept(id);
      type = in.readByte();
      length = readLength();
    }
    int kept = Math.min(length, limit);
    byte[] body;
    if ((type & TYPE_AND_QOS) == PUBLISH_AT_QOS_0) {
      int topicBytes = in.readUnsignedShort();
      int payloadBytes = kept - Short.BYTES - topicBytes;
      if (payloadBytes < 0) {
        throw new IOException("not MQTT");
      }
      body =
          ByteBuffer.allocate(kept - payloadBytes)
              .putShort((short) topicBytes)
              .put(take(topicBytes))
              .array();
      payloads.accept(take(payloadBytes));
    } else {
      body = take(kept);
    }
    for (int excess = length - kept; excess > 0; ) {
      excess -= take(Math.min(excess, BUFFER_BYTES)).length;
    }
    ByteBuffer out = ByteBuffer.allocate(1 + MAX_LENGTH_BYTES + body.length).put(type);
    Varint.put(out, body.length);
    return out.put(body).flip();
  }

  private int readLength() throws IOException {
    int length = 0;
    for (int n = 0; n < MAX_LENGTH_BYTES; n++) {
      byte digit = in.readByte();
      length |= (digit & 0x7F) << (7 * n);
      if (digit >= 0) {
        return length;
      }
    }
    throw new IOException("not MQTT");
  }

  private byte[] take(int length) throws IOException {
    byte[] bytes = new byte[length];
    for (int at = 0; at < length; ) {
      int count = in.read(bytes, at, length - at);
      if (count < 0) {
        throw new EOFException();
      }
      activity.accept(count);
      at += count;
    }
    return bytes;
  }
}
