package dev.saccade.motion.internal.detection.scene;

/** How fast the ground itself may seem to slide, as near things do before a camera that travels. */
final class Slip {
  /**
   * Misfit beyond this is taken for a slip that may repeat at this rate, and fades in this time.
   */
  private static final double SURE_PX = 0.1;

  private static final double PER_SECOND = 100;
  private static final double FADE_SECONDS = 1;

  /** Foliage fits badly too, so the camera must have jumped this far, and this lately. */
  private static final double JUMP_PX = 1;

  private static final double MOBILE_SECONDS = 2;

  private double sinceJump = MOBILE_SECONDS;
  private double speed;

  /** Takes how far the camera has moved in a look, and how badly the warp fits. */
  void measure(double moved, double misfit, double elapsed) {
    sinceJump = moved > JUMP_PX ? 0 : sinceJump + elapsed;
    double now = sinceJump < MOBILE_SECONDS ? PER_SECOND * (misfit - SURE_PX) : 0;
    speed = Math.max(now, Math.max(speed * (1 - elapsed / FADE_SECONDS) - elapsed, 0));
  }

  double speed() {
    return speed;
  }
}
