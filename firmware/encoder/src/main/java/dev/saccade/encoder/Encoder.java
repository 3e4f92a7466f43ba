package dev.saccade.encoder;

import dev.saccade.encoder.internal.SequenceEncoder;
import dev.saccade.encoder.internal.kernel.KernelSelector;
import java.util.function.Consumer;

/**
 * A deterministic H.264 encoder. One thread calls {@link #encode}, {@link #flush} and {@link
 * #close}; any thread may call the rest, which take effect from the next frame.
 */
public interface Encoder extends AutoCloseable {
  /** The effort at which the preset runs as designed. */
  int FULL_EFFORT = 3;

  /** Opens an encoder that hands each frame to {@code sink}, in decoding order. */
  static Encoder open(EncoderConfig config, Consumer<EncodedFrame> sink) {
    return open(config, MotionHints.NONE, sink);
  }

  /** Opens an encoder whose search is seeded by {@code hints}. */
  static Encoder open(EncoderConfig config, MotionHints hints, Consumer<EncodedFrame> sink) {
    return new SequenceEncoder(config, hints, sink);
  }

  /**
   * Gets the kernels compiled and chosen, once for the process, so that the first frames are not
   * slow. Without this call it happens in the background, after the first frame.
   *
   * @return the choice for each kernel family, in words for a person
   */
  static String warmUp(KernelChoice kernels) {
    return KernelSelector.await(kernels);
  }

  /**
   * Copies a picture in, and calls the sink on this thread for each frame that is then complete:
   * without B-frames, exactly this one.
   *
   * @param timestamp any rising clock; it is only handed back, to the hints and the sink
   */
  void encode(Picture picture, long timestamp);

  /** Codes the pictures that wait for B-frames. Encoding may go on afterwards. */
  void flush();

  /** Changes the target or the cap, with no key frame. It has no effect in {@link RateMode#QP}. */
  void setBitrate(int kbps);

  /** Changes the base QP of {@link RateMode#QP} and {@link RateMode#CAPPED}. */
  void setQp(int qp);

  void setKeyint(int frames);

  /** Trades bits for CPU time, from 0 (the least CPU) to {@link #FULL_EFFORT}. */
  void setEffort(int effort);

  /** Makes the next picture that is coded a key frame. */
  void requestKeyFrame();

  /** Flushes, then ends the encoder's threads. */
  @Override
  void close();
}
