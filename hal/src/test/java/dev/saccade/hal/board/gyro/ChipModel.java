package dev.saccade.hal.board.gyro;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.LongSupplier;

/**
 * A gyro as its registers show it. Its x axis turns at a rate that rises by {@link #RAMP} a second
 * and wraps each second, so that a sample's value tells when it was truly taken.
 */
abstract class ChipModel {
  /** In degrees a second. */
  static final double RAMP = 400;

  static final double Y_RATE = -30;

  final int address;
  final int[] registers = new int[128];
  final Deque<Integer> fifo = new ArrayDeque<>();

  /** The true period over the nominal one. */
  double slowness = 1;

  double zRate = 90;
  int invalidSamples;
  volatile boolean connected = true;

  private LongSupplier clock;
  private double nextSample;
  private long busyUntil = Long.MIN_VALUE;

  ChipModel(int address) {
    this.address = address;
  }

  static ChipModel named(String name) {
    return switch (name) {
      case "MPU-6050" -> new MpuModel(0x68, 0x68, 1024);
      case "MPU-6500" -> new MpuModel(0x69, 0x70, 512);
      case "MPU-9250" -> new MpuModel(0x68, 0x71, 512);
      case "ICM-42688-P" -> new IcmModel(0x69);
      case "LSM6DSOX" -> new LsmModel(0x6b);
      default -> throw new IllegalArgumentException(name);
    };
  }

  /** When a sample with this x rate was taken, within its second. */
  static double nanosOf(double xRate) {
    return (xRate / RAMP + 0.5) * 1e9;
  }

  final void powerOn(LongSupplier clock) {
    this.clock = clock;
    nextSample = (double) clock.getAsLong();
    reset();
  }

  /** Registers to their power-on values. */
  abstract void reset();

  /** The nominal period that the registers set; 0 while the gyro is off. */
  abstract double periodNanos();

  abstract double countsPerDps();

  abstract void store(int[] counts, boolean valid);

  abstract int readRegister(int register);

  abstract void writeRegister(int register, int value);

  /** The register that a long read moves on to. */
  abstract int after(int register);

  /** Transfers are refused for this long, in real time, as the driver's pauses are. */
  final void resetFor(int millis) {
    reset();
    busyUntil = System.nanoTime() + millis * 1_000_000L;
  }

  final synchronized void read(int register, byte[] into, int offset, int length) {
    catchUp();
    for (int i = 0; i < length; i++, register = after(register)) {
      into[offset + i] = (byte) readRegister(register);
    }
  }

  final synchronized void write(int register, int value) {
    catchUp();
    writeRegister(register, value);
  }

  final void push(int... bytes) {
    for (int b : bytes) {
      fifo.add(b & 0xff);
    }
  }

  final void dropOldest(int bytes) {
    for (int i = 0; i < bytes; i++) {
      fifo.remove();
    }
  }

  private void catchUp() {
    if (!connected || System.nanoTime() < busyUntil) {
      throw new IllegalStateException("Remote I/O error");
    }
    double now = (double) clock.getAsLong();
    if (periodNanos() == 0) {
      nextSample = now;
      return;
    }
    for (; nextSample <= now; nextSample += periodNanos() * slowness) {
      double xRate = RAMP * (nextSample % 1e9 / 1e9 - 0.5);
      store(new int[] {counts(xRate), counts(Y_RATE), counts(zRate)}, invalidSamples-- <= 0);
    }
  }

  private int counts(double rate) {
    return Math.clamp(Math.round(rate * countsPerDps()), -32768, 32767);
  }
}
