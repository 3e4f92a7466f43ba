package dev.saccade.station.internal.recording;

import dev.saccade.link.VideoUnit;
import dev.saccade.station.mp4.Track;
import dev.saccade.station.receive.RecordingRules;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/** Records to MP4: decides where each file ends and the next begins. */
public final class Recording implements Output {
  private static final long FLUSH_AFTER_NANOS = Duration.ofSeconds(1).toNanos();
  private static final long UPKEEP_EVERY_NANOS = Duration.ofSeconds(1).toNanos();

  /** With no video, nothing is deleted before this: a start that fails is over sooner. */
  private static final long FAILED_START_NANOS = Duration.ofSeconds(10).toNanos();

  /** Each gap in a file is remembered, for the backlog to fill. */
  private static final int MAX_GAPS = 50_000;

  private final RecordingRules rules;
  private final Archive archive;
  private final Retention retention;
  private final boolean ownsRetention;
  private final @Nullable MotionGate gate;
  private @Nullable Path firstName;
  private @Nullable Segment current;
  private boolean full;
  private boolean endedInMidStream;
  private boolean warnedOfBadHeader;
  private boolean videoCame;
  private long now;
  private long lastWriteAt;
  private long upkeepDueAt = Long.MIN_VALUE;

  /** Records to the output and to files beside it, which it keeps under the rules' cap. */
  Recording(Path output, RecordingRules rules) {
    FileNames names = FileNames.beside(output);
    boolean capped = !rules.keep().equals(RecordingRules.Cap.NONE);
    this(names, rules, new Retention(names, rules.keep(), capped), true);
    firstName = rules.equals(RecordingRules.ONE_FILE) ? output : null;
  }

  /** Records under a cap that other cameras share, and that the caller enforces. */
  public Recording(FileNames names, RecordingRules rules, Retention shared) {
    this(names, rules, shared, false);
  }

  private Recording(FileNames names, RecordingRules rules, Retention retention, boolean owns) {
    this.rules = rules;
    this.retention = retention;
    ownsRetention = owns;
    archive = new Archive(names, rules, retention);
    gate = rules.onMotion().map(MotionGate::new).orElse(null);
  }

  @Override
  public void write(VideoUnit live) throws IOException {
    noteVideo();
    endedInMidStream &= !live.info().isKey();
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

  private void noteVideo() {
    upkeepDueAt = videoCame ? upkeepDueAt : now;
    videoCame = true;
  }

  private void chooseFile(VideoUnit key) throws IOException {
    Track track = Track.of(key.data());
    if (track != null && current != null && goesOn(current, key, track)) {
      return;
    }
    endFile();
    if (track != null) {
      Clip clip =
          firstName == null
              ? archive.start(track, key)
              : Clip.start(firstName, track, key, retention);
      firstName = null;
      current = archive.add(clip);
      // A site's cameras start a file every few seconds between them.
      if (ownsRetention) {
        Logger.info("Recording {} to {}", track, clip.path());
      }
    } else if (!warnedOfBadHeader) {
      warnedOfBadHeader = true;
      Logger.warn("Leaving out video whose H.264 header is malformed, or not 8-bit 4:2:0");
    }
  }

  private boolean goesOn(Segment segment, VideoUnit key, Track track) {
    Clip clip = segment.clip();
    if (!clip.suits(key, track)) {
      Logger.info("The camera has restarted or changed its format, so {} ends", clip.path());
      return false;
    }
    return !segment.isFullAt(key, rules.segment())
        && clip.held().count() <= MAX_GAPS
        && clip.hasRoomFor(key);
  }

  private void endFile() throws IOException {
    if (current != null) {
      Clip clip = current.clip();
      current = null;
      full = false;
      upkeepDueAt = now;
      clip.close();
      archive.releaseFinished();
    }
  }

  /**
   * Files a part of the backlog. On return its frames are on the disk, however they came.
   *
   * @return the frames that were new
   */
  List<VideoUnit> store(List<VideoUnit> units) throws IOException {
    noteVideo();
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
    if (now < upkeepDueAt) {
      return;
    }
    upkeepDueAt = now + UPKEEP_EVERY_NANOS;
    // An open file is spared, and that of a camera which is away would outlive the cap.
    if (now - lastWriteAt > rules.keep().time().toNanos()) {
      streamEnded();
    }
    archive.joinWhatIsDue(now);
    if (current != null && !current.clip().isOpen()) {
      throw new IOException("a write to " + current.clip().path() + " failed");
    }
    archive.releaseFinished();
    if (ownsRetention && (videoCame || now >= FAILED_START_NANOS)) {
      retention.enforce();
    }
  }

  @Override
  public void streamEnded() throws IOException {
    endedInMidStream |= current != null;
    endFile();
  }

  @Override
  public boolean wantsKeyFrame() {
    return full || endedInMidStream || (gate != null && gate.wantsKeyFrame());
  }

  @Override
  public void close() throws IOException {
    Path last = current == null ? null : current.clip().path();
    try {
      endFile();
    } finally {
      archive.joinAll();
      archive.releaseFinished();
    }
    if (ownsRetention && videoCame) {
      if (last != null) {
        retention.hold(last);
      }
      retention.enforce();
    }
  }
}
