package dev.saccade.benchmarks.gyro;

import dev.saccade.config.Settings;
import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.Encoder;
import dev.saccade.encoder.MotionHints;
import dev.saccade.encoder.Picture;
import dev.saccade.hal.Frame;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.VideoFormat;
import dev.saccade.motion.MotionModel;
import dev.saccade.runtime.file.EncoderConfigs;
import java.lang.management.ManagementFactory;
import java.util.Arrays;

/** One encode of a take on one thread, and what it cost. */
final class Pass {
  /** What the encoder is told. */
  enum Hints {
    NONE,
    GYRO,
    /**
     * Those of a gyro that feels nothing, with the true one's trust and so its shallower search.
     */
    ZERO_ROTATION
  }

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
  static Pass run(Take take, int qp, Hints hints) {
    Settings settings =
        take.settings().with("encoder.rate_control=qp", "encoder.qp=" + qp, "encoder.threads=1");
    VideoFormat format = take.format();
    Pass pass = new Pass(take);
    try (MotionModel model =
            MotionModel.forFile(
                format.width(), format.height(), settings.gyro(), settings.detection());
        MotionModel numb =
            MotionModel.forFile(
                format.width(),
                format.height(),
                settings.with("gyro.self_calibrate=false", "gyro.bias=[0,0,0]").gyro(),
                settings.detection());
        Encoder encoder =
            Encoder.open(
                EncoderConfigs.of(settings, format),
                switch (hints) {
                  case NONE -> MotionHints.NONE;
                  case GYRO -> model;
                  case ZERO_ROTATION -> asTrustedAs(model, numb);
                },
                frame -> {
                  model.addEncoded(frame);
                  numb.addEncoded(frame);
                  pass.count(frame);
                })) {
      pass.cpuNanos -= cpuNow();
      int next = hints == Hints.NONE ? take.samples().size() : 0;
      Gyro.Sink both =
          (time, x, y, z, flags) -> {
            model.sample(time, x, y, z, flags);
            numb.sample(time, 0, 0, 0, flags);
          };
      for (Frame frame : take.frames()) {
        next = take.feed(hints == Hints.ZERO_ROTATION ? both : model, next, frame);
        Picture picture = Picture.ofI420(frame.data(), format.width(), format.height());
        model.addFrame(picture, frame.timestamp(), frame.readoutNanos());
        numb.addFrame(picture, frame.timestamp(), frame.readoutNanos());
        encoder.encode(picture, frame.timestamp());
      }
      encoder.flush();
      pass.cpuNanos += cpuNow();
    }
    return pass;
  }

  private static MotionHints asTrustedAs(MotionHints trusted, MotionHints given) {
    return (time, referenceTime, vectors) -> {
      MotionHints.Trust trust = trusted.predict(time, referenceTime, vectors);
      if (given.predict(time, referenceTime, vectors) == MotionHints.Trust.NONE) {
        Arrays.fill(vectors, 0);
      }
      return trust;
    };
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
