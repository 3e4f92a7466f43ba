package dev.saccade.encoder;

/** What decides each frame's quantiser. */
public enum RateMode {
  /** The base QP, whatever it costs. */
  QP,
  /** The target bitrate, within the buffer limit. */
  BITRATE,
  /** The base QP while that fits the bitrate and buffer, so a still scene sends almost nothing. */
  CAPPED
}
