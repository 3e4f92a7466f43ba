package dev.saccade.hal.sim;

import dev.saccade.config.SimSettings.Profile;
import java.util.Random;

/**
 * Where the camera points at any time: a pan about y, then a tilt about x, then a roll about z,
 * each a sum of sine waves. The camera's x is right, y down and z forward.
 */
final class CameraPath {
  private static final int TILT = 0;
  private static final int PAN = 1;
  private static final int ROLL = 2;

  private record Wave(int axis, double radians, double hertz) {}

  /** Three odd harmonics round a sine toward a triangle: a steady sweep with soft turns. */
  private static final Wave[] SWEEP = {
    new Wave(PAN, 0.14, 0.125), new Wave(PAN, -0.012, 0.375), new Wave(PAN, 0.002, 0.625)
  };

  /** A slow wander with a tremor on top. */
  private static final Wave[] HAND = {
    new Wave(PAN, 0.045, 0.23), new Wave(PAN, 0.014, 0.9), new Wave(PAN, 0.003, 2.7),
    new Wave(TILT, 0.025, 0.31), new Wave(TILT, 0.011, 1.13), new Wave(TILT, 0.002, 3.4),
    new Wave(ROLL, 0.014, 0.19), new Wave(ROLL, 0.009, 0.77), new Wave(ROLL, 0.002, 2.1)
  };

  /** A mount that resonates: at 30 frames a second the picture turns back every other frame. */
  private static final Wave[] SHAKE = {
    new Wave(PAN, 0.028, 7.3), new Wave(PAN, 0.01, 11.9),
    new Wave(TILT, 0.022, 9.1), new Wave(TILT, 0.012, 4.7),
    new Wave(ROLL, 0.004, 5.9), new Wave(ROLL, 0.002, 12.7)
  };

  private final Wave[] waves;
  private final double[] phases;
  private final double strength;

  CameraPath(Profile profile, double strength, long seed) {
    this.strength = strength;
    this.waves =
        switch (profile) {
          case STILL -> new Wave[0];
          case PAN -> SWEEP;
          case HANDHELD -> HAND;
          case VIBRATION -> SHAKE;
        };
    // The harmonics of a sweep must stay in step.
    double spread = profile == Profile.PAN ? 0 : 2 * Math.PI;
    this.phases = new Random(seed).doubles(waves.length).map(share -> share * spread).toArray();
  }

  /** Writes, row by row, the matrix that turns a ray from the camera's frame into the scene's. */
  void rotation(double seconds, double[] matrix) {
    double tilt = angle(TILT, seconds);
    double pan = angle(PAN, seconds);
    double roll = angle(ROLL, seconds);
    double sx = StrictMath.sin(tilt);
    double cx = StrictMath.cos(tilt);
    double sy = StrictMath.sin(pan);
    double cy = StrictMath.cos(pan);
    double sz = StrictMath.sin(roll);
    double cz = StrictMath.cos(roll);
    matrix[0] = cy * cz + sy * sx * sz;
    matrix[1] = sy * sx * cz - cy * sz;
    matrix[2] = sy * cx;
    matrix[3] = cx * sz;
    matrix[4] = cx * cz;
    matrix[5] = -sx;
    matrix[6] = cy * sx * sz - sy * cz;
    matrix[7] = sy * sz + cy * sx * cz;
    matrix[8] = cy * cx;
  }

  /** Writes the rates about the camera's own axes, in rad/s: what a gyro fixed to it feels. */
  void rates(double seconds, double[] rates) {
    double tilt = angle(TILT, seconds);
    double roll = angle(ROLL, seconds);
    double panning = speed(PAN, seconds);
    double tilting = speed(TILT, seconds);
    double levelPanning = panning * StrictMath.cos(tilt);
    rates[0] = tilting * StrictMath.cos(roll) + levelPanning * StrictMath.sin(roll);
    rates[1] = levelPanning * StrictMath.cos(roll) - tilting * StrictMath.sin(roll);
    rates[2] = speed(ROLL, seconds) - panning * StrictMath.sin(tilt);
  }

  private double angle(int axis, double seconds) {
    double sum = 0;
    for (int i = 0; i < waves.length; i++) {
      if (waves[i].axis == axis) {
        sum += waves[i].radians * StrictMath.sin(phase(i, seconds));
      }
    }
    return strength * sum;
  }

  private double speed(int axis, double seconds) {
    double sum = 0;
    for (int i = 0; i < waves.length; i++) {
      if (waves[i].axis == axis) {
        sum += waves[i].radians * 2 * Math.PI * waves[i].hertz * StrictMath.cos(phase(i, seconds));
      }
    }
    return strength * sum;
  }

  private double phase(int wave, double seconds) {
    return 2 * Math.PI * waves[wave].hertz * seconds + phases[wave];
  }
}
