package dev.saccade.encoder.internal.kernel;

import java.util.List;
import java.util.Random;

/**
 * Calls of every kernel on made-up samples, to get them compiled and to time them. They take each
 * branch that real pictures take: C2 throws away code when it meets a path that it never saw.
 */
final class Drill {
  private static final int STRIDE = 128;
  private static final int PLANE = 32 * STRIDE;
  private static final int MIDDLE = 8 * STRIDE + 16;

  private final byte[] source = new byte[Tile.SIZE];
  private final byte[] tile = new byte[Tile.SIZE];
  private final byte[] planes = new byte[4 * PLANE];
  private final short[] coefficients = new short[64];
  private final short[] deadZone = new short[64];
  private final short[] scratch = new short[Interpolation.PATCH_SCRATCH];
  private final int[] results = new int[24];
  private int turn;

  Drill() {
    Random random = new Random(1);
    random.nextBytes(source);
    random.nextBytes(tile);
    for (int i = 0; i < PLANE; i++) {
      planes[i] = (byte) (100 + random.nextInt(24));
    }
  }

  /** 16 and 8 in turn. */
  private int size() {
    return 16 >> (turn++ & 1);
  }

  List<Runnable> of(Metrics k) {
    return List.of(
        () -> results[0] += k.sad16(source, 0, planes, MIDDLE, STRIDE, size()),
        () -> results[0] += k.roughSad16(source, 0, planes, MIDDLE, STRIDE),
        () -> results[0] += k.sad8(source, 0, planes, MIDDLE, STRIDE, size()),
        () -> results[0] += k.sadToMean16(source, 0, planes, MIDDLE, 1, STRIDE, size()),
        () -> results[0] += k.satd16(source, 0, planes, MIDDLE, STRIDE, size()),
        () -> results[0] += k.satd8(source, 0, planes, MIDDLE, STRIDE, size()),
        () -> k.squaredErrors(source, 0, tile, results),
        () -> results[0] += (int) k.errorAt(source, 0, planes, MIDDLE, planes, PLANE, STRIDE),
        () -> k.moments(source, 0, results));
  }

  List<Runnable> of(Interpolation k) {
    return List.of(
        () -> k.copy(planes, MIDDLE, STRIDE, tile, 0, size()),
        () -> k.spread(planes, MIDDLE, STRIDE, planes, 2 * PLANE, size() / 4),
        () -> k.spreadChroma(planes, MIDDLE, STRIDE, planes, 2 * PLANE, size() / 4),
        () -> k.mean(planes, MIDDLE, planes, 1, STRIDE, tile, 0, size() >> (turn >> 1 & 1)),
        () -> k.chroma(planes, MIDDLE, STRIDE, 0, 0, tile, Tile.CHROMA, size() / 2),
        () -> k.chroma(planes, MIDDLE, STRIDE, 3, 5, tile, Tile.CHROMA, size() / 2),
        () -> k.store(tile, planes, PLANE, planes, 2 * PLANE, STRIDE),
        () -> k.halfPixels(planes, MIDDLE, STRIDE, PLANE, scratch),
        () -> k.ramp(4000, 30, -20, tile, 0, size()),
        () -> k.downscale(source, 0, planes, PLANE, STRIDE));
  }

  List<Runnable> of(Transforms k) {
    return List.of(
        () -> k.forward4x4(source, 0, tile, 0, coefficients),
        () -> k.forward8x8(source, 0, tile, 0, coefficients),
        () -> results[0] += (int) k.outsideDeadZone(coefficients, deadZone),
        () -> k.addColumns4x4(coefficients, tile, 0),
        () -> k.addColumns8x8(coefficients, tile, 0));
  }

  List<Runnable> of(EdgeFilters k) {
    return List.of(
        () -> k.luma(planes, MIDDLE, STRIDE, 255, 18, 0x01000203, 0x04030200),
        () -> k.chroma(planes, MIDDLE, STRIDE, 255, 18, 0x01000203, 0x04030200),
        () -> k.strong(planes, MIDDLE, STRIDE, 255, 18),
        () -> k.strongChroma(planes, MIDDLE, STRIDE, 255, 18),
        () -> k.turnLuma(planes, MIDDLE, STRIDE, tile),
        () -> k.turnLumaBack(tile, planes, PLANE, STRIDE),
        () -> k.turnChroma(planes, MIDDLE, STRIDE, tile),
        () -> k.turnChromaBack(tile, planes, PLANE, STRIDE));
  }
}
