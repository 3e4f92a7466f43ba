package dev.saccade.encoder.internal.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.saccade.encoder.Encoder;
import dev.saccade.encoder.KernelChoice;
import java.util.Arrays;
import java.util.Random;
import java.util.function.BiFunction;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Each vector kernel against its scalar twin, on random, unaligned and worst-case blocks. Whole
 * arrays are compared, so a stray write fails too. The build runs this at 128 bits and at the
 * machine's own width.
 */
class KernelEqualityTest {
  private static final int ROUNDS = 1500;
  private static final int STRIDE = 112;
  private static final int PLANE = 28 * STRIDE;

  /** The compiled code is what ships, and it is not the code that the interpreter runs. */
  @BeforeAll
  static void compileKernels() {
    assertEquals(
        "metrics vector, interpolation vector, transforms vector, deblocking vector",
        Encoder.warmUp(KernelChoice.VECTOR));
  }

  /** The same for both twins, given the same seed. */
  private static final class Case {
    final Random random;
    final byte[] source;
    final byte[] tile;
    final byte[] planes;
    final short[] coefficients = new short[64];
    final int[] halves = new int[24];
    final int at;

    Case(int seed) {
      random = new Random(seed * 104729L);
      source = samples(2 * Tile.SIZE);
      tile = samples(Tile.SIZE);
      planes = Arrays.copyOf(samples(PLANE), 4 * PLANE);
      at = 4 * STRIDE + 4 + random.nextInt(32);
    }

    /** Noise, extremes at random or in stripes, one extreme throughout, or a gentle grain. */
    private byte[] samples(int count) {
      byte[] samples = new byte[count];
      random.nextBytes(samples);
      int kind = random.nextInt(6);
      int pattern = random.nextInt();
      int level = random.nextBoolean() ? 100 : random.nextBoolean() ? 0 : 244;
      for (int i = 0; i < count; i++) {
        int value =
            switch (kind) {
              case 0 -> samples[i];
              case 1 -> samples[i] >> 7;
              case 2 -> -(((pattern >> (i % 8)) ^ (pattern >> (8 + i / 16 % 8))) & 1);
              case 3 -> -(((pattern >> (i % STRIDE % 3)) ^ (pattern >> (8 + i / STRIDE % 3))) & 1);
              case 4 -> -(pattern & 1);
              default -> level + (samples[i] & 255) % 12;
            };
        samples[i] = (byte) value;
      }
      return samples;
    }

    int size() {
      return 8 << random.nextInt(2);
    }

    int quadrant() {
      return Tile.quadrant(random.nextInt(6));
    }

    short[] shorts(int limit) {
      for (int i = 0; i < 64; i++) {
        coefficients[i] = (short) (random.nextInt(2 * limit + 1) - limit);
      }
      return coefficients;
    }

    int alpha() {
      return 255 >> random.nextInt(7);
    }

    int beta() {
      return 2 + random.nextInt(17);
    }

    int strengths() {
      return random.nextInt() & 0x03030303;
    }

    int clips() {
      int clips = 0;
      for (int strength = 1; strength <= 3; strength++) {
        clips |= (1 + random.nextInt(1 + random.nextInt(26))) << (8 * strength);
      }
      return clips;
    }
  }

  private interface Action {
    void run(Kernels kernels, Case input);
  }

  private static void assertSameResult(BiFunction<Kernels, Case, Object> kernel) {
    for (int seed = 0; seed < ROUNDS; seed++) {
      Case plain = new Case(seed);
      Case fast = new Case(seed);
      String what = "seed " + seed;
      assertEquals(
          kernel.apply(Kernels.scalar(), plain), kernel.apply(Kernels.vector(), fast), what);
      assertArrayEquals(plain.source, fast.source, what);
      assertArrayEquals(plain.tile, fast.tile, what);
      assertArrayEquals(plain.planes, fast.planes, what);
      assertArrayEquals(plain.coefficients, fast.coefficients, what);
      assertArrayEquals(plain.halves, fast.halves, what);
    }
  }

  private static void assertSameEffect(Action kernel) {
    assertSameResult((kernels, input) -> {
      kernel.run(kernels, input);
      return 0;
    });
  }

  @Test
  void metricsAgree() {
    assertSameResult(
        (k, c) -> k.metrics().sad16(c.source, Tile.SIZE, c.planes, c.at, STRIDE, c.size()));
    assertSameResult((k, c) -> k.metrics().roughSad16(c.source, 0, c.planes, c.at, STRIDE));
    assertSameResult((k, c) -> k.metrics().sad8(c.source, 8, c.planes, c.at, STRIDE, c.size()));
    assertSameResult(
        (k, c) -> k.metrics().sadToMean16(c.source, 0, c.planes, c.at, 3, STRIDE, c.size()));
    assertSameResult((k, c) -> k.metrics().satd16(c.source, 0, c.planes, c.at, STRIDE, c.size()));
    assertSameResult((k, c) -> k.metrics().satd8(c.source, 8, c.planes, c.at, STRIDE, c.size()));
    assertSameResult((k, c) -> k.metrics().satd16(c.source, 0, c.tile, 0, Tile.STRIDE, 16));
    assertSameResult((k, c) -> k.metrics().squaredErrors(c.source, Tile.SIZE, c.tile, c.halves));
    assertSameResult(
        (k, c) -> k.metrics().errorAt(c.source, Tile.SIZE, c.planes, c.at, c.planes, 6, STRIDE));
    assertSameEffect((k, c) -> k.metrics().moments(c.source, Tile.SIZE, c.halves));
  }

  @Test
  void moversAgree() {
    assertSameEffect((k, c) -> k.interpolation().copy(c.planes, c.at, STRIDE, c.tile, 0, c.size()));
    assertSameEffect((k, c) ->
        k.interpolation().spread(c.planes, c.at, STRIDE, c.source, 64, c.random.nextInt(3)));
    assertSameEffect((k, c) ->
        k.interpolation().spreadChroma(c.planes, c.at, STRIDE, c.source, 264, c.random.nextInt(3)));
    assertSameEffect(
        (k, c) -> k.interpolation().store(c.tile, c.planes, c.at, c.planes, PLANE + c.at, STRIDE));
    assertSameEffect(
        (k, c) -> k.interpolation().downscale(c.source, Tile.SIZE, c.planes, c.at, STRIDE));
  }

  @Test
  void interpolationAgrees() {
    assertSameEffect((k, c) ->
        k.interpolation()
            .ramp(
                c.random.nextInt(-4000, 12000),
                c.random.nextInt(-720, 720),
                c.random.nextInt(-720, 720),
                c.tile,
                8,
                c.size()));
    assertSameEffect(
        (k, c) -> k.interpolation().mean(c.planes, c.at, c.planes, 5, STRIDE, c.tile, 0, c.size()));
    assertSameEffect((k, c) ->
        k.interpolation()
            .chroma(
                c.planes,
                c.at,
                STRIDE,
                c.random.nextInt(8),
                c.random.nextInt(8),
                c.tile,
                Tile.CHROMA,
                c.size() / 2));
    assertSameEffect((k, c) -> {
      k.interpolation()
          .halfPixels(c.planes, c.at, STRIDE, PLANE, new short[Interpolation.PATCH_SCRATCH]);
      // The horizontal plane's rows above and below the patch may or may not be filled.
      for (int row : new int[] {-2, -1, 16, 17, 18}) {
        int start = PLANE + c.at + row * STRIDE;
        Arrays.fill(c.planes, start, start + Interpolation.PATCH_WIDTH, (byte) 0);
      }
    });
  }

  @Test
  void forwardTransformsAgree() {
    assertSameEffect((k, c) ->
        k.transforms().forward4x4(c.source, c.quadrant(), c.tile, c.quadrant(), c.coefficients));
    assertSameEffect((k, c) ->
        k.transforms().forward8x8(c.source, c.quadrant(), c.tile, c.quadrant(), c.coefficients));
  }

  @Test
  void quantisationAgrees() {
    assertSameResult((k, c) -> {
      int limit = c.random.nextBoolean() ? 3 : Short.MAX_VALUE;
      short[] deadZone = new short[64];
      for (int i = 0; i < 64; i++) {
        deadZone[i] = (short) c.random.nextInt(limit + 1);
      }
      return k.transforms().outsideDeadZone(c.shorts(limit), deadZone);
    });
  }

  @Test
  void inverseTransformsAgreeEvenWhereTheyOverflow() {
    assertSameEffect((k, c) ->
        k.transforms()
            .addColumns4x4(
                c.shorts(Short.MAX_VALUE >> c.random.nextInt(9)).clone(), c.tile, c.quadrant()));
    assertSameEffect((k, c) ->
        k.transforms()
            .addColumns8x8(
                c.shorts(Short.MAX_VALUE >> c.random.nextInt(9)).clone(), c.tile, c.quadrant()));
  }

  @Test
  void edgeFiltersAgree() {
    assertSameEffect(
        (k, c) -> k.edgeFilters().strongChroma(c.planes, c.at, STRIDE, c.alpha(), c.beta()));
    assertSameEffect((k, c) -> k.edgeFilters().strong(c.planes, c.at, STRIDE, c.alpha(), c.beta()));
    assertSameEffect((k, c) ->
        k.edgeFilters()
            .luma(c.planes, c.at, STRIDE, c.alpha(), c.beta(), c.strengths(), c.clips()));
    assertSameEffect((k, c) ->
        k.edgeFilters()
            .chroma(c.planes, c.at, STRIDE, c.alpha(), c.beta(), c.strengths(), c.clips()));
  }

  @Test
  void edgeFiltersAgreeOnEveryStepBetweenFlatSides() {
    byte[] plain = new byte[8 * Tile.STRIDE];
    for (int step = 0; step < 256 * 16; step++) {
      for (int i = 0; i < plain.length; i++) {
        plain[i] = (byte) (i < 4 * Tile.STRIDE ? step >> 4 : (step & 15) * 16 + (i & 15));
      }
      byte[] fast = plain.clone();
      Kernels.scalar().edgeFilters().luma(plain, 64, 16, 255, 18, 0x03030303, 26 << 24);
      Kernels.vector().edgeFilters().luma(fast, 64, 16, 255, 18, 0x03030303, 26 << 24);
      assertArrayEquals(plain, fast, "step " + step);
    }
  }

  @Test
  void turnsAgree() {
    assertSameEffect((k, c) -> k.edgeFilters().turnLuma(c.planes, c.at, STRIDE, c.tile));
    assertSameEffect(
        (k, c) -> k.edgeFilters().turnLumaBack(c.tile.clone(), c.planes, c.at, STRIDE));
    assertSameEffect((k, c) -> k.edgeFilters().turnChroma(c.planes, c.at, STRIDE, c.tile));
    assertSameEffect((k, c) -> k.edgeFilters().turnChromaBack(c.tile, c.planes, c.at, STRIDE));
  }
}
