package dev.saccade.benchmarks.codec;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Where a clip changed lately, by macroblock: people, cars and the trails behind them. */
final class MovingBlocks {
  private static final int SIDE = 16;

  /** A block changes when its luma differs from the next frame's by this much on the mean. */
  private static final double CHANGE = 20.7;

  /** It then counts for so many frames. */
  private static final int HOLD = 7;

  private final Clip clip;
  private final int columns;
  private final List<BitSet> byFrame = new ArrayList<>();

  MovingBlocks(Clip clip) {
    this.clip = clip;
    columns = clip.width() / SIDE;
    int[] until = new int[columns * (clip.height() / SIDE)];
    List<byte[]> frames = clip.frames();
    for (int n = 0; n < frames.size(); n++) {
      byte[] next = frames.get(Math.min(n + 1, frames.size() - 1));
      BitSet moving = new BitSet();
      for (int block = 0; block < until.length; block++) {
        if (difference(frames.get(n), next, block, false) >= CHANGE * SIDE * SIDE) {
          until[block] = n + HOLD;
        }
        moving.set(block, n < until[block]);
      }
      byFrame.add(moving);
    }
  }

  /** A decoded frame's squared luma error in those blocks. */
  long error(int frame, byte[] decoded) {
    byte[] source = clip.frames().get(frame);
    return byFrame.get(frame).stream()
        .mapToLong(block -> difference(source, decoded, block, true))
        .sum();
  }

  private int difference(byte[] a, byte[] b, int block, boolean squared) {
    int sum = 0;
    int start = block / columns * SIDE * clip.width() + block % columns * SIDE;
    for (int y = 0; y < SIDE; y++, start += clip.width()) {
      for (int i = start; i < start + SIDE; i++) {
        int difference = Math.abs((a[i] & 0xFF) - (b[i] & 0xFF));
        sum += squared ? difference * difference : difference;
      }
    }
    return sum;
  }
}
