package dev.saccade.runtime.internal.path;

import dev.saccade.config.DetectionSettings;
import dev.saccade.config.GyroSettings;
import dev.saccade.config.Settings;
import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.MotionHints;
import dev.saccade.encoder.Picture;
import dev.saccade.hal.Frame;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.internal.Turn;
import dev.saccade.motion.MotionModel;
import dev.saccade.picture.internal.Step;
import dev.saccade.picture.internal.turn.Turner;
import dev.saccade.runtime.internal.Fields;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The gyro's side of the path: the motion model, which steers the picture and learns from it. */
public final class Steering implements Gyro.Sink, AutoCloseable {
  private final VideoFormat format;
  private final @Nullable MotionModel model;
  private final boolean hinting;

  /**
   * What is asked of the model.
   *
   * @param gyro whether samples may come
   * @param watched whether its vectors or detections are wanted even with no gyro
   * @param stateFolder where a live camera keeps its calibration; null for a run that must give the
   *     same bytes each time
   */
  public record Use(boolean gyro, boolean watched, @Nullable Path stateFolder) {}

  Steering(Feed feed, Settings settings, Use use, Notices notices) {
    format = Turner.formatAfter(feed.format(), Turn.of(settings.picture()));
    hinting = use.gyro();
    model =
        use.gyro() || use.watched()
            ? openModel(gyroOf(feed, settings), settings.detection(), use)
            : null;
  }

  /** With the mounting given, the camera's own figure is enough for hints from the first frame. */
  private static GyroSettings gyroOf(Feed feed, Settings settings) {
    GyroSettings gyro = settings.gyro();
    return gyro.axes().isPresent()
            && gyro.focalLengthPx().isEmpty()
            && feed.focalLengthPx().isPresent()
        ? settings.with("gyro.focal_length_px=" + feed.focalLengthPx().getAsDouble()).gyro()
        : gyro;
  }

  private MotionModel openModel(GyroSettings gyro, DetectionSettings detection, Use use) {
    return use.stateFolder() == null
        ? MotionModel.forFile(format.width(), format.height(), gyro, detection)
        : MotionModel.live(format.width(), format.height(), gyro, detection, use.stateFolder());
  }

  /** The turned picture's, less the stabiliser's margin. */
  VideoFormat format() {
    return format;
  }

  Optional<Step> stabiliser() {
    return Optional.empty();
  }

  /** Null when nothing is asked of it. */
  public @Nullable MotionModel model() {
    return model;
  }

  public MotionHints hints() {
    return hinting && model != null ? model : MotionHints.NONE;
  }

  @Override
  public void sample(long timestamp, int x, int y, int z, int flags) {
    if (model != null) {
      model.sample(timestamp, x, y, z, flags);
    }
  }

  /** Shows the model, and so detection, a picture that is about to be coded. */
  void see(Picture picture, Frame frame) {
    if (model != null) {
      model.addFrame(picture, frame.timestamp(), frame.readoutNanos());
    }
  }

  /** The outlet by which the model learns from the final vectors, and detection runs. */
  public void learn(EncodedFrame frame) {
    if (model != null) {
      model.addEncoded(frame);
    }
  }

  /** From any thread: adds to telemetry. */
  public void describe(Fields telemetry) {}

  @Override
  public void close() {
    if (model != null) {
      model.close();
    }
  }
}
