package dev.saccade.benchmarks.gyro;

import dev.saccade.config.Settings;
import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.Encoder;
import dev.saccade.encoder.MotionHints;
import dev.saccade.encoder.Picture;
import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.motion.MotionModel;
import dev.saccade.runtime.file.EncoderConfigs;
import java.lang.management.ManagementFactory;

/** One encode of a take on one thread, and what it cost. */
final class Pass {
  /** How far a replayed gyro runs ahead of its frames. */
  private static final long GYRO_LEAD_NANOS = 500_000_000;

  private final Take take;
  private final byte[] decoded;
  private long bytes;
  private long searchPoints;
  private long squaredError;
  private long cpuNanos;
  private int trustedFrames;

  private Pass(Take take) {
    this.take = take;
    decoded = new byte[take.format().frameBytes()];
  }

  /** The CPU time includes all that the motion model does for the hints, calibration too. */
  static Pass run(Take take, int qp, boolean gyro) {
    Settings settings =
        take.settings().with("encoder.rate_control=qp", "encoder.qp=" + qp, "encoder.threads=1");
    VideoFormat format = take.format();
    Pass pass = new Pass(take);
    try (MotionModel model =
            MotionModel.forFile(
                format.width(), format.height(), settings.gyro(), settings.detection());
        Encoder encoder =
            Encoder.open(
                EncoderConfigs.of(settings, format),
                gyro ? model : MotionHints.NONE,
                frame -> {
                  model.addEncoded(frame);
                  pass.count(frame);
                })) {
      pass.cpuNanos -= cpuNow();
      int next = gyro ? 0 : take.samples().size();
      for (Frame frame : take.frames()) {
        next = feed(model, take, next, frame.timestamp() + GYRO_LEAD_NANOS);
        Picture picture = Picture.ofI420(frame.data(), format.width(), format.height());
        model.addFrame(picture, frame.timestamp(), frame.readoutNanos());
        encoder.encode(picture, frame.timestamp());
      }
      encoder.flush();
      pass.cpuNanos += cpuNow();
    }
    return pass;
  }

  private static int feed(MotionModel model, Take take, int first, long until) {
    int next = first;
    for (; next < take.samples().size() && take.samples().get(next).time() <= until; next++) {
      Take.Sample sample = take.samples().get(next);
      model.sample(sample.time(), sample.x(), sample.y(), sample.z(), sample.flags());
    }
    return next;
  }

  private void count(EncodedFrame frame) {
    long start = cpuNow();
    bytes += frame.length();
    searchPoints += frame.searchPoints();
    trustedFrames += frame.hintTrust() == MotionHints.Trust.TRUSTED ? 1 : 0;
    frame.copyReconstruction(decoded);
    byte[] source = take.frames().get((int) frame.displayIndex()).data();
    long sum = 0;
    for (int i = 0; i < decoded.length; i++) {
      int error = (decoded[i] & 255) - (source[i] & 255);
      sum += (long) error * error;
    }
    squaredError += sum;
    cpuNanos -= cpuNow() - start;
  }

  private static long cpuNow() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }

  long bytes() {
    return bytes;
  }

  long searchPoints() {
    return searchPoints;
  }

  long cpuNanos() {
    return cpuNanos;
  }

  int trustedFrames() {
    return trustedFrames;
  }

  /** Over all three planes and all frames. */
  double psnr() {
    double samples = (double) decoded.length * take.frames().size();
    return 10 * Math.log10(255 * 255 * samples / Math.max(1, squaredError));
  }
}
