package dev.saccade.hal.sim;

import dev.saccade.config.InputException;
import dev.saccade.config.Settings;
import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.playback.Footage;
import dev.saccade.hal.replay.Recording;
import java.io.IOException;
import java.nio.file.Path;

/** A user's clip in a loop, one of its frames for each of the camera's. */
final class ClipScene implements Scene {
  /** A clip up to this much larger than the picture keeps its pixels, and the rest is margin. */
  private static final double MAX_MARGIN = 1.5;

  private final Path clip;
  private final Footage.Reel reel;
  private final Frame frame;
  private final double scale;

  ClipScene(Path clip, VideoFormat camera) throws IOException {
    this.clip = clip;
    reel = Recording.open(clip).footage(Settings.of().gyroLog(), true).openReel();
    frame = new Frame(reel.format());
    double cover =
        Math.min(
            (double) format().width() / camera.width(),
            (double) format().height() / camera.height());
    scale = cover < 1 ? cover : Math.max(1, cover / MAX_MARGIN);
  }

  @Override
  public VideoFormat format() {
    return reel.format();
  }

  @Override
  public double scale() {
    return scale;
  }

  @Override
  public byte[] advanceTo(double seconds) throws IOException {
    if (!reel.read(frame, Long.MIN_VALUE)) {
      throw new InputException(clip + " has no frames: choose another sim.scene");
    }
    return frame.data();
  }

  @Override
  public void close() throws IOException {
    reel.close();
  }
}
