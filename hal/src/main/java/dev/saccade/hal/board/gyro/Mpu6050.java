package dev.saccade.hal.board.gyro;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** InvenSense's MPU-6050, MPU-6500 and MPU-9250, at 500 Hz. */
final class Mpu6050 extends Chip {
  static final int WHO_AM_I = 0x75;

  private static final int SMPLRT_DIV = 0x19;
  private static final int CONFIG = 0x1a;
  private static final int GYRO_CONFIG = 0x1b;
  private static final int FIFO_EN = 0x23;
  private static final int USER_CTRL = 0x6a;
  private static final int PWR_MGMT_1 = 0x6b;
  private static final int FIFO_COUNT = 0x72;
  private static final int FIFO_R_W = 0x74;

  private static final int RESET = 0x80;
  private static final int SLEEP = 0x40;
  private static final int CLOCK_FROM_GYRO = 0x01;
  private static final int LOW_PASS_188_HZ = 1;
  private static final int HALF_OF_1_KHZ = 1;
  private static final int GYRO_XYZ = 0x70;
  private static final int FIFO_ON = 0x40;
  private static final int FIFO_RESET = 0x04;
  private static final int RECORD_BYTES = 6;

  Mpu6050(String name, int fifoBytes, I2cBus bus, int address) {
    super(
        name,
        bus,
        address,
        new Fifo(
            FIFO_R_W, RECORD_BYTES, ByteOrder.BIG_ENDIAN, fifoBytes / RECORD_BYTES, 2_000_000));
  }

  @Override
  void start(int rangeStep) throws IOException {
    write(PWR_MGMT_1, RESET);
    pause(100);
    write(PWR_MGMT_1, CLOCK_FROM_GYRO);
    pause(50);
    write(CONFIG, LOW_PASS_188_HZ);
    write(SMPLRT_DIV, HALF_OF_1_KHZ);
    write(GYRO_CONFIG, rangeStep << 3);
  }

  // The reset works only while the FIFO is off.
  @Override
  void restartFifo() throws IOException {
    write(FIFO_EN, 0);
    write(USER_CTRL, 0);
    write(USER_CTRL, FIFO_RESET);
    write(USER_CTRL, FIFO_ON);
    write(FIFO_EN, GYRO_XYZ);
  }

  // The FIFO's size is no multiple of a record, so an overflow cuts one, and the count passes what
  // whole records can reach. That saves reading INT_STATUS.
  @Override
  int waiting() throws IOException {
    int bytes = Short.toUnsignedInt(read(FIFO_COUNT, 2).getShort(0));
    return bytes > fifo.capacity() * RECORD_BYTES ? OVERFLOWED : bytes / RECORD_BYTES;
  }

  @Override
  Content enterRecord(ByteBuffer records) {
    return Content.SAMPLE;
  }

  @Override
  void powerDown() throws IOException {
    write(PWR_MGMT_1, SLEEP);
  }
}
