package dev.saccade.link.internal.wire;

import dev.saccade.link.GyroSample;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * The body of the gyro's SEI: a count, then for each sample four signed varints. They are the
 * change from the sample before in time (µs) and in x, y and z (10 µrad/s). The first sample starts
 * from the capture time and from zero.
 */
public final class GyroFormat {
  public static final int MAX_SAMPLES = 4096;

  private static final double STEPS_PER_RADIAN = 100_000;
  private static final int NANOS_PER_STEP = 1000;
  private static final int FIELDS = 4;

  private GyroFormat() {}

  static ByteBuffer write(List<GyroSample> samples, long captureNanos) {
    ByteBuffer out = ByteBuffer.allocate((1 + FIELDS * samples.size()) * Varint.MAX_BYTES);
    Varint.put(out, samples.size());
    long[] before = new long[FIELDS];
    for (GyroSample sample : samples) {
      long[] steps = {
        Math.floorDiv(sample.nanos() - captureNanos + NANOS_PER_STEP / 2, NANOS_PER_STEP),
        Math.round(sample.x() * STEPS_PER_RADIAN),
        Math.round(sample.y() * STEPS_PER_RADIAN),
        Math.round(sample.z() * STEPS_PER_RADIAN)
      };
      for (int field = 0; field < FIELDS; field++) {
        Varint.putSigned(out, steps[field] - before[field]);
      }
      before = steps;
    }
    return out.flip();
  }

  /** Throws a {@link BufferUnderflowException} if the body is cut short. */
  static List<GyroSample> read(ByteBuffer in, long captureNanos) {
    long count = Math.min(Varint.get(in), MAX_SAMPLES);
    List<GyroSample> samples = new ArrayList<>();
    long[] steps = new long[FIELDS];
    while (samples.size() < count) {
      for (int field = 0; field < FIELDS; field++) {
        steps[field] += Varint.getSigned(in);
      }
      samples.add(
          new GyroSample(
              captureNanos + steps[0] * NANOS_PER_STEP,
              steps[1] / STEPS_PER_RADIAN,
              steps[2] / STEPS_PER_RADIAN,
              steps[3] / STEPS_PER_RADIAN));
    }
    return samples;
  }
}
