package dev.saccade.station.mp4;

import dev.saccade.station.internal.Nal;
import dev.saccade.station.internal.PlayClock;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * One frame as MP4 stores it.
 *
 * @param ticks when it was captured, on the camera's clock
 * @param data its NAL units, each behind its length; shared, so never changed or consumed
 */
public record Sample(long ticks, boolean key, ByteBuffer data) {
  static final int TICKS_PER_SECOND = PlayClock.TICKS_PER_SECOND;
  static final int LENGTH_BYTES = 4;

  /** The length given to a frame while nothing tells the frame rate. */
  static final int USUAL_TICKS = PlayClock.USUAL_TICKS;

  /** Converts an Annex B access unit. A key frame's parameter sets go to the {@link Track}. */
  public static Sample of(long captureNanos, boolean key, byte[] annexB) {
    List<ByteBuffer> nals = Nal.split(annexB);
    nals.removeIf(nal -> Nal.type(nal) == Nal.DELIMITER || (key && isParameterSet(nal)));
    ByteBuffer data =
        ByteBuffer.allocate(nals.stream().mapToInt(nal -> LENGTH_BYTES + nal.limit()).sum());
    nals.forEach(nal -> data.putInt(nal.limit()).put(nal));
    return new Sample(ticksOf(captureNanos), key, data.flip());
  }

  /** Rounds a time to the nearest tick. */
  public static long ticksOf(long nanos) {
    // Nine ticks to 100 microseconds, in two steps so that no clock overflows.
    return Math.floorDiv(nanos, 100_000) * 9
        + (Math.floorMod(nanos, 100_000) * 9 + 50_000) / 100_000;
  }

  private static boolean isParameterSet(ByteBuffer nal) {
    return Nal.type(nal) == Nal.SPS || Nal.type(nal) == Nal.PPS;
  }

  /** The bytes of its data. */
  public int size() {
    return data.limit();
  }
}
