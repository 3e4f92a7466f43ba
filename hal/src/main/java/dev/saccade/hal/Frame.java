package dev.saccade.hal;

/** A reusable frame buffer. One thread holds it at a time; a queue hands it to the next. */
public final class Frame {
  private final VideoFormat format;
  private final byte[] data;
  private long timestamp;
  private long readoutNanos;

  public Frame(VideoFormat format) {
    this.format = format;
    this.data = new byte[format.frameBytes()];
  }

  public VideoFormat format() {
    return format;
  }

  /** Packed I420: all of Y, then U, then V, with no padding. */
  public byte[] data() {
    return data;
  }

  /** The middle of the centre row's exposure, in nanoseconds on the {@link MonotonicClock}. */
  public long timestamp() {
    return timestamp;
  }

  /** How much later the last row was exposed than the first; 0 if global or unknown. */
  public long readoutNanos() {
    return readoutNanos;
  }

  /** For the camera that fills the frame. */
  public void stamp(long timestamp, long readoutNanos) {
    this.timestamp = timestamp;
    this.readoutNanos = readoutNanos;
  }
}
