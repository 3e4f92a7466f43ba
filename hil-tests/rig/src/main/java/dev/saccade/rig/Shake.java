package dev.saccade.rig;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How much a video shakes: the RMS change of a tile's motion from one frame to the next, without
 * the worst twentieth, as the median over 3x3 tiles. A steady pan scores 0. It shares no code with
 * the firmware that it judges.
 */
final class Shake {
  private static final int TILES = 9;

  /** A tile is compared at up to this many places each way. */
  private static final int PLACES = 24;

  /** A stabiliser checks its gyro against the first few frames, which are left out. */
  private static final int FIRST_FRAMES = 4;

  private final int width;
  private final int height;
  private final int range;
  private final List<double[]> moves = new ArrayList<>();
  private int frames;
  private byte[] last = new byte[0];

  Shake(int width, int height) {
    this.width = width;
    this.height = height;
    range = Math.min(width, height) / 8;
  }

  void add(byte[] picture) {
    if (frames++ > FIRST_FRAMES && range > 1) {
      double[] move = new double[2 * TILES];
      for (int tile = 0; tile < TILES; tile++) {
        follow(picture, tile, move);
      }
      moves.add(move);
    }
    last = picture.clone();
  }

  /** Tries every shift in range, and lays a parabola through the best and its neighbours. */
  private void follow(byte[] picture, int tile, double[] move) {
    int bestX = 0;
    int bestY = 0;
    long least = error(picture, tile, 0, 0, Long.MAX_VALUE);
    for (int y = 1 - range; y < range; y++) {
      for (int x = 1 - range; x < range; x++) {
        long error = error(picture, tile, x, y, least);
        if (error < least) {
          least = error;
          bestX = x;
          bestY = y;
        }
      }
    }
    for (int down = 0; down < 2; down++) {
      double before = error(picture, tile, bestX - 1 + down, bestY - down, Long.MAX_VALUE);
      double after = error(picture, tile, bestX + 1 - down, bestY + down, Long.MAX_VALUE);
      double vertex = (before - after) / Math.max(1, 2 * (before + after - 2 * least));
      move[2 * tile + down] = (down == 0 ? bestX : bestY) + Math.clamp(vertex, -1, 1);
    }
  }

  private long error(byte[] picture, int tile, int shiftX, int shiftY, long enough) {
    int across = (width - 2 * range) / 3;
    int down = (height - 2 * range) / 3;
    int corner = (range + tile / 3 * down) * width + range + tile % 3 * across;
    long sum = 0;
    for (int y = 0; y < down && sum < enough; y += Math.ceilDiv(down, PLACES)) {
      for (int x = 0; x < across; x += Math.ceilDiv(across, PLACES)) {
        int at = corner + y * width + x;
        int difference = (last[at] & 0xff) - (picture[at + shiftY * width + shiftX] & 0xff);
        sum += (long) difference * difference;
      }
    }
    return sum;
  }

  /** NaN with too few frames. */
  double pixels() {
    return IntStream.range(0, TILES).mapToDouble(this::ofTile).sorted().toArray()[TILES / 2];
  }

  private double ofTile(int tile) {
    return Math.sqrt(
        IntStream.range(1, moves.size())
            .mapToDouble(
                i -> Math.pow(change(i, 2 * tile), 2) + Math.pow(change(i, 2 * tile + 1), 2))
            .sorted()
            .limit(Math.max(0, moves.size() - 1) * 19L / 20)
            .average()
            .orElse(Double.NaN));
  }

  private double change(int frame, int component) {
    return moves.get(frame)[component] - moves.get(frame - 1)[component];
  }
}
