package dev.saccade.motion.internal.hints;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.motion.Axes;
import dev.saccade.motion.Calibration;
import dev.saccade.motion.CalibrationState;
import dev.saccade.motion.internal.calibration.Calibrations;
import dev.saccade.motion.internal.flow.Grid;
import dev.saccade.motion.internal.gyro.GyroTrack;
import dev.saccade.motion.internal.view.Viewpoint;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;

class ProjectorTest {
  private static final long MS = 1_000_000;

  /** An odd number of macroblocks each way, so that one is at the centre. */
  private final Grid grid = new Grid(1936, 1104);

  private final int centre = 2 * (grid.blocks() / 2);
  private final int[] vectors = new int[2 * grid.blocks()];

  private static Calibration lens(String axes, double focal, double readoutMs, double distortion) {
    return new Calibration(
        Axes.parse(axes), focal, 0, 0, Calibrations.NO_BIAS, readoutMs, distortion);
  }

  private boolean project(
      Calibration calibration, DoubleFunction<double[]> rates, long ms, long referenceMs) {
    Viewpoint viewpoint = new Viewpoint(grid);
    GyroTrack track = viewpoint.track();
    for (int at = -200; at <= 300; at++) {
      double[] rate = rates.apply(at / 1e3);
      track.add(at * MS, (int) (rate[0] * 1e6), (int) (rate[1] * 1e6), (int) (rate[2] * 1e6), 0);
    }
    viewpoint.calibrate(
        Calibrations.toFixed(calibration, 0, Long.MAX_VALUE), CalibrationState.LOCKED);
    return new Projector(viewpoint).project(ms * MS, referenceMs * MS, vectors);
  }

  @Test
  void theCentreFollowsTheDocumentedConvention() {
    // The camera's rates are (gy, -gx, gz), here (0.1, 0.2, 0), once the bias is taken off.
    Calibration calibration =
        new Calibration(Axes.parse("y,-x,z"), 1000, 150, 0, List.of(0.05, 0.0, 0.3), 0, 0);
    DoubleFunction<double[]> rates =
        t -> t >= 0.14 ? new double[] {-0.15, 0.1, 0.3} : new double[] {9, 9, 9};
    assertTrue(project(calibration, rates, 50, 0));
    assertEquals(4 * 10, vectors[centre]);
    assertEquals(4 * -5, vectors[centre + 1]);
  }

  @Test
  void everyBlockFollowsTheHomographyInBothDirections() {
    Random random = new Random(4);
    for (int trial = 0; trial < 40; trial++) {
      double[] rate = random.doubles(3, -1.2, 1.2).toArray();
      double focal = random.nextDouble(900, 4000);
      int ms = random.nextBoolean() ? 100 : -33;
      // In quarter pixels. The longer interval turns by up to 12 degrees.
      double tolerance = ms > 0 ? 2 : 1;
      assertTrue(project(lens("x,y,z", focal, 0, 0), t -> rate, ms, 0));
      for (int block = 0; block < grid.blocks(); block++) {
        double x = grid.x(block % grid.columns());
        double y = grid.y(block / grid.columns());
        double[] ray = turn(new double[] {x, y, focal}, rate, ms / 1e3);
        assertEquals(4 * (focal * ray[0] / ray[2] - x), vectors[2 * block], tolerance);
        assertEquals(4 * (focal * ray[1] / ray[2] - y), vectors[2 * block + 1], tolerance);
      }
    }
  }

  @Test
  void aFisheyeMovesItsEdgeNoFasterThanItsCentre() {
    int edge = centre + 2 * (grid.columns() / 2);
    assertTrue(project(lens("x,y,z", 1100, 0, 0), t -> new double[] {0, 0.2, 0}, 50, 0));
    assertEquals(1.77, (double) vectors[edge] / vectors[centre], 0.05);
    assertTrue(project(lens("x,y,z", 1100, 0, -0.33), t -> new double[] {0, 0.2, 0}, 50, 0));
    assertEquals(1, (double) vectors[edge] / vectors[centre], 0.08);
  }

  @Test
  void aRollingShutterGivesEachRowItsOwnTime() {
    assertTrue(project(lens("x,y,z", 1000, 30, 0), t -> new double[] {0, 10 * t, 0}, 40, 0));
    for (int row = 0; row < grid.rows(); row++) {
      double late = 0.030 * grid.y(row) / grid.height();
      double angle = 10 * (0.020 + late) * 0.040;
      assertEquals(4000 * angle, vectors[2 * (row * grid.columns() + grid.columns() / 2)], 1);
    }
  }

  @Test
  void aTurnThatLeavesNoOverlapGivesNoHints() {
    assertFalse(project(lens("x,y,z", 1000, 0, 0), t -> new double[] {0, 30, 0}, 100, 0));
  }

  @Test
  void anySettingsGiveVectorsThatAStreamCanHold() {
    Random random = new Random(9);
    for (int trial = 0; trial < 60; trial++) {
      double focal = Math.pow(10, random.nextDouble(0, 5));
      double[] rate = random.doubles(3, -9, 9).toArray();
      Calibration calibration =
          lens("z,x,y", focal, random.nextDouble(-200, 200), random.nextDouble(-0.5, 0.5));
      if (project(calibration, t -> rate, 100, 0)) {
        for (int vector : vectors) {
          assertTrue(Math.abs(vector) < 8192);
        }
      }
    }
  }

  /** Rodrigues' formula, with the JDK's sine and cosine. */
  private static double[] turn(double[] v, double[] rate, double seconds) {
    double speed = Math.sqrt(rate[0] * rate[0] + rate[1] * rate[1] + rate[2] * rate[2]);
    double[] k = {rate[0] / speed, rate[1] / speed, rate[2] / speed};
    double cos = Math.cos(speed * seconds);
    double along = (k[0] * v[0] + k[1] * v[1] + k[2] * v[2]) * (1 - cos);
    double[] turned = new double[3];
    for (int i = 0; i < 3; i++) {
      double cross = k[(i + 1) % 3] * v[(i + 2) % 3] - k[(i + 2) % 3] * v[(i + 1) % 3];
      turned[i] = v[i] * cos + cross * Math.sin(speed * seconds) + k[i] * along;
    }
    return turned;
  }
}
