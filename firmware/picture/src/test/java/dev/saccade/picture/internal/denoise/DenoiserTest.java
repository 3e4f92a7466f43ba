package dev.saccade.picture.internal.denoise;

import static dev.saccade.picture.internal.denoise.DenoiseKernels.BANDS_LENGTH;
import static dev.saccade.picture.internal.denoise.DenoiseKernels.DETAIL;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.Settings;
import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.picture.internal.Plane;
import dev.saccade.picture.internal.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DenoiserTest {
  /** No side is a whole number of blocks or cells. */
  private static final VideoFormat FORMAT = VideoFormat.of(182, 118, 30);

  private static final int FRAMES = 24;

  private final Random random = new Random(14);
  private final Step denoiser = open(FORMAT);

  @ParameterizedTest
  @CsvSource({"0, 0, 7", "0, 0, 14", "3, -2, 7", "1.5, 0.25, 7"})
  void noiseFallsToUnderAThirdOfItsEnergyWhereverTheViewMoves(
      double stepX, double stepY, double deviation) {
    IntFunction<Frame> scene = i -> wall(i * stepX, i * stepY);

    double error = squaredError(film(scene, deviation), scene.apply(FRAMES - 1));

    assertTrue(error < deviation * deviation / 3, "a variance of " + error);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1.5})
  void cleanVideoPassesUntouchedEvenWhenItMovesOrCuts(double deviation) {
    for (int i = 0; i < FRAMES; i++) {
      Frame frame = noisy(wall(i * 2.5 + (i >= 13 ? 500 : 0), i), deviation);
      byte[] before = frame.data().clone();

      assertSame(frame, denoiser.apply(frame));
      assertArrayEquals(before, frame.data());
    }
  }

  @Test
  void itStandsAsideAgainWhenTheDayComes() {
    Frame night = noisy(wall(0, 0), 7);
    film(_ -> wall(0, 0), 7);
    assertTrue(squaredError(denoiser.apply(night), night) > 10);

    film(_ -> wall(0, 0), 1);
    film(_ -> wall(0, 0), 1);
    film(_ -> wall(0, 0), 1);
    Frame day = noisy(wall(0, 0), 1);
    assertSame(day, denoiser.apply(day));
  }

  @ParameterizedTest
  @CsvSource({"24, 15", "24, 90", "5, 60"})
  void whatVanishesLeavesUnderAThirdOfTheNoiseBehind(int side, int contrast) {
    Plane luma = Plane.of(FORMAT).getFirst();
    film(
        _ -> {
          Frame frame = wall(0, 0);
          for (int i = 0; i < side * side; i++) {
            int at = luma.at(61 + i % side, 45 + i / side);
            frame.data()[at] = (byte) ((frame.data()[at] & 0xff) - contrast);
          }
          return frame;
        },
        7);

    Frame empty = noisy(wall(0, 0), 7);
    Frame shown = denoiser.apply(empty);

    double ghost = 0;
    for (int i = 0; i < side * side; i++) {
      int at = luma.at(61 + i % side, 45 + i / side);
      ghost += ((empty.data()[at] & 0xff) - (shown.data()[at] & 0xff)) / (double) (side * side);
    }
    assertTrue(Math.abs(ghost) < 7 / 3.0, "a ghost of " + ghost + " levels");
  }

  @Test
  void aMaskOverMostOfThePictureStaysBlackAndDoesNotHideTheNoise() {
    int masked = FORMAT.width() * 80;
    Frame shown = null;
    Frame frame = null;
    for (int i = 0; i < FRAMES; i++) {
      frame = noisy(wall(0, 0), 7);
      Arrays.fill(frame.data(), 0, masked, (byte) 16);
      shown = denoiser.apply(frame);
    }

    assertTrue(squaredError(shown, frame) > 5);
    assertArrayEquals(
        Arrays.copyOf(frame.data(), masked / 2), Arrays.copyOf(shown.data(), masked / 2));
  }

  @Test
  void snowOfAnySizeIsFilteredInsideItsArrays() {
    for (int round = 0; round < 30; round++) {
      VideoFormat format =
          VideoFormat.of(32 + 2 * random.nextInt(20), 32 + 2 * random.nextInt(20), 30);
      Step step = open(format);
      Frame frame = new Frame(format);
      for (int i = 0; i < 4; i++) {
        random.nextBytes(frame.data());
        frame.stamp(i, 0);
        assertEquals(i, step.apply(frame).timestamp());
      }
    }
  }

  @Test
  void eachVectorKernelEqualsItsTwin() {
    for (int round = 0; round < 200; round++) {
      assertEquals(results(new ScalarDenoise(), round), results(new VectorDenoise(), round));
    }
  }

  private static List<Object> results(DenoiseKernels kernels, int seed) {
    Random random = new Random(seed);
    int stride = 24 + random.nextInt(9);
    byte[][] in = new byte[4][stride * 20];
    for (byte[] picture : in) {
      random.nextBytes(picture);
      if (seed % 4 == 0) {
        Arrays.fill(picture, (byte) (random.nextBoolean() ? 0 : 255));
      }
    }
    int at = random.nextInt(8);
    byte[][] out = new byte[4][stride * 20];
    short[] bands = new short[BANDS_LENGTH];
    kernels.subtract(in[0], at, in[1], 3, stride, random.nextInt(8), random.nextInt(8), out[0]);
    kernels.smooth(in[0], at, stride, 7, out[1], 1, 16 + random.nextInt(50));
    kernels.split(in[0], in[1], in[2], in[3], at, stride, bands);
    kernels.blend(
        in[0],
        at,
        stride,
        bands,
        random.nextInt(65),
        random.nextInt(65),
        random.nextInt(65),
        out[2],
        out[3]);
    List<Object> results = new ArrayList<>(Arrays.stream(out).map(Arrays::toString).toList());
    results.add(Arrays.toString(bands));
    results.add(kernels.energy(bands, DETAIL));
    results.add(kernels.sad(in[0], at, in[1], 5, stride));
    return results;
  }

  private static Step open(VideoFormat format) {
    return Denoiser.of(format, Settings.of("picture.denoise=auto", "encoder.kernels=scalar"))
        .orElseThrow();
  }

  /** Returns the last frame as it is shown. */
  private Frame film(IntFunction<Frame> scene, double deviation) {
    Frame shown = null;
    for (int i = 0; i < FRAMES; i++) {
      shown = denoiser.apply(noisy(scene.apply(i), deviation));
    }
    return shown;
  }

  private static Frame wall(double left, double top) {
    Frame frame = new Frame(FORMAT);
    for (Plane plane : Plane.of(FORMAT)) {
      int scale = FORMAT.width() / plane.width();
      for (int i = 0; i < plane.width() * plane.height(); i++) {
        int row = i / plane.width();
        double x = left + i % plane.width() * scale;
        double y = top + row * scale;
        double waves = 25 * Math.sin(x / 3 + Math.sin(y / 9)) + 20 * Math.sin(y / 2.5 + x / 17);
        frame.data()[plane.offset() + i] = (byte) Math.round(150 + waves / scale / scale);
      }
    }
    return frame;
  }

  private Frame noisy(Frame frame, double deviation) {
    byte[] data = frame.data();
    for (int i = 0; i < data.length; i++) {
      data[i] =
          (byte) Math.clamp(Math.round(random.nextGaussian(data[i] & 0xff, deviation)), 0, 255);
    }
    return frame;
  }

  private static double squaredError(Frame one, Frame other) {
    double sum = 0;
    for (int i = 0; i < one.data().length; i++) {
      sum += Math.pow((one.data()[i] & 0xff) - (other.data()[i] & 0xff), 2);
    }
    return sum / one.data().length;
  }
}
