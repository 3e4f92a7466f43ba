package dev.saccade.hal.board.gyro;

import dev.saccade.hal.Gyro;
import dev.saccade.hal.MonotonicClock;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;

/** Turns a chip's FIFO into dated samples, one poll at a time. For one thread. */
final class FifoReader {
  /** Records in one transfer; Pi4J's buffer holds about 2,000 bytes. */
  private static final int BATCH = 64;

  /** Counts from here on mean that the true rate may lie past the range. */
  private static final int RAIL = 32_700;

  /** A noisy wire fails a transfer now and then; a broken one fails them all. */
  private static final long SILENCE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private static final int MIN_EMPTY_POLLS = 10;

  /** From one poll's start to the next's, so that the time on the bus adds nothing to it. */
  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(8);

  private final Chip chip;
  private final MonotonicClock clock;
  private final SampleClock sampleClock;
  private final ByteBuffer records;
  private final double unitsPerCount;
  private final SplittableRandom dither = new SplittableRandom(0);
  private boolean restartNeeded = true;
  private int pendingFlags;
  private long lastTimestamp = Long.MIN_VALUE;
  private long lastHeard;
  private long pollStart;
  private int emptyPolls;

  /** Starts the chip with a range of 250, 500, 1000 or 2000 deg/s. */
  FifoReader(Chip chip, int rangeDps, MonotonicClock clock) throws IOException {
    this.chip = chip;
    this.clock = clock;
    int rangeStep = Integer.numberOfTrailingZeros(rangeDps / 250);
    sampleClock = new SampleClock(chip.fifo.periodNanos());
    records = ByteBuffer.allocate(BATCH * chip.fifo.recordBytes()).order(chip.fifo.order());
    unitsPerCount = Math.toRadians(chip.sensitivity(rangeStep)) * Gyro.UNITS_PER_RADIAN;
    chip.start(rangeStep);
    lastHeard = clock.nanos();
    pollStart = lastHeard;
  }

  /** Hands over what the FIFO holds; fails when the chip has given nothing for a second. */
  void poll(Gyro.Sink sink) throws IOException {
    IOException fault = null;
    pollStart = clock.nanos();
    emptyPolls++;
    try {
      restartNeeded = restartNeeded || !readFifo(sink);
      if (restartNeeded) {
        chip.restartFifo();
        sampleClock.unlock();
        // Also at the start: the gyro may have been opened again after a fault.
        pendingFlags = Gyro.GAP_BEFORE;
        restartNeeded = false;
      }
    } catch (IOException e) {
      // A broken transfer may have taken part of a record.
      restartNeeded = true;
      fault = e;
    }
    if (emptyPolls >= MIN_EMPTY_POLLS && clock.nanos() - lastHeard > SILENCE_NANOS) {
      String what =
          fault == null ? " sends no samples" : " does not answer (" + fault.getMessage() + ")";
      throw new IOException("the gyro " + chip.name + what + ": check its wires and power", fault);
    }
  }

  /** Polls in step with the samples would all see the same phase, and so bias the dates. */
  long nextPauseNanos() {
    return Math.max(0, pollStart + POLL_NANOS - clock.nanos())
        + dither.nextLong(chip.fifo.periodNanos());
  }

  /** Returns false when samples were lost, or the place in the FIFO. */
  private boolean readFifo(Gyro.Sink sink) throws IOException {
    long before = clock.nanos();
    int count = chip.waiting();
    if (count == Chip.OVERFLOWED || count > chip.fifo.capacity()) {
      return false;
    }
    if (count > 0 && !sampleClock.advance(count, before, clock.nanos())) {
      pendingFlags = Gyro.GAP_BEFORE;
    }
    for (int left = count; left > 0; ) {
      int batch = Math.min(BATCH, left);
      chip.readRecords(records.array(), batch);
      // Had this thread stalled since the count, the FIFO may have overflowed under the read.
      if (left + (clock.nanos() - before) / sampleClock.period() >= chip.fifo.capacity()) {
        return false;
      }
      for (int i = 0; i < batch; i++) {
        records.position(i * chip.fifo.recordBytes());
        long timestamp = sampleClock.timeOf(--left);
        switch (chip.enterRecord(records)) {
          case SAMPLE -> emit(timestamp, sink);
          case INVALID -> pendingFlags = Gyro.GAP_BEFORE;
          case FOREIGN -> {
            return false;
          }
        }
      }
    }
    return true;
  }

  private void emit(long timestamp, Gyro.Sink sink) {
    int x = records.getShort();
    int y = records.getShort();
    int z = records.getShort();
    int peak = Math.max(Math.abs(x), Math.max(Math.abs(y), Math.abs(z)));
    // An early correction of the clock must not put a sample on or before the last.
    lastTimestamp = Math.max(timestamp, lastTimestamp + chip.fifo.periodNanos() / 4);
    sink.sample(
        lastTimestamp,
        scale(x),
        scale(y),
        scale(z),
        pendingFlags | (peak >= RAIL ? Gyro.SATURATED : 0));
    pendingFlags = 0;
    emptyPolls = 0;
    lastHeard = clock.nanos();
  }

  private int scale(int counts) {
    return (int) Math.round(counts * unitsPerCount);
  }
}
