package dev.saccade.hal.board.gyro;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.hal.Gyro;
import dev.saccade.hal.board.pi4j.Pi4jBus;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The drivers against chip models, in simulated time, on a bus at the Pi's default 100 kHz. */
class FifoReaderTest {
  private static final long MILLIS = 1_000_000;
  private static final long BYTE_NANOS = 90_000;

  private record Sample(long time, double x, double y, double z, int flags) {
    /** How far the date is from the time that the x rate tells. */
    double errorMillis() {
      return Math.IEEEremainder((double) time - ChipModel.nanosOf(x), 1e9) / MILLIS;
    }

    boolean has(int flag) {
      return (flags & flag) != 0;
    }
  }

  private final List<Sample> samples = new ArrayList<>();
  private final Random random = new Random(1);
  private long now = 5000 * MILLIS;
  private ChipModel model;
  private ModelProvider provider;
  private I2cBus bus;
  private FifoReader reader;

  @AfterEach
  void everySampleWasSoundAndInOrder() {
    bus.close();
    for (int i = 0; i < samples.size(); i++) {
      assertEquals(ChipModel.Y_RATE, samples.get(i).y, 0.1);
      assertTrue(i == 0 || samples.get(i).time > samples.get(i - 1).time);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "MPU-6050,250",
    "MPU-6500,1000",
    "MPU-9250,2000",
    "ICM-42688-P,250",
    "ICM-42688-P,2000",
    "LSM6DSOX,250",
    "LSM6DSOX,1000"
  })
  void eachChipIsFoundScaledAndFlagsItsRail(String name, int range) throws IOException {
    start(name, range);
    model.zRate = 0.9 * range;
    run(200);
    assertTrue(samples.size() > 60);
    samples.forEach(sample -> assertEquals(0.9 * range, sample.z, 0.002 * range));
    assertEquals(0, count(Gyro.SATURATED));

    model.zRate = -1.5 * range;
    run(50);
    assertTrue(samples.getLast().has(Gyro.SATURATED));
  }

  @ParameterizedTest
  @CsvSource({"MPU-6050,1.04", "MPU-6500,0.96", "ICM-42688-P,1.0", "LSM6DSOX,1.015"})
  void samplesAreDatedWithinHalfAMillisecondThoughTheChipsClockIsOffAndDrifts(
      String name, double slowness) throws IOException {
    start(name, 250);
    model.slowness = slowness;
    run(2000);
    samples.clear();
    // 0.1% in a minute, as when the board warms up. The error adds up to more than 25 ms.
    for (int second = 0; second < 60; second++) {
      model.slowness += 0.001 / 60;
      run(1000);
    }
    assertEquals(0, count(Gyro.GAP_BEFORE));
    assertEquals(0, worstError(), 0.5);
  }

  @ParameterizedTest
  @CsvSource({
    "MPU-6500,200,1",
    "MPU-6050,200,0",
    "MPU-6050,400,1",
    "ICM-42688-P,400,0",
    "ICM-42688-P,600,1",
    "LSM6DSOX,1500,1"
  })
  void aStallLosesNothingOrLeavesOneMarkedGap(String name, int stallMillis, int gaps)
      throws IOException {
    start(name, 250);
    run(2000);
    samples.subList(0, samples.size() - 1).clear();

    now += stallMillis * MILLIS;
    run(1000);

    assertEquals(gaps, count(Gyro.GAP_BEFORE));
    assertOnlyMarkedGaps();
    assertEquals(0, worstError(), 1.5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"MPU-6500", "ICM-42688-P", "LSM6DSOX"})
  void anOverflowBetweenTheCountAndTheReadGivesNoWrongSample(String name) throws IOException {
    start(name, 250);
    run(2000);
    samples.subList(0, samples.size() - 1).clear();
    int[] transfers = {0};
    provider.beforeTransfer =
        bytes -> now += ++transfers[0] == 2 ? 1500 * MILLIS : bytes * BYTE_NANOS;

    run(2500);

    assertEquals(1, count(Gyro.GAP_BEFORE));
    assertOnlyMarkedGaps();
    assertEquals(0, worstError(), 1.5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ICM-42688-P", "LSM6DSOX"})
  void invalidRecordsAndALostPlaceBecomeGaps(String name) throws IOException {
    start(name, 250);
    run(1000);
    samples.subList(0, samples.size() - 1).clear();
    model.invalidSamples = 7;
    run(200);
    assertEquals(1, count(Gyro.GAP_BEFORE));

    model.fifo.addFirst(0xff);
    run(200);
    assertEquals(2, count(Gyro.GAP_BEFORE));
    assertOnlyMarkedGaps();
  }

  @ParameterizedTest
  @ValueSource(strings = {"MPU-6050", "ICM-42688-P", "LSM6DSOX"})
  void aLooseWireIsAGapAndABrokenOneAFailure(String name) throws IOException {
    start(name, 250);
    run(500);
    samples.subList(0, samples.size() - 1).clear();
    model.connected = false;
    run(100);
    model.connected = true;
    run(100);
    assertEquals(1, count(Gyro.GAP_BEFORE));
    assertOnlyMarkedGaps();

    model.connected = false;
    String message = assertThrows(IOException.class, () -> run(1500)).getMessage();
    assertTrue(
        message.contains(name) && message.contains("does not answer (Remote I/O error)"), message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"MPU-6050", "ICM-42688-P", "LSM6DSOX"})
  void aChipThatABrownOutHasResetIsAFailure(String name) throws IOException {
    start(name, 250);
    run(100);
    model.reset();
    String message = assertThrows(IOException.class, () -> run(1500)).getMessage();
    assertTrue(message.contains("sends no samples"), message);
  }

  @ParameterizedTest
  @CsvSource({
    "MPU-6050,100,17",
    "ICM-42688-P,100,18",
    "LSM6DSOX,100,17",
    "ICM-42688-P,400,14",
    "MPU-6050,62.5,19"
  })
  void theNewestSampleIsNeverOlderThanAPollAndItsTransfer(
      String name, double kilohertz, int mostMillis) throws IOException {
    start(name, 250);
    long byteNanos = Math.round(9 * MILLIS / kilohertz);
    provider.beforeTransfer = bytes -> now += bytes * byteNanos;
    provider.afterRead = provider.beforeTransfer;
    run(1000);
    for (int poll = 0; poll < 500; poll++) {
      long newest = samples.getLast().time;
      run(1);
      assertTrue(now - newest < mostMillis * MILLIS, (now - newest) + " ns old");
    }
  }

  private void start(String name, int range) throws IOException {
    model = ChipModel.named(name);
    model.powerOn(() -> now);
    provider = new ModelProvider(model);
    provider.beforeTransfer = bytes -> now += bytes * BYTE_NANOS;
    // Now and then the thread is preempted before it can look at the clock.
    provider.afterRead =
        bytes -> now += bytes * BYTE_NANOS + (random.nextInt(50) == 0 ? 8 * MILLIS : 0);
    bus = Pi4jBus.open(1, provider);
    Chip chip = ChipFinder.find(bus).orElseThrow();
    assertTrue(chip.name.startsWith(name + " at 0x6"), chip.name);
    reader = new FifoReader(chip, range, () -> now);
  }

  private void run(int millis) throws IOException {
    for (long end = now + millis * MILLIS; now < end; ) {
      now += reader.nextPauseNanos() + random.nextInt(100_000);
      reader.poll(
          (time, x, y, z, flags) -> samples.add(new Sample(time, dps(x), dps(y), dps(z), flags)));
    }
  }

  private void assertOnlyMarkedGaps() {
    for (int i = 1; i < samples.size(); i++) {
      double step = ChipModel.nanosOf(samples.get(i).x) - ChipModel.nanosOf(samples.get(i - 1).x);
      boolean follows = Math.abs(Math.IEEEremainder(step, 1e9) - model.periodNanos()) < MILLIS;
      assertEquals(!follows, samples.get(i).has(Gyro.GAP_BEFORE));
    }
  }

  private double worstError() {
    return samples.stream()
        .mapToDouble(sample -> Math.abs(sample.errorMillis()))
        .max()
        .orElseThrow();
  }

  private long count(int flag) {
    return samples.stream().filter(sample -> sample.has(flag)).count();
  }

  private static double dps(int units) {
    return Math.toDegrees((double) units / Gyro.UNITS_PER_RADIAN);
  }
}
