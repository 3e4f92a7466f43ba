package dev.saccade.runtime;

import dev.saccade.hal.Gyro;
import dev.saccade.hal.Sensors;
import dev.saccade.runtime.supervision.QuietLog;
import dev.saccade.runtime.supervision.Stage;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;

/**
 * Opens, watches and closes the gyro, all of which may be slow or hang, away from the video. The
 * camera's thread does the draining.
 */
final class GyroStage implements Stage {
  private static final Duration LOOK_EVERY = Duration.ofMillis(100);

  private final Gyro gyro;
  private final GyroFeed feed;
  private final GyroFeed.Source source;
  private final Duration timeout;

  private GyroStage(Gyro gyro, GyroFeed feed, Duration timeout) {
    this.gyro = gyro;
    this.feed = feed;
    this.timeout = timeout;
    source = feed.attach(gyro);
  }

  /** With no gyro fitted, the stage ends at once. */
  static Stage open(Sensors sensors, GyroFeed feed, Duration timeout) throws IOException {
    Optional<Gyro> gyro = sensors.openGyro();
    return gyro.isPresent() ? new GyroStage(gyro.get(), feed, timeout) : () -> Step.ENDED;
  }

  @Override
  public Step doWork() throws IOException, InterruptedException {
    Thread.sleep(LOOK_EVERY);
    Exception failure = source.failure;
    if (failure != null) {
      throw new IOException(QuietLog.describe(failure), failure);
    }
    if (source.silentNanos > timeout.toNanos()) {
      throw new IOException("it gives no samples while frames arrive");
    }
    return source.delivered ? Step.WORKED : Step.IDLE;
  }

  @Override
  public void close() throws IOException {
    feed.detach(source);
    gyro.close();
  }
}
