package dev.saccade.station.mp4;

import dev.saccade.station.internal.mp4.Fragment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Makes a fragment of each frame at once, on a timeline with no gaps, since a browser stops at one.
 * Each frame lasts as long as the pause before it, so that none waits for the next. With B-frames,
 * a frame and those that follow it leave together.
 */
public final class LiveMuxer {
  private static final byte[] NOTHING = {};
  private static final int SHORTEST_TICKS = Sample.TICKS_PER_SECOND / 500;
  private static final int LONGEST_TICKS = Sample.TICKS_PER_SECOND / 4;
  private static final int MAX_GROUP = 17;

  private final List<Sample> group = new ArrayList<>();
  private long previousTicks;
  private long position;
  private int fragments;

  /** Takes the next frame in decoding order; returns a fragment, or no bytes. */
  public byte[] add(Sample sample, boolean reordered) {
    if (!reordered) {
      group.add(sample);
      return cut();
    }
    boolean groupIsWhole =
        !group.isEmpty()
            && (sample.key()
                || sample.ticks() > group.getFirst().ticks()
                || group.size() == MAX_GROUP);
    byte[] fragment = groupIsWhole ? cut() : NOTHING;
    group.add(sample);
    return fragment;
  }

  private byte[] cut() {
    long[] ticks = group.stream().mapToLong(Sample::ticks).sorted().toArray();
    long[] decoded = new long[ticks.length + 1];
    decoded[0] = position;
    for (int i = 0; i < ticks.length; i++) {
      long pause = position == 0 ? Sample.USUAL_TICKS : ticks[i] - previousTicks;
      position += Math.clamp(pause, SHORTEST_TICKS, LONGEST_TICKS);
      decoded[i + 1] = position;
      previousTicks = ticks[i];
    }
    long[] shown =
        group.stream().mapToLong(s -> decoded[Arrays.binarySearch(ticks, s.ticks())]).toArray();
    byte[] fragment = Fragment.write(++fragments, group, decoded, shown);
    group.clear();
    return fragment;
  }
}
