package dev.saccade.station.internal.ts;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Cuts what one PID carries into packets of 188 bytes (2.4.3.2), and counts them. */
final class TsPackets {
  private static final int PAYLOAD_BYTES = 184;
  private static final int SYNC = 0x47;
  private static final int UNIT_START = 0x40;
  private static final int HAS_PAYLOAD = 0x10;
  private static final int HAS_ADAPTATION = 0x20;
  private static final int COUNTER_MASK = 0x0F;
  private static final int RANDOM_ACCESS = 0x40;
  private static final int HAS_CLOCK = 0x10;
  private static final int CLOCK_RESERVED_BITS = 0x7E00;
  private static final int CLOCK_FIELD_BYTES = 7;
  private static final int STUFFING = 0xFF;
  private static final byte[] NONE = {};

  private final int pid;
  private int count;

  TsPackets(int pid) {
    this.pid = pid;
  }

  /** The section must fit in one packet. */
  void writeSection(byte[] section, ByteArrayOutputStream out) {
    byte[] payload = new byte[PAYLOAD_BYTES];
    // The first byte points at the section, which follows at once.
    Arrays.fill(payload, 1, PAYLOAD_BYTES, (byte) STUFFING);
    System.arraycopy(section, 0, payload, 1, section.length);
    writePacket(ByteBuffer.wrap(payload), NONE, out);
  }

  /** Its first packet carries the program's clock (2.4.3.4). */
  void writeFrame(ByteBuffer pes, long clockTicks, boolean key, ByteArrayOutputStream out) {
    ByteBuffer fields = ByteBuffer.allocate(CLOCK_FIELD_BYTES);
    fields.put((byte) (HAS_CLOCK | (key ? RANDOM_ACCESS : 0)));
    fields
        .putInt((int) (clockTicks >> 1))
        .putShort((short) (clockTicks << 15 | CLOCK_RESERVED_BITS));
    writePacket(pes, fields.array(), out);
    while (pes.hasRemaining()) {
      writePacket(pes, NONE, out);
    }
  }

  private void writePacket(ByteBuffer payload, byte[] fields, ByteArrayOutputStream out) {
    int taken =
        Math.min(payload.remaining(), PAYLOAD_BYTES - (fields.length > 0 ? 1 + fields.length : 0));
    int adaptationBytes = PAYLOAD_BYTES - taken;
    out.write(SYNC);
    out.write((payload.position() == 0 ? UNIT_START : 0) | pid >> 8);
    out.write(pid);
    out.write(HAS_PAYLOAD | (adaptationBytes > 0 ? HAS_ADAPTATION : 0) | (count++ & COUNTER_MASK));
    if (adaptationBytes > 0) {
      out.write(adaptationBytes - 1);
      out.writeBytes(fields);
      for (int at = fields.length; at < adaptationBytes - 1; at++) {
        // The field opens with its flags, even if it is there only to fill the packet.
        out.write(at == 0 ? 0 : STUFFING);
      }
    }
    out.write(payload.array(), payload.arrayOffset() + payload.position(), taken);
    payload.position(payload.position() + taken);
  }
}
