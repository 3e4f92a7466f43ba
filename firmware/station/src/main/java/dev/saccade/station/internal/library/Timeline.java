package dev.saccade.station.internal.library;

import dev.saccade.station.internal.live.Event;
import dev.saccade.station.internal.mp4.Header;
import dev.saccade.station.internal.mp4.PlainMp4;
import dev.saccade.station.internal.recording.FileNames;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.stream.LongStream;

/** Tells what a camera's recordings and events hold of a span of time. Any thread may call. */
public final class Timeline {
  /** A day, whatever the time zone does to it. */
  public static final long MAX_SPAN_MILLIS = Duration.ofHours(26).toMillis();

  private static final long DAY_MILLIS = Duration.ofDays(1).toMillis();
  private static final int MAX_FILES = 10_000;
  private static final int MAX_EVENTS = 5000;
  private static final int MAX_REMEMBERED = 10_000;

  /** So many files that start before a span may reach into it: a segment, and backlog beside it. */
  private static final int OVERLAPPING_FILES = 4;

  private record Start(Path path, long millis) {}

  private record Version(Path path, long bytes) {}

  private final Library library;

  /** A file that is not finished has to be read through for its length. */
  private final SequencedMap<Version, Long> lengths = new LinkedHashMap<>();

  public Timeline(Library library) {
    this.library = library;
  }

  /** As the page reads it: files and events, and the times of the nearest files outside. */
  public Map<String, Object> of(String camera, long from, long to) throws IOException {
    List<Start> starts = startsAround(camera, from, to);
    List<Start> before = starts.stream().filter(start -> start.millis() < from).toList();
    List<Map<String, Object>> files =
        starts.stream()
            .skip(Math.max(0, before.size() - OVERLAPPING_FILES))
            .takeWhile(start -> start.millis() < to)
            .limit(MAX_FILES)
            .flatMap(start -> describe(start, from).stream())
            .toList();
    Map<String, Object> span = new HashMap<>(Map.of("files", files));
    span.put("events", events(camera, from, to).stream().map(Event::fields).toList());
    if (!before.isEmpty()) {
      span.put("earlier_ms", before.getLast().millis());
    }
    starts.stream()
        .filter(start -> start.millis() >= to)
        .findFirst()
        .ifPresent(start -> span.put("later_ms", start.millis()));
    return span;
  }

  /** In order of time: those of the span's days, and of the nearest day with any on each side. */
  private List<Start> startsAround(String camera, long from, long to) throws IOException {
    FileNames names = library.namesOf(camera);
    Path first = names.folderAt(from);
    Path last = names.folderAt(to);
    List<Path> days = library.days(camera);
    List<Path> videos = new ArrayList<>(library.looseVideos(camera));
    for (Path day : days) {
      if (day.compareTo(first) >= 0 && day.compareTo(last) <= 0) {
        videos.addAll(names.in(day));
      }
    }
    videos.addAll(
        firstOf(names, days.reversed().stream().filter(day -> day.compareTo(first) < 0).toList()));
    videos.addAll(firstOf(names, days.stream().filter(day -> day.compareTo(last) > 0).toList()));
    return videos.stream()
        .flatMap(video -> startOf(video).stream())
        .sorted(Comparator.comparingLong(Start::millis).thenComparing(Start::path))
        .toList();
  }

  private static List<Path> firstOf(FileNames names, List<Path> days) throws IOException {
    for (Path day : days) {
      List<Path> videos = names.in(day);
      if (!videos.isEmpty()) {
        return videos;
      }
    }
    return List.of();
  }

  private static Optional<Start> startOf(Path video) {
    var stamp = FileNames.stampOf(video);
    if (stamp.isPresent()) {
      return Optional.of(new Start(video, stamp.getAsLong()));
    }
    try (FileChannel file = FileChannel.open(video)) {
      return Optional.of(new Start(video, Header.read(file).createdMillis()));
    } catch (IOException _) {
      return Optional.empty();
    }
  }

  /** Empty for a file that has gone, is no recording, or ends before {@code from}. */
  private Optional<Map<String, Object>> describe(Start start, long from) {
    Version version = new Version(start.path(), start.path().toFile().length());
    try {
      long millis = lengthOf(version);
      return millis <= 0 || start.millis() + millis <= from
          ? Optional.empty()
          : Optional.of(
              Map.of(
                  "name", Library.nameOf(start.path()),
                  "start_ms", start.millis(),
                  "duration_ms", millis,
                  "bytes", version.bytes()));
    } catch (IOException _) {
      return Optional.empty();
    }
  }

  private long lengthOf(Version version) throws IOException {
    synchronized (lengths) {
      Long known = lengths.get(version);
      if (known != null) {
        return known;
      }
    }
    try (FileChannel file = FileChannel.open(version.path())) {
      long millis = PlainMp4.millis(file);
      synchronized (lengths) {
        lengths.put(version, millis);
        if (lengths.size() > MAX_REMEMBERED) {
          lengths.pollFirstEntry();
        }
      }
      return millis;
    }
  }

  /** In order of time, with the parts of each motion joined; the latest, if there are too many. */
  private List<Event> events(String camera, long from, long to) throws IOException {
    List<Event> written = new ArrayList<>();
    for (Path log :
        LongStream.of(from, Math.min(from + DAY_MILLIS, to), to)
            .mapToObj(time -> library.eventsAt(camera, time))
            .distinct()
            .toList()) {
      written.addAll(EventLog.read(log));
    }
    written.removeIf(event -> event.timeMillis() < from || event.timeMillis() >= to);
    written.sort(Comparator.comparingLong(Event::timeMillis));
    List<Event> events = new ArrayList<>();
    int motionAt = -1;
    for (Event event : written) {
      boolean isMotion = event.type().equals(Event.MOTION);
      Event motion = isMotion && motionAt >= 0 ? events.get(motionAt) : null;
      if (motion != null && event.timeMillis() - endOf(motion) < EventLog.SAME_MOTION_MILLIS) {
        long length = Math.max(endOf(motion), endOf(event)) - motion.timeMillis();
        events.set(motionAt, new Event(motion.type(), motion.timeMillis(), length, motion.text()));
      } else {
        motionAt = isMotion ? events.size() : motionAt;
        events.add(event);
      }
    }
    return events.subList(Math.max(0, events.size() - MAX_EVENTS), events.size());
  }

  private static long endOf(Event event) {
    return event.timeMillis() + event.durationMillis();
  }
}
