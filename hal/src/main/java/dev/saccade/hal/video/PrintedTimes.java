package dev.saccade.hal.video;

import java.io.InterruptedIOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The frames' times, which y4m cannot carry. A filter prints each to standard error just before its
 * frame goes out, so they match the frames that did decode, whatever the container lists.
 */
final class PrintedTimes {
  private static final String TAG = "saccade.time";

  /** Only a frame that has metadata is printed. AVTB counts microseconds. */
  static final String FILTERS =
      ("settb=AVTB,metadata=mode=add:key=" + TAG + ":value=1,")
          + ("metadata=mode=print:key=" + TAG + ":direct=1:file=pipe\\\\:2");

  private static final Pattern LINE = Pattern.compile("frame:\\d+ +pts:(?:(-?\\d{1,15}) )?");

  /** More than the smallest frames that fit in the pipe. */
  private static final int CAPACITY = 1 << 16;

  private static final long PATIENCE_SECONDS = 30;

  private final BlockingQueue<Long> times = new LinkedBlockingQueue<>(CAPACITY);
  private boolean silent;

  /** Takes a line of standard error; false if it is not the filter's. */
  boolean take(String line) {
    Matcher printed = LINE.matcher(line);
    if (!printed.find()) {
      return line.endsWith(TAG + "=1");
    }
    String micros = printed.group(1);
    return times.offer(
        micros == null
            ? VideoReader.NO_TIME
            : TimeUnit.MICROSECONDS.toNanos(Long.parseLong(micros)));
  }

  /** The time of a frame that has arrived. */
  long next() throws InterruptedIOException {
    try {
      Long time = silent ? null : times.poll(PATIENCE_SECONDS, TimeUnit.SECONDS);
      silent = time == null;
      return time == null ? VideoReader.NO_TIME : time;
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for ffmpeg");
    }
  }
}
