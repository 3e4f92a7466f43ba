package dev.saccade.benchmarks.kernel;

import dev.saccade.encoder.internal.kernel.Interpolation;
import dev.saccade.encoder.internal.kernel.Kernels;
import dev.saccade.encoder.internal.kernel.Tile;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The time of one call to each kernel, on data in the cache and at every alignment. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 4, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 200, timeUnit = TimeUnit.MILLISECONDS)
public class KernelBenchmark {
  private static final int STRIDE = 192;
  private static final int PLANE = 40 * STRIDE;
  private static final int ORIGIN = 8 * STRIDE + 32;
  private static final int ALIGNMENTS = 32;
  // The filter's thresholds at QP 36, under which most of the samples below are filtered.
  private static final int ALPHA = 50;
  private static final int BETA = 11;
  private static final int STRENGTHS = 0x02020202;
  private static final int CLIPS = 0x05040300;

  @Param({"scalar", "vector"})
  public String kind = "scalar";

  private final byte[] source = new byte[Tile.SIZE];
  private final byte[] tile = new byte[Tile.SIZE];
  private final byte[] planes = new byte[4 * PLANE];
  private final short[] coefficients = new short[64];
  private final short[] deadZone = new short[64];
  private final short[] scratch = new short[Interpolation.PATCH_SCRATCH];
  private final int[] errors = new int[12];
  private Kernels kernels = Kernels.scalar();
  private int at;

  @Setup
  public void fill() {
    kernels = kind.equals("vector") ? Kernels.vector() : Kernels.scalar();
    Random random = new Random(1);
    for (byte[] samples : new byte[][] {source, tile, planes}) {
      for (int i = 0; i < samples.length; i++) {
        samples[i] = (byte) random.nextInt(120, 136);
      }
    }
    for (int i = 0; i < coefficients.length; i++) {
      coefficients[i] = (short) random.nextGaussian(0, 40);
    }
    Arrays.fill(deadZone, (short) 64);
  }

  @Benchmark
  public int sad16x16() {
    return kernels.metrics().sad16(source, 0, planes, next(), STRIDE, 16);
  }

  @Benchmark
  public int roughSad16x16() {
    return kernels.metrics().roughSad16(source, 0, planes, next(), STRIDE);
  }

  @Benchmark
  public int sad8x8() {
    return kernels.metrics().sad8(source, 0, planes, next(), STRIDE, 8);
  }

  @Benchmark
  public int sadToMean16x16() {
    return kernels.metrics().sadToMean16(source, 0, planes, next(), at + PLANE, STRIDE, 16);
  }

  @Benchmark
  public int satd16x16() {
    return kernels.metrics().satd16(source, 0, planes, next(), STRIDE, 16);
  }

  @Benchmark
  public int satd8x8() {
    return kernels.metrics().satd8(source, 0, planes, next(), STRIDE, 8);
  }

  @Benchmark
  public void squaredErrors() {
    kernels.metrics().squaredErrors(source, 0, tile, errors);
  }

  @Benchmark
  public void copy16x16() {
    kernels.interpolation().copy(planes, next(), STRIDE, tile, 0, 16);
  }

  @Benchmark
  public void turnLumaEdge() {
    kernels.edgeFilters().turnLuma(planes, next(), STRIDE, tile);
    kernels.edgeFilters().turnLumaBack(tile, planes, at, STRIDE);
  }

  @Benchmark
  public void mean16x16() {
    kernels.interpolation().mean(planes, next(), planes, at + PLANE, STRIDE, tile, 0, 16);
  }

  @Benchmark
  public void chroma8x8() {
    kernels.interpolation().chroma(planes, next(), STRIDE, at & 7, 3, tile, Tile.CHROMA, 8);
  }

  @Benchmark
  public void store() {
    kernels.interpolation().store(tile, planes, next(), planes, at + PLANE, STRIDE);
  }

  @Benchmark
  public void halfPixels() {
    kernels.interpolation().halfPixels(planes, next(), STRIDE, PLANE, scratch);
  }

  @Benchmark
  public void downscale() {
    kernels.interpolation().downscale(source, 0, planes, next(), STRIDE);
  }

  @Benchmark
  public void forward4x4() {
    kernels.transforms().forward4x4(source, 0, tile, 0, coefficients);
  }

  @Benchmark
  public void forward8x8() {
    kernels.transforms().forward8x8(source, 0, tile, 0, coefficients);
  }

  @Benchmark
  public long deadZone() {
    return kernels.transforms().outsideDeadZone(coefficients, deadZone);
  }

  @Benchmark
  public void inverse4x4() {
    kernels.transforms().addColumns4x4(coefficients, tile, 0);
  }

  @Benchmark
  public void inverse8x8() {
    kernels.transforms().addColumns8x8(coefficients, tile, 0);
  }

  @Benchmark
  public void deblockLuma() {
    kernels.edgeFilters().luma(planes, next(), STRIDE, ALPHA, BETA, STRENGTHS, CLIPS);
  }

  @Benchmark
  public void deblockChroma() {
    kernels.edgeFilters().chroma(planes, next(), STRIDE, ALPHA, BETA, STRENGTHS, CLIPS);
  }

  private int next() {
    at = ORIGIN + ((at + 1) & (ALIGNMENTS - 1));
    return at;
  }
}
