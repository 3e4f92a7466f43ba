package dev.saccade.hal.board.gyro;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.board.pi4j.Pi4jBus;
import dev.saccade.hal.internal.SampleRing;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class I2cGyroTest {
  @ParameterizedTest
  @ValueSource(strings = {"MPU-6050", "ICM-42688-P", "LSM6DSOX"})
  void samplesArriveOnTheSystemsClockAndClosingPowersTheChipDown(String name) throws Exception {
    ChipModel model = powered(ChipModel.named(name));
    long before = System.nanoTime();
    List<Long> times = new ArrayList<>();
    try (Gyro gyro = open(new ModelProvider(model))) {
      while (times.size() < 50) {
        gyro.drain((time, _, _, _, _) -> times.add(time));
        Thread.sleep(5);
      }
    }
    assertTrue(before < times.getFirst() && times.getLast() < System.nanoTime() + 10_000_000);
    assertEquals(0, model.periodNanos());
  }

  @Test
  void aGyroThatFallsOffFailsTheDrainAndCanBeOpenedAgain() throws Exception {
    ChipModel model = powered(ChipModel.named("LSM6DSOX"));
    try (Gyro gyro = open(new ModelProvider(model))) {
      model.connected = false;
      assertThrows(IOException.class, () -> drainUntil(gyro, Integer.MAX_VALUE));
    }
    model.connected = true;
    try (Gyro gyro = open(new ModelProvider(model))) {
      drainUntil(gyro, 1);
      assertEquals("LSM6DSOX at 0x6b", gyro.toString());
    }
  }

  @Test
  void anotherChipAtTheSameAddressIsNotWrittenTo() throws IOException {
    ModelProvider provider = new ModelProvider(powered(new MpuModel(0x68, 0x00, 0)));
    assertTrue(I2cGyro.open(Pi4jBus.open(1, provider), 500).isEmpty());
    assertEquals(0, provider.writes);
  }

  @Test
  void aKernelDriverOrAStrangeIdAtTheAddressIsNamed(@TempDir Path devices) throws IOException {
    Path held = Files.createDirectory(devices.resolve("1-0068"));
    Files.createSymbolicLink(
        held.resolve("driver"), Path.of("../../bus/i2c/drivers/inv-mpu6050-i2c"));
    try (I2cBus bus = Pi4jBus.open(1, new ModelProvider(powered(new MpuModel(0x69, 0x98, 0))))) {
      List<String> found = ChipFinder.obstacles(bus, devices, 1);

      assertEquals(2, found.size());
      assertTrue(found.get(0).contains("driver inv-mpu6050-i2c holds 0x68"), found.get(0));
      assertTrue(found.get(1).contains("0x69 answers with the id 0x98"), found.get(1));
    }
  }

  @Test
  void aPollAllocatesNothing() throws IOException {
    I2cBus alwaysFiveRecords =
        new I2cBus() {
          @Override
          public void read(int address, int register, byte[] into, int length) {
            into[1] = 5 * 6;
          }

          @Override
          public void write(int address, int register, int value) {}

          @Override
          public void close() {}
        };
    long[] now = {0};
    FifoReader reader =
        new FifoReader(new Mpu6050("MPU-6050", 1024, alwaysFiveRecords, 0x68), 500, () -> now[0]);
    SampleRing ring = new SampleRing();
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    int polls = 1000;
    long before = 0;
    for (int poll = -polls; poll < polls; poll++, now[0] += 10_000_000) {
      before = poll == 0 ? threads.getCurrentThreadAllocatedBytes() : before;
      reader.poll(ring);
    }

    assertTrue(threads.getCurrentThreadAllocatedBytes() - before < 8L * polls);
    assertEquals(5L * (2 * polls - 1), ring.position());
  }

  @Test
  void whenNobodyDrainsTheOldestSamplesGiveWayToAGap() {
    SampleRing ring = new SampleRing();
    for (int i = 0; i < SampleRing.CAPACITY + 10; i++) {
      ring.sample(i, i, 0, 0, 0);
    }
    List<Integer> gaps = new ArrayList<>();
    int count =
        ring.drain((time, x, _, _, flags) -> {
          assertEquals(time, x);
          if (flags == Gyro.GAP_BEFORE) {
            gaps.add(x);
          }
        });
    assertEquals(SampleRing.CAPACITY, count);
    assertEquals(List.of(10), gaps);
  }

  private static void drainUntil(Gyro gyro, int samples) throws Exception {
    for (int count = 0; count < samples; count += gyro.drain((_, _, _, _, _) -> {})) {
      Thread.sleep(5);
    }
  }

  private static ChipModel powered(ChipModel model) {
    model.powerOn(System::nanoTime);
    return model;
  }

  private static Gyro open(ModelProvider provider) throws IOException {
    return I2cGyro.open(Pi4jBus.open(1, provider), 500).orElseThrow();
  }
}
