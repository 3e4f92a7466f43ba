package dev.saccade.motion.internal.calibration;

import dev.saccade.motion.internal.flow.Flow;
import dev.saccade.motion.internal.flow.Grid;
import dev.saccade.motion.internal.maths.Sample;
import java.util.ArrayList;
import java.util.List;

/**
 * How the picture's motion changed between two nearby frames. Calibration fits these changes, not
 * the motion itself: the camera's travel and the gyro's bias are steady, and so drop out.
 *
 * @param newer an index into the window's frames, like {@code older}
 * @param scale what the older frame's motion is multiplied by, to span the newer one's interval
 * @param tilt the change as a turn about the camera's x would make it, in pixels
 * @param pan the same about y
 * @param roll the same about z, in radians
 */
record FlowChange(int newer, int older, double scale, double tilt, double pan, double roll) {
  /** Frames are paired at changing distances, so that no one frequency is missed. */
  private static final int MAX_LAG = 4;

  /** Further apart, travel has changed too; only neighbours are paired beyond it. */
  private static final long MAX_LAG_NANOS = 140_000_000;

  private static final int MIN_CELLS_APART = 3;

  static List<FlowChange> among(List<Flow> flows) {
    List<FlowChange> changes = new ArrayList<>();
    Sample across = new Sample(Flow.CELLS);
    Sample down = new Sample(Flow.CELLS);
    Sample slopes = new Sample(Flow.CELLS * Flow.CELLS_ACROSS);
    for (int newer = 1; newer < flows.size(); newer++) {
      Flow now = flows.get(newer);
      int older = Math.max(0, newer - 1 - newer % MAX_LAG);
      while (older < newer - 1 && now.time - flows.get(older).time > MAX_LAG_NANOS) {
        older++;
      }
      Flow then = flows.get(older);
      double scale = (double) now.interval() / then.interval();
      across.clear();
      down.clear();
      for (int cell = 0; cell < Flow.CELLS; cell++) {
        if (now.has(cell) && then.has(cell)) {
          across.add(now.x[cell] - scale * then.x[cell]);
          down.add(now.y[cell] - scale * then.y[cell]);
        }
      }
      boolean near = now.referenceTime - then.time <= Math.max(MAX_LAG_NANOS, now.interval());
      if (near && across.size() >= Flow.MIN_POINTS) {
        double roll = roll(now, then, scale, slopes);
        changes.add(new FlowChange(newer, older, scale, -down.median(), across.median(), roll));
      }
    }
    return changes;
  }

  /** The median slope of the vertical motion along rows, which a rolling shutter leaves alone. */
  private static double roll(Flow now, Flow then, double scale, Sample slopes) {
    slopes.clear();
    for (int a = 0; a < Flow.CELLS; a++) {
      int rowEnd = (a / Flow.CELLS_ACROSS + 1) * Flow.CELLS_ACROSS;
      for (int b = a + MIN_CELLS_APART; b < rowEnd && now.has(a) && then.has(a); b++) {
        double run = now.atX[b] - now.atX[a];
        if (now.has(b) && then.has(b) && Math.abs(run) >= Grid.BLOCK) {
          double rise = now.y[b] - now.y[a] - scale * (then.y[b] - then.y[a]);
          slopes.add(rise / run);
        }
      }
    }
    return slopes.median();
  }
}
