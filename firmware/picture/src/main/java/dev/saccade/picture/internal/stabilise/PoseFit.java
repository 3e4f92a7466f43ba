package dev.saccade.picture.internal.stabilise;

import static dev.saccade.picture.internal.stabilise.Turns.AXES;
import static dev.saccade.picture.internal.stabilise.Turns.PAN;
import static dev.saccade.picture.internal.stabilise.Turns.ROLL;
import static dev.saccade.picture.internal.stabilise.Turns.TILT;

import dev.saccade.motion.internal.view.Lens;
import dev.saccade.motion.internal.view.Mesh;
import dev.saccade.motion.internal.view.Viewpoint;
import java.util.Arrays;

/**
 * Finds the rotation that a pose lacks, from how it missed some landmarks: least squares in which
 * those that move by themselves are outvoted. The unknowns are angles times the focal length.
 */
final class PoseFit {
  /** One, in terms and weights. */
  static final long UNIT = 1 << 10;

  /** The rotation may be a parabola down the rows, as that of a late gyro's forecast is. */
  private static final int ORDERS = 3;

  private static final int ROUNDS = 5;
  private static final int SWEEPS = 12;
  private static final long MIN_SPREAD = (1 << Mesh.BITS) / 4;

  /** How firmly each order is held to zero, where a point weighs one. */
  private static final long[] PRIORS = {UNIT / 256, UNIT / 32, UNIT / 16};

  /** A landmark at (x, y) in the frame, which the pose missed by so much. */
  static final class Point {
    long x;
    long y;
    long missX;
    long missY;
    long xx;
    long xy;
    long yy;

    /** The square of what the fit leaves of the miss, as far as the landmark shows it. */
    long left;

    private final long[] termsX = new long[ORDERS * AXES];
    private final long[] termsY = new long[ORDERS * AXES];
  }

  private final Viewpoint viewpoint;
  private final Point[] points;
  private final long[] sorted;
  private final long[][] system = new long[ORDERS * AXES][ORDERS * AXES + 1];
  private final long[] unknowns = new long[ORDERS * AXES];
  private int count;
  private int size;
  private long focal = 1;
  private long spreadSquared;

  PoseFit(Viewpoint viewpoint, int maxPoints) {
    this.viewpoint = viewpoint;
    points = new Point[maxPoints];
    sorted = new long[maxPoints];
  }

  void begin(long focal, boolean byRows) {
    this.focal = focal;
    size = byRows ? ORDERS * AXES : AXES;
    count = 0;
    Arrays.fill(unknowns, 0);
  }

  /** Readies a point for {@link #agrees}; it also has a say in the fit if it {@code votes}. */
  void add(Point point, boolean votes) {
    long x = point.x * UNIT / focal;
    long y = point.y * UNIT / focal;
    point.termsX[TILT] = -x * y / UNIT;
    point.termsY[TILT] = -UNIT - y * y / UNIT;
    point.termsX[PAN] = UNIT + x * x / UNIT;
    point.termsY[PAN] = x * y / UNIT;
    point.termsX[ROLL] = -y;
    point.termsY[ROLL] = x;
    long row = viewpoint.orientation().rowAt(point.x, point.y);
    long place = row * UNIT / ((long) viewpoint.sensorRows() << (Mesh.BITS - 1));
    for (int i = AXES; i < size; i++) {
      point.termsX[i] = point.termsX[i - AXES] * place / UNIT;
      point.termsY[i] = point.termsY[i - AXES] * place / UNIT;
    }
    if (votes) {
      points[count++] = point;
    }
  }

  int votes() {
    return count;
  }

  /** There must be a vote. */
  void solve() {
    for (int round = 0; round < ROUNDS; round++) {
      measureSpread();
      for (long[] equation : system) {
        Arrays.fill(equation, 0);
      }
      for (int i = 0; i < count; i++) {
        long nearness = spreadSquared * UNIT / (spreadSquared + points[i].left);
        addEquations(points[i], nearness * nearness / UNIT);
      }
      relax();
    }
    measureSpread();
  }

  private void measureSpread() {
    for (int i = 0; i < count; i++) {
      measure(points[i]);
      // By insertion, because the JDK's sort allocates.
      int at = i;
      for (; at > 0 && sorted[at - 1] > points[i].left; at--) {
        sorted[at] = sorted[at - 1];
      }
      sorted[at] = points[i].left;
    }
    spreadSquared = Math.max(4 * sorted[count / 2], MIN_SPREAD * MIN_SPREAD);
  }

  private void measure(Point point) {
    long x = point.missX * UNIT;
    long y = point.missY * UNIT;
    for (int i = 0; i < size; i++) {
      x -= point.termsX[i] * unknowns[i];
      y -= point.termsY[i] * unknowns[i];
    }
    x /= UNIT;
    y /= UNIT;
    point.left = Math.max(0, (point.xx * x * x + 2 * point.xy * x * y + point.yy * y * y) / UNIT);
  }

  private void addEquations(Point point, long weight) {
    for (int i = 0; i < size; i++) {
      long x = weight * (point.xx * point.termsX[i] + point.xy * point.termsY[i]) / (UNIT * UNIT);
      long y = weight * (point.xy * point.termsX[i] + point.yy * point.termsY[i]) / (UNIT * UNIT);
      long[] equation = system[i];
      for (int j = 0; j < size; j++) {
        equation[j] += x * point.termsX[j] + y * point.termsY[j];
      }
      equation[size] += (x * point.missX + y * point.missY) * UNIT;
    }
  }

  /** Gauss-Seidel sweeps, which need no more precision than the sums have. */
  private void relax() {
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int i = 0; i < size; i++) {
        long rest = system[i][size];
        for (int j = 0; j < size; j++) {
          rest -= j == i ? 0 : system[i][j] * unknowns[j];
        }
        unknowns[i] = rest / (Math.max(0, system[i][i]) + PRIORS[i / AXES] * UNIT);
      }
    }
  }

  /** Whether the fit explains a point about as well as most. */
  boolean agrees(Point point) {
    measure(point);
    return point.left <= 2 * spreadSquared;
  }

  /** The angle that is lacking at the middle row. */
  long angle(int axis) {
    return unknowns[axis] * Lens.ONE / focal;
  }

  /** Takes what the other rows lack beyond that out of the camera's turn at each. */
  void correct(long[][] shutter) {
    for (int knot = 0; knot <= Pose.SPANS; knot++) {
      long place = 2 * UNIT * knot / Pose.SPANS - UNIT;
      for (int axis = 0; axis < AXES; axis++) {
        long slope = unknowns[AXES + axis] + unknowns[2 * AXES + axis] * place / UNIT;
        shutter[knot][axis] -= slope * place * (Lens.ONE / UNIT) / focal;
      }
    }
  }
}
