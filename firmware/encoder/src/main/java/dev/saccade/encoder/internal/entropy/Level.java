package dev.saccade.encoder.internal.entropy;

import dev.saccade.encoder.internal.picture.Geometry;
import java.util.List;

/** A row of Table A-1: what a decoder of one level must be able to do. */
public record Level(
    int idc, int macroblockRate, int frameSize, int storedMacroblocks, int kbps, int bufferKbits) {
  private static final List<Level> LEVELS =
      List.of(
          new Level(10, 1485, 99, 396, 64, 175),
          new Level(11, 3000, 396, 900, 192, 500),
          new Level(12, 6000, 396, 2376, 384, 1000),
          new Level(13, 11880, 396, 2376, 768, 2000),
          new Level(20, 11880, 396, 2376, 2000, 2000),
          new Level(21, 19800, 792, 4752, 4000, 4000),
          new Level(22, 20250, 1620, 8100, 4000, 4000),
          new Level(30, 40500, 1620, 8100, 10000, 10000),
          new Level(31, 108000, 3600, 18000, 14000, 14000),
          new Level(32, 216000, 5120, 20480, 20000, 20000),
          new Level(40, 245760, 8192, 32768, 20000, 25000),
          new Level(41, 245760, 8192, 32768, 50000, 62500),
          new Level(42, 522240, 8704, 34816, 50000, 62500),
          new Level(50, 589824, 22080, 110400, 135000, 135000),
          new Level(51, 983040, 36864, 184320, 240000, 240000),
          new Level(52, 2073600, 36864, 184320, 240000, 240000),
          new Level(60, 4177920, 139264, 696320, 240000, 240000),
          new Level(61, 8355840, 139264, 696320, 480000, 480000),
          new Level(62, 16711680, 139264, 696320, 800000, 800000));

  /** The lowest level that holds a stream, or the highest if none does. */
  static Level lowestFor(
      Geometry size, long macroblockRate, int storedFrames, int kbps, long bufferKbits) {
    int longestSide = Math.max(size.columns(), size.rows());
    for (Level level : LEVELS) {
      if (macroblockRate <= level.macroblockRate
          && size.macroblocks() <= level.frameSize
          && longestSide * longestSide <= 8 * level.frameSize
          && storedFrames * size.macroblocks() <= level.storedMacroblocks
          && kbps <= level.kbps
          && bufferKbits <= level.bufferKbits) {
        return level;
      }
    }
    return LEVELS.getLast();
  }

  /** MaxVmvR, in pixels. */
  public int verticalRange() {
    return idc <= 10 ? 64 : idc <= 20 ? 128 : idc <= 30 ? 256 : 512;
  }
}
