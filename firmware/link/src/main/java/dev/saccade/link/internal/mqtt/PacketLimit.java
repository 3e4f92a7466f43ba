package dev.saccade.link.internal.mqtt;

import dev.saccade.link.internal.wire.Varint;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/**
 * Cuts each MQTT packet that comes in to a limit, and skips its rest. Paho allocates whatever
 * length a packet claims, up to 256 MB, and anyone who may publish can make such a packet.
 */
final class PacketLimit extends InputStream {
  private static final int MAX_LENGTH_BYTES = 4;

  private final InputStream in;
  private final int limit;
  // The state is all in fields: a read may time out anywhere, and is then repeated.
  private final ByteBuffer header = ByteBuffer.allocate(1 + MAX_LENGTH_BYTES).limit(0);
  private int type = -1;
  private int length;
  private int lengthBytes;
  private int bodyLeft;
  private int excess;

  PacketLimit(InputStream in, int limit) {
    this.in = new BufferedInputStream(in);
    this.limit = limit;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] into, int offset, int most) throws IOException {
    if (!header.hasRemaining() && bodyLeft == 0) {
      skipExcess();
      readHeader();
    }
    if (header.hasRemaining()) {
      int count = Math.min(most, header.remaining());
      header.get(into, offset, count);
      return count;
    }
    int count = in.read(into, offset, Math.min(most, bodyLeft));
    bodyLeft -= Math.max(count, 0);
    return count;
  }

  private void skipExcess() throws IOException {
    for (; excess > 0; excess--) {
      next();
    }
  }

  private void readHeader() throws IOException {
    if (type < 0) {
      type = next();
      length = 0;
      lengthBytes = 0;
    }
    int digit;
    do {
      if (lengthBytes == MAX_LENGTH_BYTES) {
        throw new IOException("not MQTT");
      }
      digit = next();
      length |= (digit & 0x7F) << (7 * lengthBytes++);
    } while (digit >= 0x80);
    bodyLeft = Math.min(length, limit);
    excess = length - bodyLeft;
    header.clear().put((byte) type);
    Varint.put(header, bodyLeft);
    header.flip();
    type = -1;
  }

  private int next() throws IOException {
    int value = in.read();
    if (value < 0) {
      throw new EOFException();
    }
    return value;
  }
}
