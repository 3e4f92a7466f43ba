package dev.saccade.station.mp4;

import dev.saccade.station.internal.mp4.Fragment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Cuts a stream into fragments of about half a second, each frame shown at its capture time.
 *
 * <p>The n-th frame in decoding order is decoded at the n-th capture time. A frame and the B-frames
 * that follow it form a group, whose times are known only when it is whole; and a frame lasts until
 * the next group's first time. So the newest group always waits.
 */
public final class FileMuxer {
  private static final byte[] NOTHING = {};
  private static final int FRAGMENT_TICKS = Sample.TICKS_PER_SECOND / 2;
  private static final int REMEMBERED_STEPS = 15;
  private static final int MAX_WAITING_SAMPLES = 256;
  private static final int MAX_WAITING_BYTES = 16 << 20;

  private final long originTicks;
  private final List<Sample> waiting = new ArrayList<>();
  private int waitingBytes;
  private int newestGroupAt;
  private long latestTicks = Long.MIN_VALUE;
  private long lastDecoded = -1;
  private final long[] steps = new long[REMEMBERED_STEPS];
  private long stepCount;
  private int fragments;

  /** Starts a file whose time zero is {@code originTicks}. */
  public FileMuxer(long originTicks) {
    this.originTicks = originTicks;
  }

  /** Takes the next frame in decoding order; returns a fragment, or no bytes. */
  public byte[] add(Sample sample) {
    byte[] fragment = NOTHING;
    boolean startsGroup = sample.ticks() > latestTicks;
    if (sample.key() && !waiting.isEmpty()) {
      fragment = cut(waiting.size(), sample.ticks());
    } else if (waiting.size() >= MAX_WAITING_SAMPLES || waitingBytes >= MAX_WAITING_BYTES) {
      fragment = flush();
    } else if (startsGroup
        && newestGroupAt > 0
        && sample.ticks() - waiting.getFirst().ticks() >= FRAGMENT_TICKS) {
      fragment = cut(newestGroupAt, sortedTicks(newestGroupAt, waiting.size())[0]);
    }
    if (startsGroup) {
      newestGroupAt = waiting.size();
      latestTicks = sample.ticks();
    }
    waiting.add(sample);
    waitingBytes += sample.size();
    return fragment;
  }

  /** Returns all that waits. Its last frame is taken to last as long as most do. */
  public byte[] flush() {
    int count = waiting.size();
    if (count == 0) {
      return NOTHING;
    }
    long[] ticks = sortedTicks(0, count);
    noteSteps(ticks);
    return cut(count, ticks[count - 1] + usualStep());
  }

  private void noteSteps(long[] ticks) {
    for (int i = 1; i < ticks.length; i++) {
      steps[(int) (stepCount++ % steps.length)] = ticks[i] - ticks[i - 1];
    }
  }

  // The median, since the last step may be a pause, or span B-frames that never came.
  private long usualStep() {
    long[] known = Arrays.stream(steps).limit(stepCount).sorted().toArray();
    return known.length == 0 ? Sample.USUAL_TICKS : known[(known.length - 1) / 2];
  }

  private byte[] cut(int count, long endTicks) {
    List<Sample> samples = waiting.subList(0, count);
    long[] ticks = sortedTicks(0, count);
    long[] decoded = new long[count + 1];
    long[] shown = new long[count];
    for (int i = 0; i < count; i++) {
      // Decoding times must rise, even after a flush that split a group.
      lastDecoded = Math.max(lastDecoded + 1, ticks[i] - originTicks);
      decoded[i] = lastDecoded;
      shown[i] = samples.get(i).ticks() - originTicks;
      waitingBytes -= samples.get(i).size();
    }
    decoded[count] = endTicks - originTicks;
    noteSteps(ticks);
    byte[] fragment = Fragment.write(++fragments, samples, decoded, shown);
    samples.clear();
    newestGroupAt = 0;
    return fragment;
  }

  private long[] sortedTicks(int from, int to) {
    return waiting.subList(from, to).stream().mapToLong(Sample::ticks).sorted().toArray();
  }
}
