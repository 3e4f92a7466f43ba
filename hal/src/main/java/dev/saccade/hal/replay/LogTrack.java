package dev.saccade.hal.replay;

import dev.saccade.hal.Gyro;
import dev.saccade.hal.gyrolog.GyroLog;
import dev.saccade.hal.playback.Footage;

/** A gyro log on the frames' clock. In a loop it starts again when they do, after a marked gap. */
final class LogTrack implements Footage.Track {
  private final GyroLog log;
  private final long shift;
  private final FrameSchedule frames;
  private long next = Long.MIN_VALUE;
  private long lastPass;

  LogTrack(GyroLog log, long shift, FrameSchedule frames) {
    this.log = log;
    this.shift = shift;
    this.frames = frames;
  }

  @Override
  public void read(long from, long to, Gyro.Sink sink) {
    next = Math.max(next, from);
    long length = frames.passNanos();
    boolean loops = length != FrameSchedule.ENDLESS;
    while (next <= to) {
      long pass = loops ? Math.max(0, (next - frames.time(0)) / length) : 0;
      long last = loops ? Math.min(to, frames.time(0) + (pass + 1) * length - 1) : to;
      long offset = shift + pass * length;
      for (int i = log.indexAt(next - offset);
          i < log.size() && log.time(i) + offset <= last;
          i++) {
        log.emit(i, offset, pass == lastPass ? 0 : Gyro.GAP_BEFORE, sink);
        lastPass = pass;
      }
      next = last + 1;
    }
  }
}
