package dev.saccade.runtime.internal.path;

import dev.saccade.config.InputException;
import dev.saccade.config.Settings;
import dev.saccade.encoder.Encoder;
import dev.saccade.encoder.EncoderConfig;
import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.internal.Turn;
import dev.saccade.runtime.file.EncoderConfigs;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;

/** Sends small made-up frames down a path that leads nowhere, so that the JIT compiles it. */
public final class Rehearsal {
  private static final int WIDTH = 320;
  private static final int HEIGHT = 192;
  private static final VideoFormat FORMAT = VideoFormat.of(WIDTH, HEIGHT, 30);
  private static final int FRAMES = 160;

  private Rehearsal() {}

  /** Every effort has its turn: the JIT throws away code that meets a branch it has not seen. */
  public static void play(Settings own, BooleanSupplier wanted) {
    if (!wanted.getAsBoolean()) {
      return;
    }
    Settings settings =
        own.with("encoder.rate_control=bitrate", "encoder.bitrate_kbps=400", "encoder.keyint=30");
    Feed feed = new Feed(FORMAT, Turn.NONE, OptionalDouble.empty());
    try (var path = new PicturePath(feed, settings, new Steering.Use(true, true, null), _ -> {})) {
      EncoderConfig config = EncoderConfigs.of(settings, path.format());
      Steering steering = path.steering();
      Encoder encoder =
          path.branch(
              List.of(),
              sink -> Encoder.open(config, steering.hints(), sink),
              List.of(steering::learn));
      Frame frame = new Frame(FORMAT);
      byte[] scene = scene();
      for (int index = 0; index < FRAMES && wanted.getAsBoolean(); index++) {
        film(scene, index, frame.data());
        frame.stamp(FORMAT.nanosAt(index), 0);
        encoder.setEffort(index / 4 % (Encoder.FULL_EFFORT + 1));
        path.code(frame);
      }
    } catch (InputException | IllegalArgumentException _) {
      // The real path meets the same settings, and says what is wrong with them.
    }
  }

  /** Ramps with patches of finer and coarser grain, twice as long as a frame. */
  private static byte[] scene() {
    SplittableRandom random = new SplittableRandom(1);
    byte[] scene = new byte[3 * WIDTH * HEIGHT];
    for (int i = 0; i < scene.length; i++) {
      int x = i % WIDTH;
      int y = i / WIDTH;
      int grain = 1 << ((x / 24 + y / 20) % 6);
      scene[i] = (byte) (Math.abs((x + 2 * y) % 320 - 160) + random.nextInt(grain) + 30);
    }
    return scene;
  }

  /** Bands of the picture slide at speeds of their own, and every other while most stand still. */
  private static void film(byte[] scene, int frame, byte[] i420) {
    for (int y = 0; y < HEIGHT * 3 / 2; y++) {
      int band = y / 27;
      boolean moves = frame / 20 % 2 == 0 || band == 2;
      int shift = moves ? frame * (band % 4) / 2 + frame * (band % 3) / 2 * WIDTH : 0;
      System.arraycopy(scene, y * WIDTH + shift, i420, y * WIDTH, WIDTH);
    }
  }
}
