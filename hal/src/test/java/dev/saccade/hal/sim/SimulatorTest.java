package dev.saccade.hal.sim;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.Settings;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.Samples;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.video.Y4mWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimulatorTest {
  private static final int WIDTH = 320;
  private static final int HEIGHT = 180;
  private static final VideoFormat FORMAT = VideoFormat.of(WIDTH, HEIGHT, 30);

  private record Take(Simulator simulator, Settings settings, List<byte[]> frames, Samples gyro) {}

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sim.profile=pan",
        "sim.profile=handheld sim.strength=3",
        "sim.profile=vibration",
        "sim.profile=vibration sim.gyro_axes=-z,x,-y sim.gyro_bias=0.3,-0.2,0.1",
        "sim.profile=vibration sim.gyro_axes=y,-x,z sim.mirrored=true",
        "sim.profile=vibration sim.gyro_offset_ms=-70 sim.gyro_drift_ppm=40000",
        "sim.profile=vibration sim.readout_ms=30"
      })
  void thePictureMovesAsTheGyroSays(String settings) throws IOException {
    Take take = film(FORMAT, 12, ("sim.objects=0 " + settings).split(" "));
    double largest = 0;
    for (int i = 1; i < take.frames.size(); i++) {
      for (int row : new int[] {HEIGHT / 2 - 20, HEIGHT / 2 + 10}) {
        double[] expected = shiftByGyro(take, i, row);
        int[] seen = shiftSeen(take.frames.get(i - 1), take.frames.get(i), row);
        assertEquals(expected[0], seen[0], 1.3, "x of frame " + i);
        assertEquals(expected[1], seen[1], 1.3, "y of frame " + i);
        largest = Math.max(largest, Math.hypot(seen[0], seen[1]));
      }
    }
    assertTrue(largest >= 1, "it never moved");
  }

  @Test
  void vibrationMovesA720pPictureOver30PixelsAFrameAndKeepsTurning() throws IOException {
    Take take = film(VideoFormat.of(16, 16, 30), 90, "sim.profile=vibration");
    double to720p = 1280.0 / 16;
    double sum = 0;
    int turns = 0;
    for (int i = 2; i < 90; i++) {
      double[] shift = shiftByGyro(take, i, 8);
      sum += Math.hypot(shift[0], shift[1]) * to720p;
      turns += shift[0] * shiftByGyro(take, i - 1, 8)[0] < 0 ? 1 : 0;
    }
    assertTrue(sum / 88 >= 30, "the mean is " + sum / 88);
    assertTrue(turns > 30, turns + " turns");
  }

  @Test
  void theSeedDecidesEverything() throws IOException {
    Take first = film(FORMAT, 3);
    Take again = film(FORMAT, 3);
    Take other = film(FORMAT, 3, "sim.seed=2");

    assertArrayEquals(first.frames.getLast(), again.frames.getLast());
    assertEquals(first.gyro.all, again.gyro.all);
    assertFalse(Arrays.equals(first.frames.getLast(), other.frames.getLast()));
  }

  @Test
  void aStillCameraSeesOnlyObjectsNoiseAndLight() throws IOException {
    String still = "sim.profile=still";
    assertEquals(0, change(film(FORMAT, 2, still, "sim.objects=0", "sim.noise=0")));
    assertTrue(change(film(FORMAT, 2, still, "sim.noise=0")) > 0.5);
    double noise = change(film(FORMAT, 2, still, "sim.objects=0", "sim.noise=4"));
    assertEquals(4 * Math.sqrt(2), noise, 0.3);
    assertTrue(change(film(FORMAT, 2, still, "sim.objects=0", "sim.light_step_s=0.02")) > 30);
  }

  @Test
  void aStillCameraShowsAClipAsItIsAndLoopsIt(@TempDir Path folder) throws IOException {
    List<byte[]> clip = film(VideoFormat.of(WIDTH + 32, HEIGHT + 20, 30), 2).frames;
    Path file = folder.resolve("clip.y4m");
    try (Y4mWriter writer =
        new Y4mWriter(Files.newOutputStream(file), VideoFormat.of(WIDTH + 32, HEIGHT + 20, 30))) {
      writer.write(clip.get(0));
      writer.write(clip.get(1));
    }
    Take take = film(FORMAT, 3, "sim.profile=still", "sim.noise=0", "sim.scene=" + file);

    for (int i = 0; i < 3; i++) {
      for (int row = 0; row < HEIGHT; row++) {
        int from = (row + 10) * (WIDTH + 32) + 16;
        assertArrayEquals(
            Arrays.copyOfRange(clip.get(i % 2), from, from + WIDTH),
            Arrays.copyOfRange(take.frames.get(i), row * WIDTH, (row + 1) * WIDTH));
      }
    }
  }

  @Test
  void anySizeAndStrengthIsFilmedAndViolentTurnsSaturateTheGyro() throws IOException {
    Random random = new Random(5);
    for (int trial = 0; trial < 12; trial++) {
      VideoFormat format = VideoFormat.of(2 * random.nextInt(8, 90), 2 * random.nextInt(8, 90), 2);
      String profile = "sim.profile=" + List.of("pan", "handheld", "vibration").get(trial % 3);
      Take take =
          film(format, 5, profile, "sim.strength=8", "sim.gyro_bias=10,10,10", "sim.gyro_noise=9");

      assertEquals(5, take.frames.size());
      assertFalse(take.gyro.flagged(Gyro.SATURATED).isEmpty());
    }
  }

  @Test
  void lanesAddAsPlainArithmeticDoes() {
    for (long level = 0; level < 256; level++) {
      for (long change = -128; change < 128; change++) {
        long everyLane = 0x0101010101010101L;
        assertEquals(
            Math.clamp(level + change, 0, 255) * everyLane,
            Lanes.addClipped(level * everyLane, (change & 0xff) * everyLane));
      }
    }
  }

  private static Take film(VideoFormat format, int count, String... assignments)
      throws IOException {
    Settings settings = Settings.of(assignments);
    Simulator simulator = new Simulator(format, settings.sim());
    Take take = new Take(simulator, settings, new ArrayList<>(), new Samples());
    try (Camera camera = simulator.openCamera();
        Gyro gyro = simulator.openGyro().orElseThrow()) {
      Frame frame = new Frame(camera.format());
      while (take.frames.size() < count && camera.read(frame)) {
        take.frames.add(frame.data().clone());
        gyro.drain(take.gyro);
      }
    }
    return take;
  }

  /** The small-angle rule, from nothing but the samples and the calibration that is claimed. */
  private static double[] shiftByGyro(Take take, int frame, int row) {
    var sim = take.settings.sim();
    double lag = sim.readoutMs() * 1e6 * ((double) row / HEIGHT - 0.5);
    double pace = 1 + sim.gyroDriftPpm() / 1e6;
    double from = (FORMAT.nanosAt(frame - 1) + lag) * pace + sim.gyroOffsetMs() * 1e6;
    double to = from + FORMAT.frameNanos() * pace;
    double[] angle = new double[2];
    for (int axis = 0; axis < 2; axis++) {
      String name = take.simulator.trueAxes().split(",", -1)[axis];
      int index = name.charAt(name.length() - 1) - 'x';
      for (Samples.Sample sample : take.gyro.all) {
        double overlap = Math.min(to, sample.time() + 1e6) - Math.max(from, sample.time() - 1e6);
        double rate = new int[] {sample.x(), sample.y(), sample.z()}[index] / 1e6;
        double sign = name.startsWith("-") ? -1 : 1;
        angle[axis] +=
            sign * (rate - sim.gyroBias().get(index)) * Math.max(0, overlap) / pace / 1e9;
      }
    }
    double focal = take.simulator.focalLengthPx();
    return new double[] {-focal * angle[1], focal * angle[0]};
  }

  /** How far the block around the middle of {@code row} moved, by exhaustive search. */
  private static int[] shiftSeen(byte[] before, byte[] after, int row) {
    int[] best = {0, 0, Integer.MAX_VALUE};
    for (int dy = -18; dy <= 18; dy++) {
      for (int dx = -18; dx <= 18; dx++) {
        int sad = 0;
        for (int i = 0; i < 16 * 48; i++) {
          int at = (row - 8 + i / 48) * WIDTH + WIDTH / 2 - 24 + i % 48;
          sad += Math.abs((after[at] & 0xff) - (before[at - dy * WIDTH - dx] & 0xff));
        }
        best = sad < best[2] ? new int[] {dx, dy, sad} : best;
      }
    }
    return best;
  }

  /** The root mean square of the luma's change from the first frame to the second. */
  private static double change(Take take) {
    return Math.sqrt(
        IntStream.range(0, WIDTH * HEIGHT)
            .map(i -> (take.frames.get(0)[i] & 0xff) - (take.frames.get(1)[i] & 0xff))
            .map(difference -> difference * difference)
            .average()
            .orElseThrow());
  }
}
