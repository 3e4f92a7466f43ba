package dev.saccade.ota.internal;

import dev.saccade.config.OtaSettings;
import dev.saccade.ota.OtaAgent;
import java.math.BigDecimal;
import java.util.concurrent.TimeUnit;

/**
 * Judges an update that is running: frames must flow, the broker answer, and a next update have a
 * way in, for a while.
 */
final class Trial {
  /** How a trial stands. */
  enum Verdict {
    OPEN,
    PASSED,
    FAILED
  }

  private static final double NANOS_PER_SECOND = 1e9;
  // Twice the interval of the slowest camera mode.
  private static final long MAX_FRAME_GAP_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final OtaSettings limits;
  private long start;
  private long frames;
  private long lastFrameTime;
  private long healthySince;
  private boolean healthy;
  private boolean missedBroker;
  private String failure = "";

  Trial(OtaSettings limits) {
    this.limits = limits;
  }

  /** Starts the clock, once the new settings are in force. */
  void start(long now, OtaAgent.Health health) {
    start = now;
    frames = health.framesEncoded();
  }

  Verdict observe(long now, OtaAgent.Health health, String deafness) {
    missedBroker |= !health.brokerConnected();
    boolean newFrame = health.framesEncoded() > frames;
    frames = health.framesEncoded();
    if (!health.brokerConnected()
        || !deafness.isEmpty()
        || (!newFrame && now - lastFrameTime > MAX_FRAME_GAP_NANOS)) {
      healthy = false;
    } else if (newFrame) {
      // One frame is never enough: it may have been on its way before the change.
      if (healthy && now - healthySince >= limits.trialHealthyS() * NANOS_PER_SECOND) {
        return Verdict.PASSED;
      }
      healthySince = healthy ? healthySince : now;
      lastFrameTime = now;
      healthy = true;
    }
    if (now - start < limits.trialTimeoutS() * NANOS_PER_SECOND) {
      return Verdict.OPEN;
    }
    boolean deaf = health.brokerConnected() && !deafness.isEmpty();
    String within =
        " within "
            + BigDecimal.valueOf(limits.trialTimeoutS()).stripTrailingZeros().toPlainString()
            + " s";
    failure =
        deaf
            ? "a next update could not arrive: " + deafness
            : (health.brokerConnected() ? "no steady frames came" : "the broker did not answer")
                + within
                + (health.problem().isEmpty() ? "" : ": " + health.problem());
    return Verdict.FAILED;
  }

  String failure() {
    return failure;
  }

  boolean missedBroker() {
    return missedBroker;
  }
}
