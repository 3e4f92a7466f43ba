package dev.saccade.motion.internal.tamper;

/** Tells a knock: a jolt far sharper than the mount's usual shake, which then dies away. */
final class KnockWatch {
  /** A jolt is how far the rates are from their mean over so long, in rad/s. */
  private static final double SHARP_SECONDS = 0.015;

  private static final double MIN_JOLT = 0.15;

  /** A knock is this many times the usual jolts' root mean square, over so long. */
  private static final double UNUSUAL = 6;

  private static final double USUAL_SECONDS = 10;
  private static final double LEARNING_SECONDS = 0.5;

  /** Within these times it must fall to a share of its peak; an engine that starts does not. */
  private static final double EARLIEST_SECONDS = 0.6;

  private static final double LATEST_SECONDS = 3;
  private static final double DIED_AWAY = 0.25;
  private static final double ENVELOPE_SECONDS = 0.15;

  /** A jolt that leaves more than this share of itself in the speed began or ended a turn. */
  private static final double CAME_BACK = 0.7;

  private final double[] means = new double[3];
  private final double[] meansBefore = new double[3];
  private double watched;
  private double usualEnergy;
  private double envelope;
  private double peak;
  private double sinceBlow;

  void forget() {
    watched = 0;
    peak = 0;
  }

  /** Takes a sample; true when a knock has ended with it. */
  boolean add(double[] rates, double seconds) {
    double energy = 0;
    for (int axis = 0; axis < 3; axis++) {
      double off = watched == 0 ? 0 : rates[axis] - means[axis];
      means[axis] = rates[axis] - off * SHARP_SECONDS / (SHARP_SECONDS + seconds);
      energy += off * off;
    }
    double jolt = Math.sqrt(energy);
    watched += seconds;
    envelope = Math.max(jolt, envelope * ENVELOPE_SECONDS / (ENVELOPE_SECONDS + seconds));
    if (peak > 0) {
      return diesAway(jolt, seconds);
    }
    if (watched > LEARNING_SECONDS && jolt > Math.max(MIN_JOLT, UNUSUAL * Math.sqrt(usualEnergy))) {
      peak = jolt;
      sinceBlow = 0;
    } else {
      System.arraycopy(means, 0, meansBefore, 0, means.length);
      usualEnergy += (energy - usualEnergy) * seconds / Math.min(watched, USUAL_SECONDS);
    }
    return false;
  }

  private boolean diesAway(double jolt, double seconds) {
    peak = Math.max(peak, jolt);
    sinceBlow += seconds;
    double quiet = DIED_AWAY * peak + 2 * Math.sqrt(usualEnergy);
    if (sinceBlow > EARLIEST_SECONDS && envelope < quiet) {
      boolean cameBack = changeOfSpeed() < CAME_BACK * peak;
      peak = 0;
      return cameBack;
    }
    if (sinceBlow > LATEST_SECONDS) {
      forget();
    }
    return false;
  }

  private double changeOfSpeed() {
    double most = 0;
    for (int axis = 0; axis < 3; axis++) {
      most = Math.max(most, Math.abs(means[axis] - meansBefore[axis]));
    }
    return most;
  }

  double secondsSinceBlow() {
    return sinceBlow;
  }
}
