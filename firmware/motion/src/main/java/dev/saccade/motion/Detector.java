package dev.saccade.motion;

import dev.saccade.config.DetectionSettings;
import dev.saccade.motion.internal.flow.BlockMatch;
import dev.saccade.motion.internal.flow.Flow;
import dev.saccade.motion.internal.flow.FrameVectors;
import dev.saccade.motion.internal.flow.Grid;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds moving objects about ten times a second, and debounces them into an alarm. */
final class Detector {
  private static final long LOOK_PERIOD_NANOS = 90_000_000;
  private static final long REPORT_PERIOD_NANOS = 200_000_000;
  private static final long NANOS_PER_MS = 1_000_000;
  private static final long MAX_GRACE_NANOS = 20_000_000;
  private static final double LIGHT_STEP = 0.1;

  private final Grid grid;
  private final BlockMatch match;
  private final CameraMotion camera;
  private final MovingBlocks blocks;
  private final ObjectTracker tracker;
  private final Consumer<Detection> listener;
  private final boolean[] ignored;
  private final boolean[] marks;

  private DetectionSettings settings;
  private long nextLook = Long.MIN_VALUE;
  private long nextReport;
  private long lastSeen;
  private boolean dazzled;
  private boolean moving;
  private boolean reportedBoxes;
  private List<Box> boxes = List.of();

  Detector(Grid grid, BlockMatch match, DetectionSettings settings, Consumer<Detection> listener) {
    this.grid = grid;
    this.match = match;
    this.listener = listener;
    this.settings = settings;
    camera = new CameraMotion(grid);
    blocks = new MovingBlocks(grid, match, camera);
    tracker = new ObjectTracker(grid);
    ignored = new boolean[grid.blocks()];
    marks = new boolean[grid.blocks()];
    markZones();
  }

  void configure(DetectionSettings next) {
    if (!next.equals(settings)) {
      settings = next;
      markZones();
      if (!next.enabled()) {
        tracker.forget();
        boxes = List.of();
      }
    }
  }

  /** A macroblock is ignored when its centre lies in a zone. */
  private void markZones() {
    for (int block = 0; block < ignored.length; block++) {
      double x = Math.min(0.5 + (double) grid.x(block % grid.columns()) / grid.width(), 0.999);
      double y = Math.min(0.5 + (double) grid.y(block / grid.columns()) / grid.height(), 0.999);
      ignored[block] = false;
      for (List<Double> zone : settings.ignoreZones()) {
        ignored[block] |=
            x >= zone.get(0)
                && y >= zone.get(1)
                && x <= zone.get(0) + zone.get(2)
                && y <= zone.get(1) + zone.get(3);
      }
    }
  }

  boolean wantsLook(long time) {
    return settings.enabled() && time >= nextLook;
  }

  /** Looks for objects in a frame whose pictures the match holds. */
  void look(FrameVectors frame, Flow flow, double noise, int @Nullable [] rotation) {
    // Highlights clip in a step of light, which no gain undoes. Flicker must not blind us, though.
    dazzled = !dazzled && match.changeOfLight() > LIGHT_STEP;
    if (dazzled) {
      return;
    }
    nextLook = frame.time + LOOK_PERIOD_NANOS;
    if (!camera.fit(frame, flow, rotation)) {
      boxes = List.of();
      return;
    }
    blocks.mark(frame, noise, ignored, marks);
    int minBlocks = Math.max(1, (int) Math.ceil(settings.minSizePercent() / 100 * grid.blocks()));
    // Half a frame's grace, or a frame that is a little early would cost a whole look.
    long minNanos =
        settings.onAfterMs() * NANOS_PER_MS - Math.min(frame.interval() / 2, MAX_GRACE_NANOS);
    boxes = tracker.track(marks, frame.time, minBlocks, minNanos);
    if (!boxes.isEmpty()) {
      lastSeen = frame.time;
    }
  }

  /** Moves the alarm on to a frame's time, looked at or not, and tells the listener. */
  void advance(long time) {
    boolean held =
        moving && settings.enabled() && time - lastSeen < settings.offAfterMs() * NANOS_PER_MS;
    boolean now = !boxes.isEmpty() || held;
    boolean news = time >= nextReport && (reportedBoxes || !boxes.isEmpty());
    if (now != moving || (now && news)) {
      moving = now;
      reportedBoxes = !boxes.isEmpty();
      nextReport = time + REPORT_PERIOD_NANOS;
      listener.accept(new Detection(time, moving, boxes));
    }
  }

  /** Drops the boxes, for a frame that should have been looked at but has no vectors. */
  void skip(long time) {
    if (time - lastSeen > 2 * REPORT_PERIOD_NANOS) {
      boxes = List.of();
    }
  }

  boolean moving() {
    return moving;
  }

  List<Box> boxes() {
    return boxes;
  }
}
