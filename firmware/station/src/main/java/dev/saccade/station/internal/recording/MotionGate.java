package dev.saccade.station.internal.recording;

import dev.saccade.link.FrameInfo;
import dev.saccade.link.VideoUnit;
import dev.saccade.station.receive.RecordingRules;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.SequencedSet;
import java.util.stream.LongStream;

/** Lets through motion and its margins. It opens and closes only at key frames. */
final class MotionGate {
  private static final long SECOND = 1_000_000_000L;
  private static final long MAX_HELD_BYTES = 64 << 20;
  private static final int FRAME_OVERHEAD_BYTES = 1024;
  private static final int MAX_MOMENTS = 100_000;

  private record Moment(int streamId, long second) {}

  private final long beforeNanos;
  private final long afterNanos;
  private final List<List<VideoUnit>> heldGroups = new ArrayList<>();
  private final SequencedSet<Moment> moments = new LinkedHashSet<>();
  private long heldBytes;
  private int streamId;
  private long lastMotionNanos;
  private boolean open;
  private boolean wantsKeyFrame;

  MotionGate(RecordingRules.Margins margins) {
    beforeNanos = margins.before().toNanos();
    afterNanos = margins.after().toNanos();
  }

  /** Takes a live frame; returns those to record now. None means that the gate is shut. */
  List<VideoUnit> pass(VideoUnit unit) {
    FrameInfo info = unit.info();
    if (unit.streamId() != streamId) {
      streamId = unit.streamId();
      open = false;
      takeHeld();
    }
    if (info.motion()) {
      lastMotionNanos = info.captureNanos();
      remember(unit);
    }
    boolean over = info.captureNanos() - lastMotionNanos > afterNanos;
    open &= !(over && info.isKey());
    if (open) {
      wantsKeyFrame = over;
      return List.of(unit);
    }
    hold(unit);
    open = info.motion() && !heldGroups.isEmpty();
    wantsKeyFrame = heldGroups.isEmpty();
    return open ? takeHeld() : List.of();
  }

  boolean wantsKeyFrame() {
    return wantsKeyFrame;
  }

  private void hold(VideoUnit unit) {
    if (unit.info().isKey()) {
      heldGroups.add(new ArrayList<>());
    }
    if (heldGroups.isEmpty()) {
      return;
    }
    heldGroups.getLast().add(unit);
    heldBytes += weight(unit);
    long from = unit.info().captureNanos() - beforeNanos;
    while (heldBytes > MAX_HELD_BYTES
        || (heldGroups.size() > 1 && heldGroups.get(1).getFirst().info().captureNanos() <= from)) {
      heldBytes -= heldGroups.removeFirst().stream().mapToLong(MotionGate::weight).sum();
    }
  }

  private static long weight(VideoUnit unit) {
    return (long) unit.data().length + FRAME_OVERHEAD_BYTES;
  }

  private List<VideoUnit> takeHeld() {
    List<VideoUnit> units = heldGroups.stream().flatMap(List::stream).toList();
    heldGroups.clear();
    heldBytes = 0;
    return units;
  }

  /** Notes when there was motion, in a frame that is live or from the backlog. */
  void remember(VideoUnit unit) {
    if (unit.info().motion()
        && moments.add(new Moment(unit.streamId(), secondOf(unit, 0)))
        && moments.size() > MAX_MOMENTS) {
      moments.removeFirst();
    }
  }

  /** True for backlog near known motion. A camera sends its motion first, so that is known. */
  boolean isNearMotion(List<VideoUnit> group) {
    return group.stream().anyMatch(this::isNearMotion);
  }

  private boolean isNearMotion(VideoUnit unit) {
    return LongStream.rangeClosed(secondOf(unit, -afterNanos), secondOf(unit, beforeNanos))
        .anyMatch(second -> moments.contains(new Moment(unit.streamId(), second)));
  }

  // In whole seconds first, so that no capture time can overflow into a vast range.
  private static long secondOf(VideoUnit unit, long offsetNanos) {
    long nanos = unit.info().captureNanos();
    return Math.floorDiv(nanos, SECOND)
        + Math.floorDiv(Math.floorMod(nanos, SECOND) + offsetNanos, SECOND);
  }
}
