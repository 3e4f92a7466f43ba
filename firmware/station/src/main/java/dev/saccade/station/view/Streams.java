package dev.saccade.station.view;

import static java.net.HttpURLConnection.HTTP_OK;
import static java.net.HttpURLConnection.HTTP_UNAVAILABLE;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Runs the endless responses: only so many, and none whose reader has stopped reading. */
final class Streams implements AutoCloseable {
  /** Fills a response. Each write is sent at once. */
  interface Body {
    void sendTo(OutputStream out) throws IOException, InterruptedException;
  }

  private final Semaphore places;
  private final Duration writeTimeout;
  private final ScheduledThreadPoolExecutor watchdog =
      new ScheduledThreadPoolExecutor(
          1, Thread.ofPlatform().name("viewer-watchdog").daemon().factory());

  Streams(int maxStreams, Duration writeTimeout) {
    places = new Semaphore(maxStreams);
    this.writeTimeout = writeTimeout;
    watchdog.setRemoveOnCancelPolicy(true);
  }

  void serve(HttpExchange exchange, String contentType, Body body) throws IOException, Refusal {
    if (!places.tryAcquire()) {
      throw new Refusal(HTTP_UNAVAILABLE, "Too many people are watching. Close another page.");
    }
    try {
      exchange.getResponseHeaders().set("Content-Type", contentType);
      exchange.getResponseHeaders().set("X-Accel-Buffering", "no"); // for an nginx in front
      exchange.sendResponseHeaders(HTTP_OK, 0);
      exchange.getResponseBody().flush();
      body.sendTo(new TimedOutput(exchange.getResponseBody()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      places.release();
    }
  }

  @Override
  public void close() {
    watchdog.shutdownNow();
  }

  /** A socket has no write timeout, but an interrupt closes the channel that a thread waits on. */
  private final class TimedOutput extends OutputStream {
    private static final int PIECE_BYTES = 64 << 10;

    private final OutputStream out;

    TimedOutput(OutputStream out) {
      this.out = out;
    }

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      Thread writer = Thread.currentThread();
      for (int done = 0; done < length; done += PIECE_BYTES) {
        var alarm =
            watchdog.schedule(writer::interrupt, writeTimeout.toNanos(), TimeUnit.NANOSECONDS);
        try {
          out.write(bytes, offset + done, Math.min(PIECE_BYTES, length - done));
          out.flush();
        } finally {
          alarm.cancel(false);
        }
      }
    }
  }
}
