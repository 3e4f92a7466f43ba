package dev.saccade.benchmarks.codec;

import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.Encoder;
import dev.saccade.encoder.EncoderConfig;
import dev.saccade.encoder.Picture;
import dev.saccade.encoder.Preset;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;

/** Saccade's encoder in one of its presets. */
record SaccadePreset(Preset preset) implements JavaContender {
  static final String PREFIX = "saccade-";

  @Override
  public String name() {
    return PREFIX + preset.name().toLowerCase(Locale.ROOT);
  }

  EncoderConfig.Builder configure(Clip clip, int qp) {
    return EncoderConfig.builder(clip.width(), clip.height())
        .frameRate(Clip.FPS, 1)
        .preset(preset)
        .qp(qp)
        .keyint(KEYINT)
        .threads(1);
  }

  @Override
  public void encode(Clip clip, int qp, OutputStream stream, Runnable afterSetUp) {
    encode(clip, configure(clip, qp).build(), frame -> write(frame, stream), afterSetUp);
  }

  @Override
  public void encodeAtBitrate(Input input, int kbps, Path stream) throws IOException {
    EncoderConfig config = configure(input.clip(), TIMED_QP).bitrate(kbps).build();
    try (OutputStream out = Files.newOutputStream(stream)) {
      encode(input.clip(), config, frame -> write(frame, out), () -> {});
    }
  }

  static void encode(
      Clip clip, EncoderConfig config, Consumer<EncodedFrame> sink, Runnable afterSetUp) {
    try (Encoder encoder = Encoder.open(config, sink)) {
      afterSetUp.run();
      for (int i = 0; i < clip.frames().size(); i++) {
        encoder.encode(Picture.ofI420(clip.frames().get(i), clip.width(), clip.height()), i);
      }
    }
  }

  private static void write(EncodedFrame frame, OutputStream stream) {
    try {
      stream.write(frame.data(), 0, frame.length());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
