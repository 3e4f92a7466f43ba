package dev.saccade.hal.board.gyro;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** One family of gyros: how to start it, and how its FIFO is counted, read and emptied. */
abstract class Chip {
  /** From {@link #waiting}: samples were lost. */
  static final int OVERFLOWED = -1;

  /**
   * A chip's FIFO. Each record has three 16-bit rates, after a header byte if it has one.
   *
   * @param capacity in records
   * @param periodNanos between samples, were the chip's clock exact
   */
  record Fifo(int register, int recordBytes, ByteOrder order, int capacity, long periodNanos) {}

  /** What a record holds. */
  enum Content {
    SAMPLE,
    /** A place in time with no reading, as while the sensor settles. */
    INVALID,
    /** Not a gyro record: the reader has lost its place in the FIFO. */
    FOREIGN
  }

  final String name;
  final Fifo fifo;
  private final I2cBus bus;
  private final int address;
  private final byte[] statusBytes = new byte[4];
  private final ByteBuffer status;

  Chip(String name, I2cBus bus, int address, Fifo fifo) {
    this.name = "%s at 0x%02x".formatted(name, address);
    this.bus = bus;
    this.address = address;
    this.fifo = fifo;
    this.status = ByteBuffer.wrap(statusBytes).order(fifo.order());
  }

  /** Resets the chip and starts its gyro, with a range of 250 << {@code rangeStep} deg/s. */
  abstract void start(int rangeStep) throws IOException;

  /** The degrees a second of one count. */
  double sensitivity(int rangeStep) {
    return (250 << rangeStep) / 32768.0;
  }

  /** Empties the FIFO and lets it fill. */
  abstract void restartFifo() throws IOException;

  /** The whole records in the FIFO, or {@link #OVERFLOWED}. */
  abstract int waiting() throws IOException;

  /** Moves the buffer past the record's header, if it has one, to its rates. */
  abstract Content enterRecord(ByteBuffer records);

  abstract void powerDown() throws IOException;

  final void readRecords(byte[] into, int count) throws IOException {
    bus.read(address, fifo.register(), into, count * fifo.recordBytes());
  }

  /** Up to four registers, valid until the next call. */
  final ByteBuffer read(int register, int length) throws IOException {
    bus.read(address, register, statusBytes, length);
    return status;
  }

  final void write(int register, int value) throws IOException {
    bus.write(address, register, value);
  }

  static void pause(int millis) throws InterruptedIOException {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while the gyro was starting");
    }
  }
}
