package dev.saccade.runtime.supervision;

import dev.saccade.config.Messages;
import dev.saccade.internal.RateLimit;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * A log that a lasting fault cannot fill. Each subject may write a few lines at once and then one
 * every ten minutes, whatever they say, and a line tells how many were left out before it.
 */
public final class QuietLog {

  private static final int MAX_LINE = 400;

  private static final class Subject {
    final RateLimit limit;
    long leftOut;
    String lastLine = "";

    Subject(LongSupplier nanoClock) {
      limit = RateLimit.forLog(nanoClock);
    }
  }

  private final Map<String, Subject> subjects = new HashMap<>();
  private final LongSupplier nanoClock;
  private final Consumer<String> out;

  public QuietLog(LongSupplier nanoClock, Consumer<String> out) {
    this.nanoClock = nanoClock;
    this.out = out;
  }

  /** Writes or counts a line. Subjects come from a fixed set, such as the stages' names. */
  public synchronized void write(String name, String line) {
    Subject subject = subjects.computeIfAbsent(name, _ -> new Subject(nanoClock));
    boolean repeated = !subject.limit.isRested() && line.equals(subject.lastLine);
    if (repeated || !subject.limit.allow()) {
      subject.leftOut++;
      return;
    }
    String count = subject.leftOut == 0 ? "" : " (" + subject.leftOut + " lines left out)";
    out.accept(name + ": " + oneLine(line) + count);
    subject.leftOut = 0;
    subject.lastLine = line;
  }

  /** A failure in one short line, with its class only where the message would not explain it. */
  public static String describe(Throwable cause) {
    String message = cause.getMessage();
    boolean bug =
        cause instanceof Error
            || cause instanceof NullPointerException
            || cause instanceof IndexOutOfBoundsException;
    return oneLine(message == null || bug ? cause.toString() : message);
  }

  private static String oneLine(String text) {
    return Messages.oneLine(Messages.shorten(text, MAX_LINE));
  }
}
