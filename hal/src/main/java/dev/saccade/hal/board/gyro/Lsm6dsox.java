package dev.saccade.hal.board.gyro;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * ST's LSM6DSOX, at 417 Hz. A record is a tag and the rates; a long read wraps from one to the
 * next.
 */
final class Lsm6dsox extends Chip {
  static final int WHO_AM_I = 0x0f;
  static final int ID = 0x6c;

  private static final int FIFO_CTRL3 = 0x09;
  private static final int FIFO_CTRL4 = 0x0a;
  private static final int CTRL2_G = 0x11;
  private static final int CTRL3_C = 0x12;
  private static final int CTRL9_XL = 0x18;
  private static final int FIFO_STATUS1 = 0x3a;
  private static final int FIFO_DATA_OUT_TAG = 0x78;

  private static final int SW_RESET = 0x01;
  private static final int BLOCK_UPDATE_AND_INCREMENT = 0x44;
  private static final int I3C_DISABLE = 0x02;
  private static final int RATE_417_HZ = 6 << 4;
  private static final int BYPASS = 0;
  private static final int CONTINUOUS = 6;
  private static final int COUNT_MASK = 0x03ff;
  private static final int OVERRUN_NOW_OR_LATCHED = 0x4800;
  private static final int GYRO_TAG = 1;

  /** While it settles, the chip puts this or more where the x rate belongs. */
  private static final int FIRST_INVALID = 0x7ffd;

  Lsm6dsox(I2cBus bus, int address) {
    super(
        "LSM6DSOX",
        bus,
        address,
        new Fifo(FIFO_DATA_OUT_TAG, 7, ByteOrder.LITTLE_ENDIAN, 512, 2_400_000));
  }

  @Override
  void start(int rangeStep) throws IOException {
    write(CTRL3_C, SW_RESET);
    pause(10);
    write(CTRL9_XL, (read(CTRL9_XL, 1).get(0) & 0xff) | I3C_DISABLE);
    write(CTRL3_C, BLOCK_UPDATE_AND_INCREMENT);
    write(FIFO_CTRL3, RATE_417_HZ);
    write(CTRL2_G, RATE_417_HZ | rangeStep << 2);
    pause(100);
  }

  @Override
  double sensitivity(int rangeStep) {
    return 0.00875 * (1 << rangeStep);
  }

  @Override
  void restartFifo() throws IOException {
    write(FIFO_CTRL4, BYPASS);
    read(FIFO_STATUS1, 2); // Clears the latched overrun.
    write(FIFO_CTRL4, CONTINUOUS);
  }

  @Override
  int waiting() throws IOException {
    int status = read(FIFO_STATUS1, 2).getShort(0);
    return (status & OVERRUN_NOW_OR_LATCHED) != 0 ? OVERFLOWED : status & COUNT_MASK;
  }

  @Override
  Content enterRecord(ByteBuffer records) {
    if ((records.get() & 0xff) >> 3 != GYRO_TAG) {
      return Content.FOREIGN;
    }
    return records.getShort(records.position()) >= FIRST_INVALID ? Content.INVALID : Content.SAMPLE;
  }

  @Override
  void powerDown() throws IOException {
    write(CTRL2_G, 0);
  }
}
