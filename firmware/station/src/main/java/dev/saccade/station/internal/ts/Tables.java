package dev.saccade.station.internal.ts;

import java.nio.ByteBuffer;

/** The two sections that tell a reader of one program with one H.264 stream (2.4.4). */
final class Tables {
  static final int PROGRAMS_PID = 0;
  static final int MAP_PID = 0x1000;
  static final int VIDEO_PID = 0x100;

  private static final int PROGRAMS_TABLE = 0;
  private static final int MAP_TABLE = 2;
  private static final short PROGRAM = 1;
  private static final byte H264 = 0x1B;
  private static final int BEFORE_PID = 0xE000;
  private static final short NO_DESCRIPTORS = (short) 0xF000;
  private static final int BEFORE_LENGTH = 0xB000;
  private static final byte CURRENT_VERSION_0 = (byte) 0xC1;
  private static final int START_BYTES = 3;
  private static final int MAX_BYTES = 32;
  private static final int CRC_POLYNOMIAL = 0x04C11DB7;

  private Tables() {}

  static byte[] programs() {
    return finish(begin(PROGRAMS_TABLE).putShort(PROGRAM).putShort(pid(MAP_PID)));
  }

  static byte[] programMap() {
    ByteBuffer clockOnVideo = begin(MAP_TABLE).putShort(pid(VIDEO_PID)).putShort(NO_DESCRIPTORS);
    return finish(clockOnVideo.put(H264).putShort(pid(VIDEO_PID)).putShort(NO_DESCRIPTORS));
  }

  private static short pid(int pid) {
    return (short) (BEFORE_PID | pid);
  }

  // The stream and its program are both number 1, and each table is section 0 of 0.
  private static ByteBuffer begin(int table) {
    ByteBuffer section = ByteBuffer.allocate(MAX_BYTES).put((byte) table).position(START_BYTES);
    return section.putShort(PROGRAM).put(CURRENT_VERSION_0).putShort((short) 0);
  }

  private static byte[] finish(ByteBuffer section) {
    section.putShort(
        1, (short) (BEFORE_LENGTH | (section.position() - START_BYTES + Integer.BYTES)));
    byte[] bytes = new byte[section.position() + Integer.BYTES];
    section.get(0, bytes);
    return ByteBuffer.wrap(bytes)
        .putInt(section.position(), crc(bytes, section.position()))
        .array();
  }

  // Annex A. The JDK's CRC-32 takes the bits in the other order.
  private static int crc(byte[] bytes, int length) {
    int crc = -1;
    for (int at = 0; at < length; at++) {
      crc ^= bytes[at] << 24;
      for (int bit = 0; bit < Byte.SIZE; bit++) {
        crc = crc << 1 ^ (crc < 0 ? CRC_POLYNOMIAL : 0);
      }
    }
    return crc;
  }
}
