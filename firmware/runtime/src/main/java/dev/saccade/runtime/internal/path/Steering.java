package dev.saccade.runtime.internal.path;

import dev.saccade.config.GyroSettings;
import dev.saccade.config.PictureSettings;
import dev.saccade.config.PictureSettings.Stabilise;
import dev.saccade.config.Settings;
import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.MotionHints;
import dev.saccade.encoder.Picture;
import dev.saccade.hal.Frame;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.internal.Turn;
import dev.saccade.motion.MotionModel;
import dev.saccade.motion.internal.MotionCore;
import dev.saccade.motion.internal.detection.Findings;
import dev.saccade.motion.internal.flow.Grid;
import dev.saccade.motion.internal.view.Orientation;
import dev.saccade.motion.internal.view.Viewpoint;
import dev.saccade.picture.internal.Step;
import dev.saccade.picture.internal.stabilise.Stabiliser;
import dev.saccade.picture.internal.stabilise.Status;
import dev.saccade.picture.internal.turn.Turner;
import dev.saccade.runtime.internal.Fields;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The gyro's side of the path: the motion model, which steers the picture and learns from it. */
public final class Steering implements Gyro.Sink, AutoCloseable {
  private final VideoFormat format;
  private final @Nullable MotionModel model;
  private final @Nullable MotionCore core;
  private final boolean hinting;
  private final Stabilise mode;
  private final @Nullable Stabiliser stabiliser;
  private final @Nullable Tampering tampering;
  private boolean everSteadied;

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
    PictureSettings picture = settings.picture();
    Turn turn = Turn.of(picture);
    VideoFormat turned = Turner.formatAfter(feed.format(), turn);
    mode = picture.stabilise();
    double margin = mode == Stabilise.OFF ? 0 : picture.stabiliseMargin();
    format =
        turned.withSize(
            Stabiliser.cropped(turned.width(), margin),
            Stabiliser.cropped(turned.height(), margin));
    hinting = use.gyro();
    Viewpoint viewpoint =
        new Viewpoint(Orientation.of(turn, feed.turned()), gridOf(turned), gridOf(format));
    core =
        use.gyro() || use.watched()
            ? new MotionCore(
                viewpoint,
                gyroOf(feed, settings),
                settings.detection(),
                use.stateFolder() != null,
                use.stateFolder())
            : null;
    model = core == null ? null : new MotionModel(core);
    stabiliser =
        mode == Stabilise.OFF
            ? null
            : new Stabiliser(turned, viewpoint, picture, settings.encoder().kernels());
    tampering = use.watched() ? new Tampering(mode != Stabilise.SMOOTH, notices) : null;
  }

  private static Grid gridOf(VideoFormat format) {
    return new Grid(format.width(), format.height());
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

  /** The turned picture's, less the stabiliser's margin. */
  VideoFormat format() {
    return format;
  }

  Optional<Step> stabiliser() {
    return Optional.ofNullable(stabiliser).map(step -> frame -> steady(step, frame));
  }

  private Frame steady(Stabiliser step, Frame frame) {
    if (core != null) {
      core.expect(frame.timestamp(), frame.readoutNanos());
    }
    Frame steadied = step.apply(frame);
    everSteadied |= step.status() == Status.STEADYING;
    return steadied;
  }

  /** Null when nothing is asked of it. */
  public @Nullable MotionModel model() {
    return model;
  }

  /** Sets who hears from the detector, on the encoder's thread. */
  public void onFindings(Consumer<Findings> listener) {
    if (core != null) {
      core.onFindings(listener);
    }
  }

  public MotionHints hints() {
    return hinting && model != null ? model : MotionHints.NONE;
  }

  @Override
  public void sample(long timestamp, int x, int y, int z, int flags) {
    if (model != null) {
      model.sample(timestamp, x, y, z, flags);
    }
    if (tampering != null) {
      tampering.sample(timestamp, x, y, z, flags);
    }
  }

  /** Shows the model, and so detection, a picture that is about to be coded. */
  void see(Picture picture, Frame frame) {
    if (model != null) {
      model.addFrame(picture, frame.timestamp(), frame.readoutNanos());
    }
    if (tampering != null) {
      tampering.see(picture, frame.timestamp());
    }
  }

  /** The outlet by which the model learns from the final vectors, and detection runs. */
  public void learn(EncodedFrame frame) {
    if (model != null) {
      model.addEncoded(frame);
    }
  }

  /** For the end of a file: a line for each thing that was asked of the gyro and never done. */
  public List<String> shortcomings() {
    List<String> lines = new ArrayList<>();
    if (hinting && core != null) {
      core.whyNoHints().ifPresent(why -> lines.add("the gyro log steered no frame; " + why));
    }
    if (stabiliser != null && !everSteadied) {
      stabiliser
          .status()
          .reason()
          .ifPresent(why -> lines.add("the picture was cropped but not steadied; " + why));
    }
    return lines;
  }

  /** From any thread: adds to telemetry. */
  public void describe(Fields telemetry) {
    Fields fields = new Fields().put("mode", mode);
    if (stabiliser == null) {
      fields.put("state", Stabilise.OFF);
    } else {
      Status status = stabiliser.status();
      fields.put("state", status).put("reason", status.reason().orElse(null));
    }
    telemetry.put("stabiliser", fields);
  }

  @Override
  public void close() {
    if (model != null) {
      model.close();
    }
  }
}
