package dev.saccade.encoder.internal.rate;

import dev.saccade.encoder.EncoderConfig;
import dev.saccade.encoder.KeyFrames;
import dev.saccade.encoder.internal.picture.Geometry;
import dev.saccade.encoder.internal.picture.Tally;

/**
 * Says when a key frame is due, and judges what one does to the picture. On a thin link a still
 * scene builds up more detail than one buffer holds, and a key frame throws that away.
 */
public final class KeyFramePolicy {
  /** A fall is visible when the squared error rises to so many sixteenths: 1 dB. */
  private static final int VISIBLE = 20;

  /** Cuts closer than this to a key frame are coded as P, so that flicker cannot flood the link. */
  private static final int LEAST_SCENE = 8;

  /** With no pre-pass, a cut is a P picture whose share of intra leaps by so many sixteenths. */
  private static final int CUT_LEAP = 9;

  private final boolean adaptive;
  private final int macroblocks;
  private int keyint;
  private int sinceKey;
  private int intervals = 1;
  private long lastError;
  private int lastIntraBlocks;

  public KeyFramePolicy(EncoderConfig config, Geometry geometry) {
    adaptive = config.options().keyFrames() == KeyFrames.ADAPTIVE;
    macroblocks = geometry.macroblocks();
  }

  public void setInterval(int frames) {
    keyint = frames;
  }

  public int interval() {
    return keyint;
  }

  /** Frames sent since the last key frame, that one included. */
  public int sinceKey() {
    return sinceKey;
  }

  /** Whether the picture after so many that wait for their group is to be tried as a key frame. */
  public boolean isDue(int waiting) {
    return sinceKey + waiting >= intervals * keyint;
  }

  public boolean allowsCut(int waiting) {
    return sinceKey + waiting >= LEAST_SCENE;
  }

  /** The frames after the next one that can be expected before a key frame. */
  public int framesLeft(boolean nextIsKey) {
    // Once one was put off, the following ones are likely to be too.
    int end = (intervals > 1 && !nextIsKey ? KeyFrames.MOST_INTERVALS : 1) * keyint;
    return Math.max(0, end - 1 - (nextIsKey ? 0 : sinceKey));
  }

  /** Whether a picture with these sums is visibly worse than the last one that was sent. */
  public boolean falls(Tally tally) {
    return sinceKey > 0 && 16 * tally.error > VISIBLE * lastError;
  }

  /** Puts the key frame that is due off by one interval, if that is allowed. */
  public boolean putOff() {
    boolean allowed = adaptive && intervals < KeyFrames.MOST_INTERVALS;
    intervals += allowed ? 1 : 0;
    return allowed;
  }

  /** Whether a P picture with these sums had better be a key frame. */
  public boolean showsCut(Tally tally) {
    return adaptive
        && allowsCut(0)
        && 16 * (tally.intraBlocks - lastIntraBlocks) > CUT_LEAP * macroblocks;
  }

  public void sent(boolean key, Tally tally) {
    sinceKey = key ? 1 : sinceKey + 1;
    intervals = key ? 1 : intervals;
    lastError = tally.error;
    lastIntraBlocks = tally.intraBlocks;
  }
}
