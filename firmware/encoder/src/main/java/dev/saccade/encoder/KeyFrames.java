package dev.saccade.encoder;

/** When the key-frame interval brings a key frame. A request always does. */
public enum KeyFrames {
  /** Always, whatever it does to the picture. */
  PERIODIC,
  /**
   * When one fits the buffer with no visible fall in quality; otherwise it is put off, for at most
   * {@link #MOST_INTERVALS} intervals. A scene cut brings one in every preset.
   */
  ADAPTIVE;

  /** The most intervals from one adaptive key frame to the next. */
  public static final int MOST_INTERVALS = 10;
}
