package dev.saccade.hal.board.gyro;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.hal.Gyro;
import dev.saccade.hal.board.pi4j.Pi4jBus;
import dev.saccade.hal.internal.SampleRing;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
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
