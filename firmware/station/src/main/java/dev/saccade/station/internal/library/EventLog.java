package dev.saccade.station.internal.library;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.saccade.config.Messages;
import dev.saccade.internal.Json;
import dev.saccade.internal.RateLimit;
import dev.saccade.link.FrameInfo;
import dev.saccade.station.internal.live.Event;
import dev.saccade.station.internal.recording.Drafts;
import dev.saccade.station.internal.recording.Retention;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.tinylog.Logger;

/**
 * Writes one camera's events, a file for each day and a line of JSON for each event. Motion is read
 * from the frames, so that the backlog brings its own. Only {@link #add} is for any thread.
 */
public final class EventLog {
  private static final String FIRST_LINE = "{\"saccade_events\":1}";
  private static final int MAX_FILE_BYTES = 4 << 20;
  private static final int MAX_LINE_BYTES = 4096;
  private static final int MAX_WAITING = 256;

  /** Motion that pauses for less than this is one event. */
  static final long SAME_MOTION_MILLIS = 2000;

  /** Motion that lasts is written in parts of this length, so that the timeline shows it soon. */
  private static final long PART_MILLIS = 5000;

  private final Library library;
  private final Retention retention;
  private final String camera;
  private final BlockingQueue<Event> waiting = new ArrayBlockingQueue<>(MAX_WAITING);
  private final RateLimit rate =
      new RateLimit(MAX_WAITING, Duration.ofSeconds(1), System::nanoTime);
  private final RateLimit warnings = RateLimit.forLog();
  private boolean moving;
  private long motionFrom;
  private long motionTo;

  public EventLog(Library library, Retention retention, String camera) {
    this.library = library;
    this.retention = retention;
    this.camera = camera;
  }

  /** Leaves it out past a burst and then one a second, or if too many wait. */
  public void add(Event event) {
    if (rate.allow()) {
      waiting.offer(event);
    }
  }

  /** Takes a recorded frame. Those of the backlog may come between live ones. */
  public void frame(FrameInfo info) {
    long time = info.wallMillis();
    boolean near = time > motionFrom - SAME_MOTION_MILLIS && time < motionTo + SAME_MOTION_MILLIS;
    if (!near || motionTo - motionFrom >= PART_MILLIS) {
      endMotion();
    }
    if (info.motion()) {
      motionFrom = moving ? Math.min(motionFrom, time) : time;
      motionTo = moving ? Math.max(motionTo, time) : time;
      moving = true;
    }
  }

  /** For when no more frames come. */
  public void endMotion() {
    if (moving) {
      moving = false;
      waiting.offer(new Event(Event.MOTION, motionFrom, motionTo - motionFrom, "Motion"));
    }
  }

  /** A failure is reported, and costs no video. */
  public void flush() {
    for (Event event = waiting.poll(); event != null; event = waiting.poll()) {
      Path file = library.eventsAt(camera, event.timeMillis());
      // The line end comes first, so that a line which a power cut left short spoils no other.
      String line = "\n" + Json.line(event.fields()).strip();
      retention.hold(file);
      try {
        retention.despiteFullDisk(() -> append(file, line));
      } catch (IOException e) {
        if (warnings.allow()) {
          Logger.warn("Cannot write {}: {}", file, Messages.reason(e));
        }
      } finally {
        retention.release(file);
      }
    }
  }

  private static void append(Path file, String line) throws IOException {
    long size = file.toFile().length();
    if (size < MAX_FILE_BYTES) {
      Files.createDirectories(file.resolveSibling(""));
      Drafts.append(file, (size == 0 ? FIRST_LINE + line : line).getBytes(UTF_8));
    }
  }

  static boolean isLog(Path file) throws IOException {
    byte[] wanted = FIRST_LINE.getBytes(UTF_8);
    return Arrays.equals(head(file, wanted.length), wanted);
  }

  /** A day's events, as they were written. A damaged line is left out. */
  static List<Event> read(Path file) throws IOException {
    return new String(head(file, MAX_FILE_BYTES + MAX_LINE_BYTES), UTF_8)
        .lines()
        .flatMap(line -> Event.ofFields(Json.read(line.getBytes(UTF_8), MAX_LINE_BYTES)).stream())
        .toList();
  }

  private static byte[] head(Path file, int bytes) throws IOException {
    if (!Files.isRegularFile(file, NOFOLLOW_LINKS)) {
      return new byte[0];
    }
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(bytes);
    }
  }
}
