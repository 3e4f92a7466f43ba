package dev.saccade.hal.board.gyro;

import java.io.IOException;

/** An open I2C bus of chips with 8-bit registers. One thread at a time uses it. */
public interface I2cBus extends AutoCloseable {
  /** Reads {@code length} bytes in one transfer; fails if no chip answers at {@code address}. */
  void read(int address, int register, byte[] into, int length) throws IOException;

  void write(int address, int register, int value) throws IOException;

  @Override
  void close();
}
