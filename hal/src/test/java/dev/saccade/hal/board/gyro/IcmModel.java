package dev.saccade.hal.board.gyro;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Map;

/** An ICM-42688-P's first register bank. */
final class IcmModel extends ChipModel {
  private static final Map<Integer, Double> HERTZ =
      Map.of(6, 1000.0, 7, 200.0, 8, 100.0, 15, 500.0);

  private boolean justFlushed;
  private int count;

  IcmModel(int address) {
    super(address);
  }

  @Override
  void reset() {
    Arrays.fill(registers, 0);
    registers[0x2d] = 0x10;
    registers[0x4d] = 0x91;
    registers[0x4f] = 0x06;
    registers[0x75] = 0x47;
    fifo.clear();
  }

  @Override
  double periodNanos() {
    return (registers[0x4e] >> 2 & 3) == 3 ? 1e9 / HERTZ.get(registers[0x4f] & 15) : 0;
  }

  @Override
  double countsPerDps() {
    return new double[] {16.384, 32.768, 65.536, 131.072}[registers[0x4f] >> 5];
  }

  @Override
  void store(int[] counts, boolean valid) {
    if (registers[0x16] >> 6 != 1 || (registers[0x5f] & 3) != 2) {
      return;
    }
    push(0x20);
    for (int axis : counts) {
      int value = valid ? Math.max(axis, -32766) : -32768;
      push(value >> 8, value);
    }
    push(12);
    if (fifo.size() >= 2048) {
      registers[0x2d] |= 0x02;
      dropOldest(fifo.size() - 2048);
    }
  }

  @Override
  int readRegister(int register) {
    int value = registers[register];
    switch (register) {
      case 0x2d -> registers[register] = 0;
      case 0x2e -> {
        count = justFlushed ? 0 : fifo.size();
        justFlushed = false;
        value = count >> 8;
      }
      case 0x2f -> value = count & 0xff;
      case 0x30 -> value = fifo.isEmpty() ? 0xff : fifo.remove();
      default -> {}
    }
    return value;
  }

  @Override
  void writeRegister(int register, int value) {
    if (register == 0x11 && (value & 1) != 0) {
      resetFor(1);
    } else if (register == 0x4b && (value & 2) != 0) {
      fifo.clear();
      justFlushed = true;
    } else {
      if (register == 0x4e && value != 0) {
        assertEquals(
            0x51, registers[0x4d], "AFSR must be off, and the other bits kept, before power-on");
        assertEquals(0x40, registers[0x5f] & 0x40, "partial FIFO reads must be on");
      }
      registers[register] = value;
    }
  }

  @Override
  int after(int register) {
    return register == 0x30 ? register : register + 1;
  }
}
