package dev.saccade.link.internal.wire;

import dev.saccade.link.FrameInfo;
import dev.saccade.link.GyroSample;
import dev.saccade.link.VideoUnit;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The link's framing of an access unit: SPS and PPS if any, the header's SEI, the gyro's SEI if
 * any, then the slices. The header's body, with fixed fields in big-endian order:
 *
 * <pre>
 * u8 version | u8 flags | u32 stream id | varint sequence | signed capture ns | signed wall ms
 * varint length of the unit without this SEI | fields that later releases add
 * u32 CRC-32 of the body so far, and then of the unit without this SEI
 * </pre>
 */
public final class UnitFormat {
  static final int VERSION = 1;

  private static final byte[] HEADER_UUID =
      HexFormat.of().parseHex("5acca0de7c1b4e6f9d3a81b2c4e5f601");
  private static final byte[] GYRO_UUID =
      HexFormat.of().parseHex("5acca0de7c1b4e6f9d3a81b2c4e5f602");
  private static final List<FrameInfo.Kind> KINDS =
      List.of(FrameInfo.Kind.KEY, FrameInfo.Kind.P, FrameInfo.Kind.B);
  private static final int KIND_MASK = 3;
  private static final int REORDERED = 4;
  private static final int MOTION = 8;
  private static final int MAX_BODY_BYTES = 64;
  // So that the header always lies whole in the first message.
  private static final int LAST_HEADER_START = 768;
  private static final int NAL_TYPE_MASK = 0x1F;
  private static final int NAL_SPS = 7;
  private static final int NAL_DELIMITER = 9;

  private UnitFormat() {}

  /**
   * What a first message claims. Nothing in it is checked until the unit is whole.
   *
   * @param unitBytes the length of the whole unit
   */
  public record Header(Sei sei, int streamId, long sequence, FrameInfo info, int unitBytes) {}

  public static byte[] write(
      int streamId, long sequence, FrameInfo info, byte[] coded, int length) {
    int split = afterParameterSets(coded, length);
    byte[] gyro =
        info.gyro().isEmpty()
            ? new byte[0]
            : Sei.write(GYRO_UUID, GyroFormat.write(info.gyro(), info.captureNanos()));
    int flags =
        KINDS.indexOf(info.kind())
            | (info.reordered() ? REORDERED : 0)
            | (info.motion() ? MOTION : 0);
    ByteBuffer body = ByteBuffer.allocate(MAX_BODY_BYTES);
    body.put((byte) VERSION).put((byte) flags).putInt(streamId);
    Varint.put(body, sequence);
    Varint.putSigned(body, info.captureNanos());
    Varint.putSigned(body, info.wallMillis());
    Varint.put(body, (long) length + gyro.length);
    CRC32 crc = new CRC32();
    crc.update(body.array(), 0, body.position());
    crc.update(coded, 0, split);
    crc.update(gyro);
    crc.update(coded, split, length - split);
    byte[] header = Sei.write(HEADER_UUID, body.putInt((int) crc.getValue()).flip());
    return ByteBuffer.allocate(length + header.length + gyro.length)
        .put(coded, 0, split)
        .put(header)
        .put(gyro)
        .put(coded, split, length - split)
        .array();
  }

  // Some players recognise a raw stream only if it opens with an SPS.
  private static int afterParameterSets(byte[] coded, int length) {
    for (int at = 0; at + 3 < length && at <= LAST_HEADER_START; at++) {
      if (coded[at] == 0 && coded[at + 1] == 0 && coded[at + 2] == 1) {
        int type = coded[at + 3] & NAL_TYPE_MASK;
        if (type < NAL_SPS || type > NAL_DELIMITER) {
          return at > 0 && coded[at - 1] == 0 ? at - 1 : at;
        }
      }
    }
    return 0;
  }

  /** The header, if this message starts a unit of a version that is known. */
  public static @Nullable Header header(byte[] message) {
    Sei sei = headerSei(message);
    if (sei == null) {
      return null;
    }
    try {
      ByteBuffer body = sei.body().duplicate();
      int version = body.get();
      int flags = body.get();
      int streamId = body.getInt();
      long sequence = Varint.get(body);
      long captureNanos = Varint.getSigned(body);
      long wallMillis = Varint.getSigned(body);
      long length = Varint.get(body);
      int seiBytes = sei.end() - sei.start();
      if (version != VERSION
          || (flags & KIND_MASK) >= KINDS.size()
          || sequence < 0
          || length < 0
          || length > VideoUnit.MAX_BYTES - seiBytes
          || body.remaining() < Integer.BYTES) {
        return null;
      }
      FrameInfo info =
          new FrameInfo(
              KINDS.get(flags & KIND_MASK),
              captureNanos,
              wallMillis,
              (flags & REORDERED) != 0,
              (flags & MOTION) != 0,
              List.of());
      return new Header(sei, streamId, sequence, info, (int) length + seiBytes);
    } catch (BufferUnderflowException _) {
      return null;
    }
  }

  /** True if the message starts a unit from a release that this one cannot read. */
  public static boolean isNewer(byte[] message) {
    Sei sei = headerSei(message);
    return sei != null && sei.body().hasRemaining() && (sei.body().get(0) & 0xFF) > VERSION;
  }

  private static @Nullable Sei headerSei(byte[] message) {
    for (int at = 0; at <= LAST_HEADER_START && at < message.length; at++) {
      Sei sei = message[at] == 0 ? Sei.read(HEADER_UUID, message, at) : null;
      if (sei != null) {
        return sei;
      }
    }
    return null;
  }

  /** The unit, if {@code data} is whole and passes its checksum. */
  public static @Nullable VideoUnit read(byte[] data) {
    Header header = header(data);
    if (header == null || header.unitBytes() != data.length || !intact(header.sei(), data)) {
      return null;
    }
    FrameInfo bare = header.info();
    Sei gyro = Sei.read(GYRO_UUID, data, header.sei().end());
    try {
      List<GyroSample> samples =
          gyro == null ? List.of() : GyroFormat.read(gyro.body(), bare.captureNanos());
      FrameInfo info =
          new FrameInfo(
              bare.kind(),
              bare.captureNanos(),
              bare.wallMillis(),
              bare.reordered(),
              bare.motion(),
              samples);
      return new VideoUnit(header.streamId(), header.sequence(), info, data);
    } catch (BufferUnderflowException _) {
      return null;
    }
  }

  private static boolean intact(Sei header, byte[] data) {
    int fields = header.body().limit() - Integer.BYTES;
    CRC32 crc = new CRC32();
    crc.update(header.body().slice(0, fields));
    crc.update(data, 0, header.start());
    crc.update(data, header.end(), data.length - header.end());
    return header.body().getInt(fields) == (int) crc.getValue();
  }
}
