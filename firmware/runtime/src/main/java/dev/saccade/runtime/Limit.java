package dev.saccade.runtime;

import dev.saccade.config.EncoderSettings;
import dev.saccade.config.EncoderSettings.Preset;
import dev.saccade.config.EncoderSettings.RateControl;
import dev.saccade.encoder.Encoder;

/** What holds the video below its settings, with one sentence that says so to a person. */
record Limit(Cause cause, String note) {
  static final Limit NONE = new Limit(Cause.NONE, "the video is back at its settings");

  /** Lateness that costs no frame, or that ends by itself, is no matter for the log. */
  static final Limit EFFORT = new Limit(Cause.ENCODER, "frames ran late, so the effort is lowered");

  static final Limit WARMING = new Limit(Cause.ENCODER, "the encoder is still warming up");

  /** The value of {@code limited_by}. */
  enum Cause {
    NONE,
    ENCODER,
    HEAT,
    BITRATE,
    LINK
  }

  /** Judges the time between two totals. A cause further down the pipeline is named first. */
  static Limit between(
      Counters.Totals before, Counters.Totals now, Controls controls, boolean warm) {
    EncoderSettings settings = controls.settings.encoder();
    int configured = settings.bitrateKbps();
    if (now.dropped(Drop.LINK) > before.dropped(Drop.LINK)) {
      return new Limit(Cause.LINK, "the link is congested, so the frame rate is lowered");
    }
    // At a constant QP the encoder ignores the link's advice.
    if (controls.targetKbps() < configured && settings.rateControl() != RateControl.QP) {
      return new Limit(
          Cause.LINK,
          "the link does not carry " + configured + " kbit/s, so the bitrate is lowered");
    }
    if (now.dropped(Drop.BITRATE) > before.dropped(Drop.BITRATE)) {
      return new Limit(
          Cause.BITRATE,
          configured
              + " kbit/s is too little for this picture, so the frame rate is lowered;"
              + " raise encoder.bitrate_kbps or choose a smaller size");
    }
    boolean dropping = now.dropped(Drop.ENCODER) > before.dropped(Drop.ENCODER);
    if (!dropping && (controls.effort() == Encoder.FULL_EFFORT || controls.governor.isClimbing())) {
      return NONE;
    }
    if (controls.governor.isHot()) {
      String effect = dropping ? "frames are dropped" : "the effort is lowered";
      return new Limit(Cause.HEAT, "the board is hot or throttled, so " + effect);
    }
    if (!warm || !dropping) {
      return warm ? EFFORT : WARMING;
    }
    return new Limit(
        Cause.ENCODER,
        "the encoder is slower than the camera, so frames are dropped; choose "
            + (settings.preset() == Preset.FAST ? "a lower camera.fps" : "a faster encoder.preset")
            + " or a smaller size");
  }

  boolean isWorthLogging() {
    return !equals(EFFORT) && !equals(WARMING);
  }
}
