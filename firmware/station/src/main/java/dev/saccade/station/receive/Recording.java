package dev.saccade.station.receive;

import dev.saccade.link.VideoUnit;
import dev.saccade.station.mp4.Track;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/** Records to MP4: decides where each file ends and the next begins. */
final class Recording implements Output {
  private static final long FLUSH_AFTER_NANOS = Duration.ofSeconds(1).toNanos();
  private static final long RETENTION_EVERY_NANOS = Duration.ofSeconds(10).toNanos();

  /** Each gap in a file is remembered, for the backlog to fill. */
  private static final int MAX_GAPS = 50_000;

  private final Path output;
  private final RecordingRules rules;
  private final Archive archive;
  private final Retention retention;
  private final @Nullable MotionGate gate;
  private @Nullable Segment current;
  private boolean outputNameIsFree;
  private boolean full;
  private boolean warnedOfBadHeader;
  private long now;
  private long lastWriteAt;
  private long retentionDueAt = Long.MIN_VALUE;

  Recording(Path output, RecordingRules rules) {
    this.output = output;
    this.rules = rules;
    FileNames names = new FileNames(output);
    archive = new Archive(names, rules);
    retention = new Retention(names, rules.keep());
    gate = rules.onMotion().map(MotionGate::new).orElse(null);
    outputNameIsFree = rules.oneFile();
  }

  @Override
  public void write(VideoUnit live) throws IOException {
    List<VideoUnit> units = gate == null ? List.of(live) : gate.pass(live);
    if (units.isEmpty()) {
      endFile();
    }
    for (VideoUnit unit : units) {
      if (unit.info().isKey()) {
        chooseFile(unit);
      }
      if (current != null) {
        current.clip().add(unit);
        full = current.isFullAt(unit, rules.segment());
        lastWriteAt = now;
      }
    }
  }

  private void chooseFile(VideoUnit key) throws IOException {
    Track track = Track.of(key.data());
    if (track != null && current != null && goesOn(current, key, track)) {
      return;
    }
    endFile();
    if (track != null) {
      Path path = outputNameIsFree ? output : archive.nameFor(key);
      outputNameIsFree = false;
      current = archive.add(new Clip(path, track, key));
      Logger.info("Recording {} to {}", track, path);
    } else if (!warnedOfBadHeader) {
      warnedOfBadHeader = true;
      Logger.warn("Leaving out video whose H.264 header is malformed, or not 8-bit 4:2:0");
    }
  }

  private boolean goesOn(Segment segment, VideoUnit key, Track track) {
    Clip clip = segment.clip();
    if (!clip.suits(key, track)) {
      Logger.info("The camera has restarted or changed its format, so a new file begins");
      return false;
    }
    return !segment.isFullAt(key, rules.segment()) && clip.held().count() <= MAX_GAPS;
  }

  private void endFile() throws IOException {
    if (current != null) {
      Clip clip = current.clip();
      current = null;
      full = false;
      retentionDueAt = now;
      clip.close();
    }
  }

  /**
   * Files a part of the backlog. On return its frames are on the disk, however they came.
   *
   * @return the frames that were new
   */
  List<VideoUnit> store(List<VideoUnit> units) throws IOException {
    MotionGate motion = gate;
    if (motion != null) {
      units.forEach(motion::remember);
    }
    if (current != null) {
      current.clip().sync();
    }
    return archive.file(units, group -> motion == null || motion.isNearMotion(group), now);
  }

  @Override
  public void doWork(long nowNanos) throws IOException {
    now = nowNanos;
    if (current != null && now - lastWriteAt >= FLUSH_AFTER_NANOS) {
      current.clip().flush();
    }
    archive.joinWhatIsDue(now);
    // Not before there is video: a failed start deletes nothing.
    if (now >= retentionDueAt && !archive.isEmpty()) {
      retentionDueAt = now + RETENTION_EVERY_NANOS;
      Set<Path> needed = archive.awaitingJoin();
      Path open = current == null ? null : current.clip().path();
      retention.enforce(path -> needed.contains(path) || path.equals(open));
    }
  }

  @Override
  public boolean wantsKeyFrame() {
    return full || (gate != null && gate.wantsKeyFrame());
  }

  @Override
  public void close() throws IOException {
    Path last = current == null ? null : current.clip().path();
    endFile();
    archive.joinAll();
    if (!archive.isEmpty()) {
      retention.enforce(path -> path.equals(last));
    }
  }
}
