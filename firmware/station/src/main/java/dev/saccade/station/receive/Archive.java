package dev.saccade.station.receive;

import dev.saccade.link.VideoUnit;
import dev.saccade.station.mp4.Track;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/** Knows which frames the latest files hold, and files each part of the backlog among them. */
final class Archive {
  private static final int MAX_SEGMENTS = 2000;
  private static final int MAX_RUNS = 100_000;

  private final FileNames names;
  private final RecordingRules rules;
  private final Deque<Segment> segments = new ArrayDeque<>();

  Archive(FileNames names, RecordingRules rules) {
    this.names = names;
    this.rules = rules;
  }

  /** A free name for a file that starts with this frame. */
  Path nameFor(VideoUnit key) {
    return names.next(
        key.info().wallMillis(),
        path -> segments.stream().anyMatch(segment -> segment.clip().path().equals(path)));
  }

  boolean isEmpty() {
    return segments.isEmpty();
  }

  Segment add(Clip clip) {
    int runs = segments.stream().mapToInt(segment -> segment.clip().held().count()).sum();
    while (segments.size() >= MAX_SEGMENTS || runs > MAX_RUNS) {
      Segment oldest = segments.removeFirst();
      runs -= oldest.clip().held().count();
      oldest.join();
    }
    segments.add(new Segment(clip));
    return segments.getLast();
  }

  /**
   * Puts on the disk every wanted group of pictures that is not recorded yet.
   *
   * @return the frames that were new
   */
  List<VideoUnit> file(List<VideoUnit> units, Predicate<List<VideoUnit>> wanted, long nowNanos)
      throws IOException {
    List<VideoUnit> added = new ArrayList<>();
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
          piece = new Clip(nameFor(key), track, key);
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

  /** The files that a join still needs. */
  Set<Path> awaitingJoin() {
    return segments.stream()
        .filter(Segment::hasPieces)
        .flatMap(Segment::clips)
        .map(Clip::path)
        .collect(Collectors.toSet());
  }
}
