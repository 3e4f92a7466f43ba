package dev.saccade.station.internal.ts;

import dev.saccade.link.VideoUnit;
import dev.saccade.station.internal.Nal;
import dev.saccade.station.internal.PlayClock;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.PriorityQueue;

/**
 * One camera's units as a transport stream with one program. Each is shown at its capture time, and
 * leaves at once. One thread at a time may use it.
 */
public final class TsMuxer {
  // Decoding times and the clock run ahead of the first picture, and must not start below zero.
  private static final int ORIGIN_TICKS = PlayClock.TICKS_PER_SECOND;
  private static final int CLOCK_LEAD_TICKS = PlayClock.TICKS_PER_SECOND / 10;
  private static final int TABLES_EVERY_TICKS = PlayClock.TICKS_PER_SECOND / 4;

  /** The most frames that precede another in decoding order and follow it on the screen. */
  private static final int REORDER_DEPTH = 2;

  private static final int VIDEO_STREAM_START = 0x000001E0;
  private static final int ALIGNED_PES = 0x84;
  private static final int PTS = 2;
  private static final int DTS = 1;
  private static final int STAMP_BYTES = 5;
  private static final int PES_FLAG_BYTES = 3;
  private static final int MAX_PES_LENGTH = 0xFFFF;
  private static final byte[] DELIMITER = {0, 0, 0, 1, Nal.DELIMITER, (byte) 0xF0};

  private final PlayClock clock = new PlayClock();
  private final PriorityQueue<Long> unshown = new PriorityQueue<>();
  private final TsPackets programs = new TsPackets(Tables.PROGRAMS_PID);
  private final TsPackets programMap = new TsPackets(Tables.MAP_PID);
  private final TsPackets video = new TsPackets(Tables.VIDEO_PID);
  private long decodedTicks;
  private long tablesTicks;

  /** Takes the next unit in decoding order, and returns its packets. */
  public byte[] add(VideoUnit unit) {
    long shown = ORIGIN_TICKS + clock.ticks(unit, System.nanoTime());
    decodedTicks = Math.max(decodedTicks + 1, decodingTime(shown, unit.info().reordered()));
    boolean key = unit.info().isKey();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    if (key || decodedTicks - tablesTicks >= TABLES_EVERY_TICKS) {
      tablesTicks = decodedTicks;
      programs.writeSection(Tables.programs(), out);
      programMap.writeSection(Tables.programMap(), out);
    }
    video.writeFrame(
        pes(unit.data(), shown, decodedTicks), decodedTicks - CLOCK_LEAD_TICKS, key, out);
    return out.toByteArray();
  }

  // The showing times, sorted and two frames late, rise and never pass a frame's own.
  private long decodingTime(long shown, boolean reordered) {
    if (!reordered) {
      unshown.clear();
      return shown;
    }
    while (unshown.size() < REORDER_DEPTH) {
      unshown.add(shown - (unshown.size() + 1L) * PlayClock.USUAL_TICKS);
    }
    unshown.add(shown);
    return unshown.remove();
  }

  // 2.4.3.6. By 2.14.1, each access unit opens with a delimiter.
  private static ByteBuffer pes(byte[] annexB, long shown, long decoded) {
    boolean delimited =
        Nal.split(annexB).stream().limit(1).anyMatch(nal -> Nal.type(nal) == Nal.DELIMITER);
    byte[] lead = delimited ? new byte[0] : DELIMITER;
    int stamps = decoded < shown ? PTS | DTS : PTS;
    int stampBytes = Integer.bitCount(stamps) * STAMP_BYTES;
    int length = PES_FLAG_BYTES + stampBytes + lead.length + annexB.length;
    ByteBuffer pes = ByteBuffer.allocate(Integer.BYTES + Short.BYTES + length);
    // A length spares the reader a wait for the next frame. Zero stands for any that does not fit.
    pes.putInt(VIDEO_STREAM_START).putShort((short) (length > MAX_PES_LENGTH ? 0 : length));
    pes.put((byte) ALIGNED_PES).put((byte) (stamps << 6)).put((byte) stampBytes);
    putStamp(pes, stamps, shown);
    if (decoded < shown) {
      putStamp(pes, DTS, decoded);
    }
    return pes.put(lead).put(annexB).flip();
  }

  // The low 33 bits, in runs of 3, 15 and 15, each followed by a set bit.
  private static void putStamp(ByteBuffer out, int kind, long ticks) {
    out.put((byte) (kind << 4 | ((int) (ticks >> 30) & 7) << 1 | 1));
    out.putShort((short) ((ticks >> 15) << 1 | 1));
    out.putShort((short) (ticks << 1 | 1));
  }
}
