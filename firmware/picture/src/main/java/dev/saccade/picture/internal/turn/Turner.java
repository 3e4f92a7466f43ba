package dev.saccade.picture.internal.turn;

import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.internal.Turn;
import dev.saccade.hal.internal.Words;
import dev.saccade.picture.internal.Plane;
import dev.saccade.picture.internal.Step;
import java.util.List;
import java.util.Optional;

/** Turns and mirrors a frame into one of its own, eight samples at a time. */
public final class Turner implements Step {
  private static final int RUN = Long.BYTES;

  /** The lower of each two samples, pairs of samples, and fours, in a run. */
  private static final long LOW_SAMPLES = 0x00ff00ff00ff00ffL;

  private static final long LOW_PAIRS = 0x0000ffff0000ffffL;
  private static final long LOW_FOURS = 0x00000000ffffffffL;

  private final Turn turn;
  private final List<Plane> planes;
  private final Frame turned;
  private final long[] tile = new long[RUN];

  private Turner(VideoFormat format, Turn turn) {
    this.turn = turn;
    planes = Plane.of(format);
    turned = new Frame(formatAfter(format, turn));
  }

  public static Optional<Step> of(VideoFormat format, Turn turn) {
    return turn.equals(Turn.NONE) ? Optional.empty() : Optional.of(new Turner(format, turn));
  }

  public static VideoFormat formatAfter(VideoFormat format, Turn turn) {
    return turn.swapsSides() ? format.quarterTurned() : format;
  }

  @Override
  public Frame apply(Frame frame) {
    for (int i = 0; i < planes.size(); i++) {
      if (turn.swapsSides()) {
        transpose(frame.data(), planes.get(i), turned.data());
      } else {
        flip(frame.data(), planes.get(i), turned.data());
      }
    }
    turned.stamp(frame.timestamp(), frame.readoutNanos());
    return turned;
  }

  private void flip(byte[] from, Plane plane, byte[] to) {
    for (int y = 0; y < plane.height(); y++) {
      int source = plane.at(0, turn.reversesRows() ? plane.height() - 1 - y : y);
      if (turn.reversesColumns()) {
        reverse(from, source + plane.width(), to, plane.at(0, y), plane.width());
      } else {
        System.arraycopy(from, source, to, plane.at(0, y), plane.width());
      }
    }
  }

  private static void reverse(byte[] from, int end, byte[] to, int start, int length) {
    int x = 0;
    for (; x + RUN <= length; x += RUN) {
      Words.put(to, start + x, Long.reverseBytes(Words.get(from, end - x - RUN)));
    }
    for (; x < length; x++) {
      to[start + x] = from[end - x - 1];
    }
  }

  /** Either side is reversed by walking its rows from the last one up. */
  private void transpose(byte[] from, Plane plane, byte[] to) {
    int width = plane.width();
    int height = plane.height();
    int fromStart = plane.at(0, turn.reversesRows() ? height - 1 : 0);
    int fromStride = turn.reversesRows() ? -width : width;
    int toStart = plane.offset() + (turn.reversesColumns() ? (width - 1) * height : 0);
    int toStride = turn.reversesColumns() ? -height : height;
    if (width < RUN || height < RUN) {
      for (int i = 0; i < width * height; i++) {
        int x = i % width;
        int y = i / width;
        to[toStart + x * toStride + y] = from[fromStart + y * fromStride + x];
      }
      return;
    }
    // The last tile of a row or a column overlaps the one before.
    for (int top = 0; top < height; top += RUN) {
      int y = Math.min(top, height - RUN);
      for (int left = 0; left < width; left += RUN) {
        int x = Math.min(left, width - RUN);
        transposeTile(
            from,
            fromStart + y * fromStride + x,
            fromStride,
            to,
            toStart + x * toStride + y,
            toStride);
      }
    }
  }

  private void transposeTile(
      byte[] from, int source, int fromStride, byte[] to, int target, int toStride) {
    for (int row = 0; row < RUN; row++) {
      tile[row] = Words.get(from, source + row * fromStride);
    }
    for (int i = 0; i < RUN / 2; i++) {
      exchange(i, 4, LOW_FOURS);
    }
    for (int half = 0; half < RUN; half += 4) {
      exchange(half, 2, LOW_PAIRS);
      exchange(half + 1, 2, LOW_PAIRS);
      exchange(half, 1, LOW_SAMPLES);
      exchange(half + 2, 1, LOW_SAMPLES);
    }
    for (int row = 0; row < RUN; row++) {
      Words.put(to, target + row * toStride, tile[row]);
    }
  }

  /** Swaps a row's upper groups of samples with the lower groups of the row that far below. */
  private void exchange(int row, int distance, long lower) {
    int bits = distance * Byte.SIZE;
    long difference = ((tile[row] >>> bits) ^ tile[row + distance]) & lower;
    tile[row] ^= difference << bits;
    tile[row + distance] ^= difference;
  }
}
