package dev.saccade.station.internal.recording;

import dev.saccade.config.Messages;
import dev.saccade.link.VideoUnit;
import dev.saccade.station.receive.RecordingRules;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.tinylog.Logger;

/**
 * One file of the recording, and the pieces of backlog that wait to be joined to it. A piece is a
 * playable MP4 too, so whatever happens before the join, no frame is lost.
 */
final class Segment {
  /** Joining rewrites the file, and live video waits meanwhile. */
  private static final long MAX_JOIN_BYTES = 1L << 30;

  private static final int MAX_PIECES = 64;
  private static final long LEAST_QUIET_NANOS = Duration.ofSeconds(2).toNanos();

  /** A large file waits longer for further pieces, so as to be rewritten less often. */
  private static final int QUIET_NANOS_PER_BYTE = 100;

  /** A key frame that is due at the cap may come this much early. */
  private static final long JITTER_NANOS = Duration.ofMillis(15).toNanos();

  private final Clip clip;
  private final List<Clip> pieces = new ArrayList<>();
  private long lastPieceAt;

  Segment(Clip clip) {
    this.clip = clip;
  }

  Clip clip() {
    return clip;
  }

  Stream<Clip> clips() {
    return Stream.concat(Stream.of(clip), pieces.stream());
  }

  long lastSequence() {
    return clips().mapToLong(part -> part.held().last()).max().orElseThrow();
  }

  boolean isFullAt(VideoUnit unit, RecordingRules.Cap cap) {
    return clip.nanosTo(unit) >= cap.time().toNanos() - JITTER_NANOS
        || clips().mapToLong(Clip::bytes).sum() >= cap.bytes();
  }

  boolean takesPieces() {
    return clip.bytes() < MAX_JOIN_BYTES && clip.isInPlace();
  }

  boolean hasPieces() {
    return !pieces.isEmpty();
  }

  void addPiece(Clip piece, long nowNanos) {
    pieces.add(piece);
    lastPieceAt = nowNanos;
  }

  boolean isDueToJoin(long nowNanos) {
    long quiet = Math.max(LEAST_QUIET_NANOS, clip.bytes() * QUIET_NANOS_PER_BYTE);
    return pieces.size() >= MAX_PIECES || (hasPieces() && nowNanos - lastPieceAt >= quiet);
  }

  /** A failure is not fatal: the pieces then stay as files of their own. */
  void join() {
    if (!hasPieces()) {
      return;
    }
    try {
      clip.absorb(pieces);
      for (Clip piece : pieces) {
        FileNames.deleteWithGyro(piece.path());
      }
      Logger.info("Joined the backlog into {}", clip.path());
    } catch (IOException e) {
      Logger.warn("The backlog stays in files beside {}: {}", clip.path(), Messages.reason(e));
    }
    pieces.clear();
  }
}
