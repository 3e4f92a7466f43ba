package dev.saccade.link.internal.wire;

import dev.saccade.link.VideoUnit;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A spool segment, on disk and on the wire: units of one stream in sequence, from a key frame on.
 * Each unit carries its own checksum.
 *
 * <pre>
 * "SCSG" | u8 version | u32 count | count times: u32 length, the unit as on the video topic
 * </pre>
 */
public final class SegmentFormat {
  public static final int MAX_BYTES = 32 << 20;

  private static final int MAGIC = 0x53435347;
  private static final int VERSION = 1;
  private static final int HEADER_BYTES = Integer.BYTES + 1 + Integer.BYTES;

  private SegmentFormat() {}

  /** The length of a segment of {@code count} units that hold {@code unitBytes} in all. */
  public static long length(int count, long unitBytes) {
    return HEADER_BYTES + (long) count * Integer.BYTES + unitBytes;
  }

  public static byte[] write(List<VideoUnit> units) {
    long unitBytes = units.stream().mapToLong(unit -> unit.data().length).sum();
    ByteBuffer out = ByteBuffer.allocate(Math.toIntExact(length(units.size(), unitBytes)));
    out.putInt(MAGIC).put((byte) VERSION).putInt(units.size());
    units.forEach(unit -> out.putInt(unit.data().length).put(unit.data()));
    return out.array();
  }

  /** True if a later release wrote it. */
  public static boolean isNewer(byte[] segment) {
    ByteBuffer in = ByteBuffer.wrap(segment);
    return segment.length >= HEADER_BYTES && in.getInt() == MAGIC && (in.get() & 0xFF) > VERSION;
  }

  /** The units up to the first that is damaged, since those still decode; perhaps none. */
  public static List<VideoUnit> read(byte[] segment) {
    List<VideoUnit> units = new ArrayList<>();
    ByteBuffer in = ByteBuffer.wrap(segment);
    if (segment.length < HEADER_BYTES || in.getInt() != MAGIC || in.get() != VERSION) {
      return units;
    }
    for (int count = in.getInt(); count > 0 && in.remaining() >= Integer.BYTES; count--) {
      int length = in.getInt();
      if (length < 0 || length > in.remaining()) {
        break;
      }
      byte[] data = new byte[length];
      in.get(data);
      VideoUnit unit = UnitFormat.read(data);
      if (unit == null
          || !(units.isEmpty() ? unit.info().isKey() : follows(units.getLast(), unit))) {
        break;
      }
      units.add(unit);
    }
    return units;
  }

  private static boolean follows(VideoUnit before, VideoUnit unit) {
    return unit.streamId() == before.streamId() && unit.sequence() == before.sequence() + 1;
  }
}
