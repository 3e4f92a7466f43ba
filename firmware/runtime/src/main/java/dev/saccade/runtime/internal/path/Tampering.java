package dev.saccade.runtime.internal.path;

import dev.saccade.encoder.Picture;
import dev.saccade.hal.Gyro;
import dev.saccade.motion.internal.tamper.Tamper;
import dev.saccade.motion.internal.tamper.TamperWatch;
import dev.saccade.runtime.internal.Fields;

/** Turns what is done to the camera into notices. */
final class Tampering implements Gyro.Sink {
  private final Notices notices;
  private final TamperWatch watch;
  private boolean alarmed;

  Tampering(boolean fixed, Notices notices) {
    this.notices = notices;
    watch = new TamperWatch(fixed, this::report);
  }

  private void report(Tamper tamper) {
    Fields details = new Fields().put("kind", tamper.kind());
    if (tamper.kind() == Tamper.Kind.TURNED) {
      details.put("degrees", tamper.degrees());
    }
    notices.event("tamper", details);
  }

  @Override
  public void sample(long timestamp, int x, int y, int z, int flags) {
    watch.sample(timestamp, x, y, z, flags);
  }

  void see(Picture picture, long timestamp) {
    watch.see(picture, timestamp);
    if (watch.alarmed() != alarmed) {
      alarmed = !alarmed;
      notices.tamper(alarmed);
    }
  }
}
