package dev.saccade.motion.internal.hints;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.saccade.encoder.MotionHints.Trust;
import dev.saccade.motion.Axes;
import dev.saccade.motion.Calibration;
import dev.saccade.motion.CalibrationState;
import dev.saccade.motion.internal.calibration.Calibrations;
import dev.saccade.motion.internal.flow.FrameVectors;
import dev.saccade.motion.internal.flow.Grid;
import dev.saccade.motion.internal.gyro.FixedCalibration;
import dev.saccade.motion.internal.gyro.GyroTrack;
import dev.saccade.motion.internal.view.Viewpoint;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Feeds the field made-up vectors: a gyro's rotation, or its opposite, plus a known travel. */
class HintFieldTest {
  private static final long FRAME = 40_000_000;
  private static final int TRAVEL = 24;

  private final Grid grid = new Grid(640, 480);
  private final Viewpoint viewpoint = new Viewpoint(grid);
  private final GyroTrack track = viewpoint.track();
  private final HintField field = new HintField(viewpoint);
  private final Projector projector = new Projector(viewpoint);
  private final FixedCalibration calibration =
      Calibrations.toFixed(
          new Calibration(Axes.parse("x,y,z"), 500, 0, 0, Calibrations.NO_BIAS, 0, 0), 0, 0);
  private final FrameVectors frame = new FrameVectors(grid);
  private final int[] hints = new int[2 * grid.blocks()];
  private final int upperBlock = 2 * (8 * grid.columns() + 20);
  private final int lowerBlock = 2 * (22 * grid.columns() + 20);

  @BeforeEach
  void shake() {
    for (long ms = 0; ms < 12_000; ms++) {
      int pan = (int) (3e5 * Math.sin(ms / 25.0));
      track.add(ms * 1_000_000, (int) (2e5 * Math.sin(ms / 31.0)), pan, 0, 0);
    }
    field.calibrate(calibration, CalibrationState.CONFIGURED);
  }

  /** The lower half of the picture is near, and slides by as the camera travels. */
  private void show(int frames, int sign) {
    for (int i = 0; i < frames; i++) {
      frame.referenceTime = frame.time;
      frame.time += FRAME;
      projector.project(frame.time, frame.referenceTime, frame.xy);
      for (int at = 0; at < hints.length; at++) {
        frame.xy[at] = sign * frame.xy[at] + (at % 2 == 0 && at >= hints.length / 2 ? TRAVEL : 0);
      }
      Arrays.fill(frame.known, true);
      Arrays.fill(frame.weight, 1000);
      field.score(frame);
      field.learn(frame);
    }
  }

  private Trust next() {
    return field.predict(frame.time + FRAME, frame.time, hints);
  }

  @Test
  void travelIsScaledToEachReferenceOlderOrNewer() {
    show(12, 1);
    int[] rotation = new int[hints.length];
    for (int frames : new int[] {1, 3, -2}) {
      long time = frame.time + 3 * FRAME;
      assertEquals(Trust.TRUSTED, field.predict(time, time - frames * FRAME, hints));
      projector.project(time, time - frames * FRAME, rotation);
      assertEquals(rotation[upperBlock], hints[upperBlock]);
      assertEquals(rotation[lowerBlock] + frames * TRAVEL, hints[lowerBlock], Math.abs(frames));
      assertEquals(rotation[lowerBlock + 1], hints[lowerBlock + 1]);
    }
  }

  @Test
  void aStrayVectorIsNotCarriedOn() {
    show(12, 1);
    next();
    int before = hints[upperBlock];
    frame.xy[upperBlock] += 400;
    field.learn(frame);
    next();
    assertEquals(before, hints[upperBlock]);
  }

  @Test
  void trustIsLostQuicklyAndWonBackWhileTheHintsAreIgnored() {
    assertEquals(Trust.CANDIDATE, next());
    show(30, 1);
    assertEquals(Trust.TRUSTED, next());
    show(5, -1);
    assertEquals(Trust.NONE, next());
    show(30, -1);
    assertEquals(Trust.NONE, next());
    show(25, 1);
    assertEquals(Trust.TRUSTED, next());
  }

  @Test
  void framesThatTheGyroIsLateForGetHintsUntilItIsFarBehind() {
    show(5, 1);
    assertEquals(Trust.TRUSTED, field.predict(12_060_000_000L, 12_020_000_000L, hints));
    assertEquals(Trust.NONE, field.predict(12_200_000_000L, 12_160_000_000L, hints));
    assertEquals(Trust.TRUSTED, next());
  }

  @Test
  void aFrameAllocatesNothing() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    show(5, 1);
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < 200; i++) {
      next();
      show(1, 1);
    }
    long allocated = threads.getCurrentThreadAllocatedBytes() - before;
    assertTrue(allocated < 200 * 16, allocated + " bytes in 200 frames");
  }
}
