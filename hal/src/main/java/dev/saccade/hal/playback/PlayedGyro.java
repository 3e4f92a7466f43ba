package dev.saccade.hal.playback;

import dev.saccade.hal.Gyro;
import dev.saccade.hal.playback.SensorFault.Kind;
import java.util.List;

/** The gyro of a {@link Playback}. */
final class PlayedGyro implements Gyro {
  /**
   * Unpaced, samples run ahead of the frames, so that no time offset up to this makes them late.
   */
  private static final long LEAD_NANOS = 500_000_000;

  private static final int FULL_SCALE = (int) (Math.toRadians(2000) * UNITS_PER_RADIAN);

  private final Footage.Track track;
  private final Playhead playhead;
  private final List<SensorFault> faults;
  private final Sink throughFaults = this::applyFaults;
  private final GyroClock clock;
  private final long from;
  private Sink sink = (_, _, _, _, _) -> {};
  private int count;
  private boolean gap;
  private long lastTimestamp = Long.MIN_VALUE;

  PlayedGyro(Footage.Track track, Playhead playhead, List<SensorFault> faults, GyroClock clock) {
    this.clock = clock;
    this.track = track;
    this.playhead = playhead;
    this.faults = faults;
    // A gyro that is opened in mid-play takes up after all that an earlier one can have given.
    gap = playhead.started();
    from = gap ? newestAtHand() + 1 : Long.MIN_VALUE;
  }

  @Override
  public int drain(Sink sink) {
    this.sink = sink;
    count = 0;
    if (playhead.started()) {
      long first = Math.max(from, playhead.firstFrame() - LEAD_NANOS);
      track.read(first, newestAtHand(), throughFaults);
    }
    return count;
  }

  /** Paced, a sample comes once it has been taken; over a slow bus, later. */
  private long newestAtHand() {
    long now = playhead.paced() ? playhead.now() : playhead.lastRow();
    long elapsed = now - playhead.firstFrame();
    long taken = now + clock.aheadAfter(elapsed);
    for (int i = 0; i < faults.size(); i++) {
      if (faults.get(i).strikes(Kind.GYRO_LATE, Math.max(0, elapsed))) {
        return taken - faults.get(i).amount() * 1_000_000L;
      }
    }
    return playhead.paced() ? taken : playhead.now() + LEAD_NANOS;
  }

  private void applyFaults(long time, int x, int y, int z, int flags) {
    long elapsed = time - playhead.firstFrame();
    long timestamp = time + playhead.shift();
    boolean saturated = false;
    for (int i = 0; i < faults.size(); i++) {
      SensorFault fault = faults.get(i);
      if (fault.strikes(Kind.GYRO_GAP, elapsed)) {
        gap = true;
        return;
      }
      saturated |= fault.strikes(Kind.GYRO_SATURATION, elapsed);
      if (fault.kind() == Kind.GYRO_DRIFT) {
        long drifting = Math.clamp(elapsed, fault.start(), fault.end()) - fault.start();
        timestamp += drifting / 1000 * fault.amount() / 1000;
      }
    }
    lastTimestamp = Math.max(timestamp, lastTimestamp + 1);
    int marks = flags | (gap ? GAP_BEFORE : 0) | (saturated ? SATURATED : 0);
    sink.sample(lastTimestamp, saturated ? FULL_SCALE : x, saturated ? -FULL_SCALE : y, z, marks);
    gap = false;
    count++;
  }

  @Override
  public void close() {}
}
