package dev.saccade.hal.board.gyro;

import java.util.Arrays;

/** An MPU-6050 or its kin. The FIFO holds bytes, not records, so an overflow cuts one. */
final class MpuModel extends ChipModel {
  private final int identity;
  private final int fifoBytes;

  MpuModel(int address, int identity, int fifoBytes) {
    super(address);
    this.identity = identity;
    this.fifoBytes = fifoBytes;
  }

  @Override
  void reset() {
    Arrays.fill(registers, 0);
    registers[0x6b] = 0x40;
    registers[0x75] = identity;
    fifo.clear();
  }

  @Override
  double periodNanos() {
    int lowPass = registers[0x1a] & 7;
    double base = lowPass == 0 || lowPass == 7 ? 125_000 : 1_000_000;
    return (registers[0x6b] & 0x40) != 0 ? 0 : base * (1 + registers[0x19]);
  }

  @Override
  double countsPerDps() {
    return new double[] {131.072, 65.536, 32.768, 16.384}[registers[0x1b] >> 3 & 3];
  }

  @Override
  void store(int[] counts, boolean valid) {
    for (int axis = 0; axis < 3; axis++) {
      if ((registers[0x6a] & 0x40) != 0 && (registers[0x23] & 0x40 >> axis) != 0) {
        push(counts[axis] >> 8, counts[axis]);
      }
    }
    dropOldest(fifo.size() - fifoBytes);
  }

  @Override
  int readRegister(int register) {
    return switch (register) {
      case 0x72 -> fifo.size() >> 8;
      case 0x73 -> fifo.size() & 0xff;
      case 0x74 -> fifo.isEmpty() ? 0xff : fifo.remove();
      default -> registers[register];
    };
  }

  @Override
  void writeRegister(int register, int value) {
    if (register == 0x6b && (value & 0x80) != 0) {
      resetFor(100);
    } else if (register == 0x6a) {
      if ((value & 0x04) != 0 && ((registers[0x6a] | value) & 0x40) == 0) {
        fifo.clear();
      }
      registers[register] = value & ~0x04;
    } else {
      registers[register] = value;
    }
  }

  @Override
  int after(int register) {
    return register == 0x74 ? register : register + 1;
  }
}
