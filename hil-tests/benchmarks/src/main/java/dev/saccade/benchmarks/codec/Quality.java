package dev.saccade.benchmarks.codec;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.ObjIntConsumer;

/** Gathers the PSNR of decoded frames against a clip, over all three planes. */
final class Quality {
  private static final double PEAK_SQUARED = 255 * 255;

  private final Clip clip;
  private long total;
  private long worst;
  private int frames;

  Quality(Clip clip) {
    this.clip = clip;
  }

  /** Judges a stream by what FFmpeg decodes from it. */
  static Quality ofStream(Path stream, Clip clip) throws IOException {
    return ofStream(stream, clip, (_, _) -> {});
  }

  /** Also shows each decoded frame, with its number, to {@code viewer}. */
  static Quality ofStream(Path stream, Clip clip, ObjIntConsumer<byte[]> viewer)
      throws IOException {
    Quality quality = new Quality(clip);
    int expected = clip.frames().size();
    Clip.read(
        stream,
        expected,
        frame -> {
          quality.add(quality.frames, frame);
          viewer.accept(frame, quality.frames - 1);
        });
    if (quality.frames != expected) {
      throw new IOException(
          "a stream decoded to " + quality.frames + " of " + expected + " frames");
    }
    return quality;
  }

  void add(int index, byte[] decoded) {
    byte[] source = clip.frames().get(index);
    if (decoded.length != source.length) {
      throw new IllegalStateException("a stream decoded to another picture size");
    }
    long error = 0;
    for (int i = 0; i < source.length; i++) {
      int difference = (source[i] & 0xFF) - (decoded[i] & 0xFF);
      error += (long) difference * difference;
    }
    total += error;
    worst = Math.max(worst, error);
    frames++;
  }

  /** From the mean squared error of the whole clip. */
  double meanPsnr() {
    return psnr((double) total / frames);
  }

  double worstPsnr() {
    return psnr((double) worst);
  }

  double psnr(double frameError) {
    return 10
        * Math.log10(PEAK_SQUARED * clip.frames().getFirst().length / Math.max(frameError, 1));
  }
}
