package dev.saccade.hal.board.gyro;

import java.util.Arrays;

/** An LSM6DSOX. */
final class LsmModel extends ChipModel {
  private static final int RECORD = 7;

  private boolean overrun;
  private boolean overrunLatched;
  private int slot;

  LsmModel(int address) {
    super(address);
  }

  @Override
  void reset() {
    Arrays.fill(registers, 0);
    registers[0x0f] = 0x6c;
    registers[0x12] = 0x04;
    registers[0x18] = 0xe0;
    fifo.clear();
  }

  @Override
  double periodNanos() {
    int rate = registers[0x11] >> 4;
    return rate == 0 ? 0 : 150_000.0 * (1 << (10 - rate));
  }

  @Override
  double countsPerDps() {
    return 1000 / new double[] {8.75, 17.5, 35, 70}[registers[0x11] >> 2 & 3];
  }

  @Override
  void store(int[] counts, boolean valid) {
    if ((registers[0x0a] & 7) != 6 || registers[0x09] >> 4 != registers[0x11] >> 4) {
      return;
    }
    int tag = 1 << 3 | (slot++ & 3) << 1;
    push(tag | (Integer.bitCount(tag) & 1));
    for (int axis : counts) {
      int value = valid ? Math.min(axis, 0x7ffc) : 0x7fff;
      push(value, value >> 8);
    }
    if (fifo.size() > 512 * RECORD) {
      overrun = true;
      overrunLatched = true;
      dropOldest(RECORD);
    }
  }

  @Override
  int readRegister(int register) {
    int records = fifo.size() / RECORD;
    if (register == 0x3a) {
      return records & 0xff;
    }
    if (register == 0x3b) {
      int status = records >> 8 | (overrun ? 0x40 : 0) | (overrunLatched ? 0x08 : 0);
      overrunLatched = false;
      return status;
    }
    if (register >= 0x78) {
      overrun = false;
      return fifo.isEmpty() ? 0 : fifo.remove();
    }
    return registers[register];
  }

  @Override
  void writeRegister(int register, int value) {
    registers[register] = value;
    if (register == 0x12 && (value & 1) != 0) {
      resetFor(1);
    } else if (register == 0x0a && (value & 7) == 0) {
      fifo.clear();
      overrun = false;
    }
  }

  @Override
  int after(int register) {
    if ((registers[0x12] & 0x04) == 0) {
      return register;
    }
    return register == 0x7e ? 0x78 : register + 1;
  }
}
