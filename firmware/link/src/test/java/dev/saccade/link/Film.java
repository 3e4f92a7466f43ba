package dev.saccade.link;

import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.EncoderConfig;
import dev.saccade.encoder.KernelChoice;
import dev.saccade.encoder.Picture;
import dev.saccade.encoder.Preset;
import dev.saccade.fixtures.Ffmpeg;
import java.io.IOException;
import java.util.Random;

/** Small pictures of a drifting texture under fresh noise, which use any bitrate they are given. */
public final class Film {
  static final int WIDTH = 128;
  static final int HEIGHT = 96;
  static final int FRAME_BYTES = WIDTH * HEIGHT * 3 / 2;

  private final Random noise = new Random(1);
  private final byte[] pixels = new byte[FRAME_BYTES];
  private int shift;

  public static EncoderConfig.Builder config() {
    return EncoderConfig.builder(WIDTH, HEIGHT).preset(Preset.FAST).kernels(KernelChoice.SCALAR);
  }

  public static FrameInfo.Kind kind(EncodedFrame frame) {
    return switch (frame.type()) {
      case IDR -> FrameInfo.Kind.KEY;
      case B -> FrameInfo.Kind.B;
      default -> FrameInfo.Kind.P;
    };
  }

  /** How many frames FFmpeg decodes. It throws at the least error. */
  static int decodedFrames(byte[] stream) throws IOException {
    return Ffmpeg.decode(stream).length / FRAME_BYTES;
  }

  public Picture next() {
    shift++;
    for (int i = 0; i < pixels.length; i++) {
      int x = i % WIDTH + shift;
      pixels[i] = (byte) (60 + (x / 8 * 37 + i / WIDTH / 8 * 59) % 100 + noise.nextInt(24));
    }
    return Picture.ofI420(pixels, WIDTH, HEIGHT);
  }
}
