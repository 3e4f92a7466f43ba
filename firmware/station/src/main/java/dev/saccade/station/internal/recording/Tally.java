package dev.saccade.station.internal.recording;

import dev.saccade.link.VideoUnit;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.SequencedMap;
import java.util.SequencedSet;

/**
 * Counts the frames that only the backlog brought. The backlog overlaps the live stream, and either
 * may be the first to reach the disk. Any thread may call.
 */
final class Tally {
  private static final int MAX_STREAMS = 16;
  private static final int MAX_RUNS = 10_000;
  private static final int MAX_AHEAD = 10_000;

  private record Id(int streamId, long sequence) {}

  private final SequencedMap<Integer, Runs> live = new LinkedHashMap<>();

  /** Filed from the backlog while they may yet come live. */
  private final SequencedSet<Id> ahead = new LinkedHashSet<>();

  private long onlyFromBacklog;

  synchronized void cameLive(VideoUnit unit) {
    Runs runs = live.computeIfAbsent(unit.streamId(), _ -> new Runs());
    runs.add(unit.sequence());
    if (runs.count() > MAX_RUNS) {
      runs.forgetFirst();
    }
    if (live.size() > MAX_STREAMS) {
      live.pollFirstEntry();
    }
    if (!ahead.isEmpty() && ahead.remove(new Id(unit.streamId(), unit.sequence()))) {
      onlyFromBacklog--;
    }
  }

  /** Takes the frames of a part of the backlog that no file held before. */
  synchronized void filed(List<VideoUnit> units) {
    for (VideoUnit unit : units) {
      Runs runs = live.get(unit.streamId());
      if (runs != null && runs.contains(unit.sequence())) {
        continue;
      }
      onlyFromBacklog++;
      if (runs == null || unit.sequence() > runs.last()) {
        ahead.add(new Id(unit.streamId(), unit.sequence()));
      }
      if (ahead.size() > MAX_AHEAD) {
        ahead.removeFirst();
      }
    }
  }

  synchronized long onlyFromBacklog() {
    return onlyFromBacklog;
  }
}
