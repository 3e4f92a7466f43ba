package dev.saccade.motion.internal.hints;

import dev.saccade.encoder.MotionHints;
import dev.saccade.motion.CalibrationState;
import dev.saccade.motion.internal.flow.FrameVectors;
import dev.saccade.motion.internal.flow.Grid;
import dev.saccade.motion.internal.gyro.FixedCalibration;
import dev.saccade.motion.internal.view.Viewpoint;
import org.jspecify.annotations.Nullable;

/**
 * Each macroblock's hint: the gyro's rotation plus the travel that the last frame showed. It scores
 * itself against every frame's final vectors, used or not. Fixed point; for the encoder's thread.
 */
public final class HintField implements MotionHints {
  /** A block that is further off counts as this far, in quarter pixels, in the reported error. */
  private static final int MAX_ERROR = 128;

  private static final long MIN_CHANGE_OF_OFFSET_NANOS = 20_000_000;

  private final Viewpoint viewpoint;
  private final Projector projector;
  private final TravelField travel;
  private final TrustMeter meter = new TrustMeter();
  private final int sampleStep;
  private final int[] rotation;
  private final int[] lastRotation;
  private final int[] hints;

  private boolean projected;
  private long projectedTime;
  private long projectedReference;

  private long scoredTime = Long.MIN_VALUE;
  private boolean scoredHints;
  private boolean everScored;
  private int meanX;
  private int meanY;
  private int meanError;

  public HintField(Viewpoint viewpoint) {
    this.viewpoint = viewpoint;
    Grid grid = viewpoint.coded();
    projector = new Projector(viewpoint);
    travel = new TravelField(grid);
    rotation = new int[2 * grid.blocks()];
    lastRotation = new int[rotation.length];
    hints = new int[rotation.length];
    sampleStep = grid.sampleStep();
  }

  /** Takes new values. Unless they only refine the old, trust must be earned again. */
  public void calibrate(FixedCalibration next, CalibrationState state) {
    meter.setState(state);
    FixedCalibration calibration = viewpoint.calibration();
    if (calibration == null
        || !calibration.axes().equals(next.axes())
        || Math.abs(calibration.offsetAt(next.epoch()) - next.offsetNanos())
            > MIN_CHANGE_OF_OFFSET_NANOS) {
      meter.reset();
      travel.forget();
    }
    viewpoint.calibrate(next, state);
    projected = false;
  }

  @Override
  public Trust predict(long timestamp, long referenceTimestamp, int[] vectors) {
    return meter.trust() != Trust.NONE && fill(timestamp, referenceTimestamp, vectors)
        ? meter.trust()
        : Trust.NONE;
  }

  /** Like {@link #fill}, but the frame that was last scored gets the hints that it had then. */
  public boolean fillAsScored(long time, long referenceTime, int[] vectors) {
    if (time != scoredTime) {
      return fill(time, referenceTime, vectors);
    }
    System.arraycopy(hints, 0, vectors, 0, hints.length);
    return scoredHints;
  }

  /** Writes the hints, however little they are trusted; false if there are none. */
  private boolean fill(long time, long referenceTime, int[] vectors) {
    if (rotation(time, referenceTime) == null) {
      return false;
    }
    travel.addTo(rotation, time - referenceTime, vectors);
    return true;
  }

  /** The rotation's share of the hints, valid until the next call; null if it is not known. */
  public int @Nullable [] rotation(long time, long referenceTime) {
    if (!projected || time != projectedTime || referenceTime != projectedReference) {
      projected = projector.project(time, referenceTime, rotation);
      projectedTime = time;
      projectedReference = referenceTime;
    }
    return projected ? rotation : null;
  }

  /**
   * Scores the hints for a frame. Their rivals are what can be guessed without a gyro: no motion,
   * or that it goes on as it was, which is the same travel with the last frame's rotation.
   */
  public void score(FrameVectors frame) {
    scoredTime = frame.time;
    scoredHints = fill(frame.time, frame.referenceTime, hints);
    everScored |= scoredHints;
    int scale = travel.scaleTo(frame.interval());
    long weights = 0;
    long asHinted = 0;
    long asBefore = 0;
    long asStill = 0;
    long claim = 0;
    long sumX = 0;
    long sumY = 0;
    long sumError = 0;
    for (int block = 0; scoredHints && block < frame.known.length; block += sampleStep) {
      int x = 2 * block;
      int y = x + 1;
      int missX = frame.xy[x] - hints[x];
      int missY = frame.xy[y] - hints[y];
      int changeX = rotation[x] - TravelField.scaled(lastRotation[x], scale);
      int changeY = rotation[y] - TravelField.scaled(lastRotation[y], scale);
      long weight = frame.weight[block];
      weights += weight;
      asHinted += weight * TrustMeter.cost(missX, missY);
      asBefore += weight * TrustMeter.cost(missX + changeX, missY + changeY);
      asStill += weight * TrustMeter.cost(frame.xy[x], frame.xy[y]);
      claim += weight * TrustMeter.cost(changeX, changeY);
      sumX += weight * hints[x];
      sumY += weight * hints[y];
      sumError += weight * Math.min(Math.abs(missX) + Math.abs(missY), MAX_ERROR);
    }
    if (weights > 0) {
      meter.add(
          (int) ((asHinted - Math.min(asBefore, asStill)) / weights), (int) (claim / weights));
    }
    meanX = (int) (sumX / Math.max(weights, 1));
    meanY = (int) (sumY / Math.max(weights, 1));
    meanError = (int) (sumError / Math.max(weights, 1));
  }

  /** Takes the travel from a frame, for the frames after it. */
  public void learn(FrameVectors frame) {
    if (rotation(frame.time, frame.referenceTime) != null) {
      travel.learn(frame, rotation);
      System.arraycopy(rotation, 0, lastRotation, 0, rotation.length);
    }
  }

  public Trust trust() {
    return projected ? meter.trust() : Trust.NONE;
  }

  /** Whether the gyro has covered any frame so far. */
  public boolean everScored() {
    return everScored;
  }

  /** The mean hint of the last frame scored, in quarter pixels. */
  public int meanX() {
    return meanX;
  }

  public int meanY() {
    return meanY;
  }

  /** The mean distance, across plus down, of those hints from the final vectors. */
  public int meanError() {
    return meanError;
  }
}
