package dev.saccade.picture.internal.stabilise;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.saccade.motion.internal.flow.Grid;
import dev.saccade.motion.internal.view.Lens;
import dev.saccade.motion.internal.view.Mesh;
import dev.saccade.motion.internal.view.Orientation;
import dev.saccade.motion.internal.view.Viewpoint;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

/** A camera that only pans, at 720p, where the margin is about 0.1 rad. */
class PathTest {
  private static final int FPS = 30;

  @Test
  void swayMovesNothingInTenMinutes() {
    double[] views = film(true, 600, t -> 0.05 * Math.sin(1.4 * t) + 0.01 * Math.sin(9 * t));
    for (double view : views) {
      assertEquals(0, view);
    }
  }

  @Test
  void aGustPastTheMarginLeavesTheViewWhereItWas() {
    assertEquals(0, last(film(true, 20, t -> 0.12 * Math.exp(-20 * (t - 3) * (t - 3)))));
  }

  @Test
  void aCameraThatIsAimedElsewhereIsFollowedAndThenHeld() {
    for (double angle : new double[] {0.05, -0.6}) {
      double[] views =
          film(true, 25, t -> angle * Math.clamp(t - 2, 0, 1) + 0.005 * Math.sin(9 * t));
      assertEquals(angle, last(views), 0.005);
      assertEquals(last(views), views[18 * FPS]);
    }
  }

  @Test
  void aViewThatBeganAtTheEndOfAWideSwayMovesToItsMiddle() {
    double[] views = film(true, 30, t -> 0.06 * (1 - Math.cos(1.4 * t)));
    assertEquals(0.06, last(views), 0.01);
    assertEquals(last(views), views[8 * FPS]);
  }

  @Test
  void smoothKeepsAPanAndDropsItsShake() {
    double[] views = film(false, 10, t -> 0.2 * t + 0.01 * Math.sin(30 * t));
    for (int i = 6 * FPS; i < views.length; i++) {
      assertEquals(0.2 * i / FPS, views[i], 0.003);
      assertEquals(0.2 / FPS, views[i] - views[i - 1], 0.0003);
    }
  }

  private static double last(double[] views) {
    return views[views.length - 1];
  }

  /** Where the path points the view in each frame, in radians. */
  private static double[] film(boolean locks, int seconds, DoubleUnaryOperator pan) {
    Margin margin =
        new Margin(new Viewpoint(Orientation.UPRIGHT, new Grid(1280, 720), new Grid(1024, 576)));
    margin.calibrate(940 << Mesh.BITS);
    Path path = locks ? new LockPath(margin) : new SmoothPath(margin);
    long[] offset = new long[Turns.AXES];
    long[] turn = new long[Turns.AXES];
    path.start(turn, Lens.ONE / FPS);
    double[] views = new double[seconds * FPS];
    long camera = 0;
    for (int i = 1; i < views.length; i++) {
      long used = Math.abs(offset[Turns.PAN]) * Lens.ONE / margin.limit(Turns.PAN);
      turn[Turns.PAN] = Math.round(Lens.ONE * pan.applyAsDouble((double) i / FPS)) - camera;
      camera += turn[Turns.PAN];
      Turns.undo(offset, turn);
      path.move(offset, turn, Lens.ONE / FPS, used);
      views[i] = (double) (camera + offset[Turns.PAN]) / Lens.ONE;
    }
    return views;
  }
}
