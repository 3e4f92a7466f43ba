package dev.saccade.runtime.internal.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** The last lines of this process's log, for a signed command to fetch. Any thread may call it. */
public final class RecentLog {
  private static final int MAX_LINES = 200;
  private static final Deque<String> LINES = new ArrayDeque<>();

  private RecentLog() {}

  public static synchronized void add(String line) {
    if (LINES.size() == MAX_LINES) {
      LINES.removeFirst();
    }
    LINES.addLast(line);
  }

  /** As many of the newest as fit, oldest first. */
  static synchronized List<String> lines(int maxBytes) {
    List<String> newest = new ArrayList<>();
    int room = maxBytes;
    for (String line : LINES.reversed()) {
      room -= line.getBytes(UTF_8).length;
      if (room < 0) {
        break;
      }
      newest.add(line);
    }
    return newest.reversed();
  }
}
