package dev.saccade.benchmarks.codec;

import dev.saccade.benchmarks.RateCurve;
import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.EncoderConfig;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.function.Consumer;
import java.util.zip.CRC32;

/**
 * One encode in this JVM. The times leave out the set-up, and the CPU time is the calling thread's.
 */
record Pass(long bytes, long checksum, long searchPoints, long cpuNanos, long wallNanos) {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  static Pass run(Clip clip, EncoderConfig config) {
    return new Meter().run(clip, config, _ -> {});
  }

  /** Quality is the reconstruction's, which the encoder's tests hold equal to a decoder's. */
  static RateCurve.Point ratePoint(Clip clip, EncoderConfig config) {
    Quality quality = new Quality(clip);
    byte[] decoded = new byte[clip.frames().getFirst().length];
    Pass pass =
        new Meter()
            .run(
                clip,
                config,
                frame -> {
                  frame.copyReconstruction(decoded);
                  quality.add((int) frame.displayIndex(), decoded);
                });
    return new RateCurve.Point(pass.bytes(), quality.meanPsnr());
  }

  boolean didTheSameAs(Pass other) {
    return checksum == other.checksum && searchPoints == other.searchPoints;
  }

  private static final class Meter {
    private final CRC32 checksum = new CRC32();
    private long bytes;
    private long searchPoints;
    private long cpuStart;
    private long wallStart;

    Pass run(Clip clip, EncoderConfig config, Consumer<EncodedFrame> sink) {
      SaccadePreset.encode(clip, config, sink.andThen(this::count), this::startClocks);
      return new Pass(
          bytes,
          checksum.getValue(),
          searchPoints,
          THREADS.getCurrentThreadCpuTime() - cpuStart,
          System.nanoTime() - wallStart);
    }

    private void startClocks() {
      cpuStart = THREADS.getCurrentThreadCpuTime();
      wallStart = System.nanoTime();
    }

    private void count(EncodedFrame frame) {
      checksum.update(frame.data(), 0, frame.length());
      bytes += frame.length();
      searchPoints += frame.searchPoints();
    }
  }
}
