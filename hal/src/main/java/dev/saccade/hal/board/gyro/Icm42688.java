package dev.saccade.hal.board.gyro;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** TDK's ICM-42688-P, at 500 Hz. A record is a header, the rates and a temperature. */
final class Icm42688 extends Chip {
  static final int ID = 0x47;

  private static final int DEVICE_CONFIG = 0x11;
  private static final int FIFO_CONFIG = 0x16;
  private static final int INT_STATUS = 0x2d; // FIFO_COUNT follows it.
  private static final int FIFO_DATA = 0x30;
  private static final int SIGNAL_PATH_RESET = 0x4b;
  private static final int INTF_CONFIG1 = 0x4d;
  private static final int PWR_MGMT0 = 0x4e;
  private static final int GYRO_CONFIG0 = 0x4f;
  private static final int FIFO_CONFIG1 = 0x5f;

  private static final int SOFT_RESET = 0x01;
  private static final int STREAM = 0x40;
  private static final int FIFO_FULL = 0x02;
  private static final int FIFO_FLUSH = 0x02;
  private static final int GYRO_LOW_NOISE = 0x0c;
  private static final int RATE_500_HZ = 15;
  private static final int GYRO_AND_TEMPERATURE = 0x06;
  private static final int RESUME_PARTIAL_RD = 0x40;
  private static final int AFSR_BITS = 0xc0;
  private static final int AFSR_OFF = 0x40;
  private static final int HEADER_KIND = 0xe0;
  private static final int HEADER_GYRO_ONLY = 0x20;
  private static final int RECORD_BYTES = 8;

  Icm42688(I2cBus bus, int address) {
    super(
        "ICM-42688-P",
        bus,
        address,
        new Fifo(FIFO_DATA, RECORD_BYTES, ByteOrder.BIG_ENDIAN, 2048 / RECORD_BYTES, 2_000_000));
  }

  @Override
  void start(int rangeStep) throws IOException {
    write(DEVICE_CONFIG, SOFT_RESET);
    pause(2);
    write(GYRO_CONFIG0, (3 - rangeStep) << 5 | RATE_500_HZ);
    // The chip's automatic change of range makes its output stick as it crosses 100 deg/s.
    write(INTF_CONFIG1, (read(INTF_CONFIG1, 1).get(0) & 0xff & ~AFSR_BITS) | AFSR_OFF);
    // Otherwise a read that leaves records behind makes the next start from the beginning.
    write(FIFO_CONFIG1, RESUME_PARTIAL_RD | GYRO_AND_TEMPERATURE);
    write(FIFO_CONFIG, STREAM);
    write(PWR_MGMT0, GYRO_LOW_NOISE);
    pause(60);
  }

  @Override
  void restartFifo() throws IOException {
    write(SIGNAL_PATH_RESET, FIFO_FLUSH);
    // This clears the full flag, and spends the first count after a flush, which always reads 0.
    read(INT_STATUS, 3);
  }

  @Override
  int waiting() throws IOException {
    ByteBuffer status = read(INT_STATUS, 3);
    return (status.get(0) & FIFO_FULL) != 0
        ? OVERFLOWED
        : Short.toUnsignedInt(status.getShort(1)) / RECORD_BYTES;
  }

  @Override
  Content enterRecord(ByteBuffer records) {
    if ((records.get() & HEADER_KIND) != HEADER_GYRO_ONLY) {
      return Content.FOREIGN;
    }
    return records.getShort(records.position()) == Short.MIN_VALUE
        ? Content.INVALID
        : Content.SAMPLE;
  }

  @Override
  void powerDown() throws IOException {
    write(PWR_MGMT0, 0);
  }
}
