package dev.saccade.runtime;

import dev.saccade.hal.MonotonicClock;
import dev.saccade.hal.WallClock;
import dev.saccade.runtime.internal.Fields;
import dev.saccade.runtime.supervision.QuietLog;
import java.util.function.Consumer;
import org.tinylog.Logger;

/** Says what has happened, on {@code events} and in the log. Any thread may call it. */
final class Reports {
  private final MonotonicClock clock;
  private final WallClock wallClock;
  private final Consumer<byte[]> events;
  private final QuietLog log;
  private final long startNanos;

  Reports(Hardware hardware, Consumer<byte[]> events) {
    this.events = events;
    clock = hardware.clock();
    wallClock = hardware.wallClock();
    log = new QuietLog(clock::nanos, hardware::warn);
    startNanos = clock.nanos();
  }

  /** A message that holds its format and its time. */
  Fields message() {
    return Fields.message(wallClock.epochMillis(), clock.nanos() - startNanos);
  }

  private Fields event(String type) {
    return message().put("type", type);
  }

  void failed(String stage, Throwable cause, long count) {
    String reason = QuietLog.describe(cause);
    log.write(stage, reason + "; restarting it");
    Logger.debug(cause, "{} failed", stage);
    events.accept(
        event("fault").put("stage", stage).put("reason", reason).put("count", count).toBytes());
  }

  void recovered(String stage) {
    log.write(stage, "working again");
    events.accept(event("recovered").put("stage", stage).toBytes());
  }

  void log(String subject, String line) {
    log.write(subject, line);
  }

  void limited(Limit limit) {
    events.accept(
        event("limit").put("limited_by", limit.cause()).put("reason", limit.note()).toBytes());
  }

  void triggered() {
    events.accept(event("trigger").toBytes());
  }

  void event(String type, Fields details) {
    events.accept(event(type).putAll(details).toBytes());
  }
}
