package dev.saccade.cli;

import dev.saccade.config.Messages;
import dev.saccade.runtime.internal.fleet.RecentLog;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Collection;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import org.tinylog.Level;
import org.tinylog.Logger;
import org.tinylog.core.LogEntry;
import org.tinylog.core.LogEntryValue;
import org.tinylog.writers.AbstractWriter;

/**
 * The log: each entry is one line of bounded length on standard error, so that text from a file or
 * the network cannot forge an entry or drive the terminal. Public only for tinylog's sake.
 */
public final class OneLineWriter extends AbstractWriter {
  private static final int MAX_CHARS = 2000;
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("HH:mm:ss.SSS ", Locale.ROOT);

  public OneLineWriter() {
    this(Map.of());
  }

  public OneLineWriter(Map<String, String> properties) {
    super(properties);
  }

  @Override
  public Collection<LogEntryValue> getRequiredLogEntryValues() {
    return EnumSet.of(LogEntryValue.LEVEL, LogEntryValue.MESSAGE, LogEntryValue.EXCEPTION);
  }

  @Override
  public void write(LogEntry entry) {
    String message = entry.getMessage() == null ? "" : entry.getMessage();
    Throwable failure = entry.getException();
    if (failure != null) {
      message += (message.isEmpty() ? "" : ": ") + Messages.reason(failure);
    }
    String time = TIME.format(LocalTime.now(ZoneId.systemDefault()));
    String level = entry.getLevel() == Level.INFO ? "" : entry.getLevel() + " ";
    String line = time + level + Messages.oneLine(Messages.shorten(message, MAX_CHARS));
    System.err.println(line);
    RecentLog.add(line);
    if (failure != null && Logger.isDebugEnabled()) {
      failure.printStackTrace(System.err);
    }
  }

  @Override
  public void flush() {}

  @Override
  public void close() {}
}
