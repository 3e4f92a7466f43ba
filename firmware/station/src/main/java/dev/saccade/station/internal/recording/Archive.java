package dev.saccade.station.internal.recording;

import dev.saccade.link.VideoUnit;
import dev.saccade.station.mp4.Track;
import dev.saccade.station.receive.RecordingRules;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/** Knows which frames the latest files hold, and files each part of the backlog among them. */
final class Archive {
  private static final int MAX_SEGMENTS = 100;
  private static final int MAX_RUNS = 100_000;

  private final FileNames names;
  private final RecordingRules rules;
  private final Retention retention;
  private final Deque<Segment> segments = new ArrayDeque<>();
  private final Set<Path> spared = new HashSet<>();

  Archive(FileNames names, RecordingRules rules, Retention retention) {
    this.names = names;
    this.rules = rules;
    this.retention = retention;
  }

  /** Starts a file under a free name. */
  Clip start(Track track, VideoUnit key) throws IOException {
    Path path = names.next(key.info().wallMillis(), this::knows);
    spare(path);
    retention.despiteFullDisk(() -> names.makeFolderAt(key.info().wallMillis()));
    return Clip.start(path, track, key, retention);
  }

  private boolean knows(Path path) {
    return segments.stream().flatMap(Segment::clips).anyMatch(clip -> clip.path().equals(path));
  }

  private void spare(Path path) {
    if (spared.add(path)) {
      retention.hold(path);
    }
  }

  /** Hands to retention the files that are neither open nor needed for a join. */
  void releaseFinished() {
    Set<Path> needed =
        segments.stream()
            .filter(segment -> segment.clip().isOpen() || segment.hasPieces())
            .flatMap(Segment::clips)
            .map(Clip::path)
            .collect(Collectors.toSet());
    spared.stream().filter(path -> !needed.contains(path)).sorted().forEach(retention::release);
    spared.retainAll(needed);
  }

  Segment add(Clip clip) {
    int runs = segments.stream().mapToInt(segment -> segment.clip().held().count()).sum();
    for (var old = segments.iterator();
        old.hasNext() && (segments.size() >= MAX_SEGMENTS || runs > MAX_RUNS); ) {
      Segment oldest = old.next();
      if (!oldest.clip().isOpen()) {
        old.remove();
        runs -= oldest.clip().held().count();
        oldest.join();
      }
    }
    segments.add(new Segment(clip));
    return segments.getLast();
  }

  /** Learns what the files on disk hold of this part of the backlog, if they are not known. */
  private void recallFiles(List<VideoUnit> units) throws IOException {
    VideoUnit key = units.getFirst();
    Track track = Track.of(key.data());
    if (track == null) {
      return;
    }
    for (Path path : names.around(key.info().wallMillis(), units.getLast().info().wallMillis())) {
      Clip clip = knows(path) ? null : Earlier.read(path, key, track, retention);
      if (clip != null) {
        add(clip);
      }
    }
  }

  /**
   * Puts on the disk every wanted group of pictures that is not recorded yet.
   *
   * @return the frames that were new
   */
  List<VideoUnit> file(List<VideoUnit> units, Predicate<List<VideoUnit>> wanted, long nowNanos)
      throws IOException {
    List<VideoUnit> added = new ArrayList<>();
    if (!units.isEmpty()) {
      recallFiles(units);
    }
    Clip piece = null;
    Segment pieceOf = null;
    try {
      for (List<VideoUnit> group : groupsOfPictures(units)) {
        VideoUnit key = group.getFirst();
        Track track = Track.of(key.data());
        List<VideoUnit> missing = missingOf(group);
        if (missing.isEmpty() || track == null || !wanted.test(group)) {
          continue;
        }
        Segment home = homeOf(key, track);
        boolean follows = piece != null && piece.held().last() + 1 == key.sequence();
        if (piece == null || !follows || home == null || !home.equals(pieceOf)) {
          if (piece != null) {
            piece.close();
          }
          piece = start(track, key);
          pieceOf = place(piece, home, nowNanos);
        }
        for (VideoUnit unit : group) {
          piece.add(unit);
        }
        added.addAll(missing);
      }
    } finally {
      if (piece != null) {
        piece.close();
      }
    }
    return added;
  }

  private Segment place(Clip piece, @Nullable Segment home, long nowNanos) {
    if (home == null) {
      Logger.info("Filing the backlog in {}", piece.path());
      return add(piece);
    }
    piece.gyro().keepEarlySamples();
    spare(home.clip().path());
    home.addPiece(piece, nowNanos);
    return home;
  }

  private static List<List<VideoUnit>> groupsOfPictures(List<VideoUnit> units) {
    List<List<VideoUnit>> groups = new ArrayList<>();
    for (VideoUnit unit : units) {
      if (unit.info().isKey()) {
        groups.add(new ArrayList<>());
      }
      if (!groups.isEmpty()) {
        groups.getLast().add(unit);
      }
    }
    return groups;
  }

  private List<VideoUnit> missingOf(List<VideoUnit> group) {
    List<Clip> holders =
        segments.stream()
            .flatMap(Segment::clips)
            .filter(clip -> clip.isOfStream(group.getFirst()))
            .filter(clip -> clip.held().contains(group.getFirst().sequence()) && clip.isInPlace())
            .toList();
    return group.stream()
        .filter(unit -> holders.stream().noneMatch(c -> c.held().contains(unit.sequence())))
        .toList();
  }

  /** The segment that these frames would have gone to, had they come live. */
  private @Nullable Segment homeOf(VideoUnit key, Track track) {
    return segments.stream()
        .filter(segment -> segment.clip().isOfStream(key))
        .filter(segment -> segment.clip().held().first() <= key.sequence())
        .max(Comparator.comparingLong(segment -> segment.clip().held().first()))
        .filter(segment -> segment.clip().suits(key, track) && segment.takesPieces())
        .filter(segment -> key.sequence() <= segment.lastSequence() || hasRoom(segment, key))
        .orElse(null);
  }

  private boolean hasRoom(Segment segment, VideoUnit key) {
    boolean sameEvent = rules.onMotion().isEmpty() || key.sequence() == segment.lastSequence() + 1;
    return sameEvent && !segment.isFullAt(key, rules.segment());
  }

  void joinWhatIsDue(long nowNanos) {
    segments.stream().filter(segment -> segment.isDueToJoin(nowNanos)).forEach(Segment::join);
  }

  void joinAll() {
    segments.forEach(Segment::join);
  }
}
