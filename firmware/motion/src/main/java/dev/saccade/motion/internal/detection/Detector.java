package dev.saccade.motion.internal.detection;

import dev.saccade.config.DetectionSettings;
import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.Picture;
import dev.saccade.motion.Box;
import dev.saccade.motion.internal.detection.Thumbnails.Thumbnail;
import dev.saccade.motion.internal.detection.scene.Raster;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds objects that go somewhere. It is shown each picture before the encoder, and does its work
 * once the frame has been sent. One thread makes all calls; times are nanoseconds, rising.
 */
public final class Detector {
  private static final double NANOS_PER_SECOND = 1e9;

  /** A thumbnail with a shorter side has no room for an object and its background. */
  private static final int MIN_SIDE = 16;

  private final int width;
  private final int height;
  private final Clues clues = new Clues();
  private final Pace pace = new Pace();
  private final Alarm alarm;
  private final Register register;
  private Rules rules;
  private @Nullable Watch watch;

  private long newest = Long.MIN_VALUE;

  /** What is kept only while detection is on, from the first picture's time. */
  private record Watch(Raster raster, long start, Thumbnails thumbnails, Lookout lookout) {}

  /** The listener hears of each edge, and of the objects at most five times a second. */
  public Detector(int width, int height, DetectionSettings settings, Consumer<Findings> listener) {
    this.width = width;
    this.height = height;
    alarm = new Alarm(listener);
    register = new Register(width, height, alarm);
    rules = Rules.of(width, height, settings);
  }

  /** Takes effect from the next frame. The background is kept unless it needs another size. */
  public void configure(DetectionSettings settings) {
    if (!settings.equals(rules.settings())) {
      rules = Rules.of(width, height, settings);
      alarm.keepZones(rules.site().names());
      if (watch != null && !(settings.enabled() && watch.raster().equals(raster()))) {
        watch = null;
      }
    }
  }

  private Raster raster() {
    return Raster.of(width, height, rules.minShare());
  }

  /** Keeps a thumbnail of the picture, if a look is due. */
  public void see(Picture picture, long time) {
    if (!rules.settings().enabled() || Math.min(width, height) < MIN_SIDE) {
      return;
    }
    if (watch == null) {
      Raster raster = raster();
      watch = new Watch(raster, time, new Thumbnails(raster), new Lookout(width, height, raster));
    }
    boolean resting = !clues.stirs() && watch.lookout().tracks().isEmpty();
    if (pace.takes(time, resting, clues.isSteady(), boxes().size())) {
      watch.thumbnails().add(picture, time);
    }
  }

  /**
   * Takes every frame that the encoder puts out.
   *
   * @param rotation the gyro's vector for each macroblock, if it is trusted
   */
  public void judge(EncodedFrame frame, int @Nullable [] rotation) {
    if (frame.timestamp() > newest && watch != null) {
      clues.read(frame, rotation, !watch.lookout().tracks().isEmpty());
    }
    judge(frame.timestamp());
  }

  /** Judges the pictures up to a time, without an encoder's help. */
  public void judge(long time) {
    if (time <= newest) {
      return; // A B-frame's picture was judged with the frame that it waited for.
    }
    newest = time;
    if (!rules.settings().enabled()) {
      alarm.end(time);
      return;
    }
    Watch watch = this.watch;
    for (Thumbnail next; watch != null && (next = watch.thumbnails().takeUpTo(time)) != null; ) {
      double seconds = (next.time - watch.start()) / NANOS_PER_SECOND;
      watch
          .lookout()
          .look(next.levels, seconds, clues.panX(next.time), clues.panY(next.time), rules);
      register.take(watch.lookout(), rules, seconds, next.time);
      if (watch.lookout().isStartled()) {
        pace.hurry(time);
      }
    }
    alarm.advance(time, rules.settings());
  }

  public boolean moving() {
    return alarm.moving();
  }

  /** The objects of the last look, the largest first. */
  public List<Box> boxes() {
    return alarm.boxes();
  }
}
