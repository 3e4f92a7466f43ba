package dev.saccade.station.internal.recording;

import static java.nio.file.StandardOpenOption.WRITE;

import dev.saccade.config.AtomicFile;
import dev.saccade.link.FrameInfo;
import dev.saccade.link.VideoUnit;
import dev.saccade.link.internal.wire.UnitFormat;
import dev.saccade.station.internal.mp4.Header;
import dev.saccade.station.internal.mp4.Index;
import dev.saccade.station.internal.mp4.PlainMp4;
import dev.saccade.station.mp4.FileMuxer;
import dev.saccade.station.mp4.FragmentAppender;
import dev.saccade.station.mp4.Sample;
import dev.saccade.station.mp4.SampleReader;
import dev.saccade.station.mp4.Track;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One MP4 and its gyro log: frames of one stream and one format, from a key frame on. */
final class Clip implements Closeable {
  /** About what a frame costs in the file beyond its own bytes. */
  private static final int FRAME_OVERHEAD_BYTES = 24;

  /** Room in the index for the frames up to the next key frame. */
  private static final int SPARE_FRAMES = 100_000;

  /** An MP4 counts a frame's duration in 31 bits, which hold 6.6 hours. */
  private static final long LONGEST_PAUSE_NANOS = Duration.ofHours(6).toNanos();

  private final Path path;
  private final Track track;
  private final int streamId;
  private final long originNanos;
  private final long wallMillis;
  private final GyroLog gyro;
  private final Retention retention;
  private Runs held = new Runs();
  private FileMuxer muxer;

  /** Null once the file is finished, or a write to it has failed. */
  private @Nullable Index index;

  private @Nullable FileChannel file;
  private boolean onDisk;
  private long bytes;
  private long latestNanos;

  private Clip(Path path, Track track, int streamId, FrameInfo first, Retention retention) {
    this.path = path;
    this.track = track;
    this.streamId = streamId;
    this.retention = retention;
    originNanos = first.captureNanos();
    latestNanos = originNanos;
    wallMillis = first.wallMillis();
    gyro = new GyroLog(path, originNanos, wallMillis);
    muxer = new FileMuxer(originTicks());
  }

  /** Starts with a key frame. The file appears, whole, with the first fragment. */
  static Clip start(Path path, Track track, VideoUnit key, Retention retention) throws IOException {
    Clip clip = new Clip(path, track, key.streamId(), key.info(), retention);
    clip.index = clip.emptyIndex();
    clip.write(key);
    return clip;
  }

  /** A file of an earlier run, which can absorb others but takes no live frames. */
  static Clip onDisk(
      Path path, Track track, UnitFormat.Header first, Runs held, Retention retention)
      throws IOException {
    Clip clip = new Clip(path, track, first.streamId(), first.info(), retention);
    clip.held = held;
    clip.onDisk = true;
    clip.bytes = Files.size(path);
    clip.gyro.takeOverFile();
    return clip;
  }

  private Index emptyIndex() {
    return new Index(new Header(track.header(wallMillis)));
  }

  Path path() {
    return path;
  }

  GyroLog gyro() {
    return gyro;
  }

  Runs held() {
    return held;
  }

  long bytes() {
    return bytes;
  }

  /** The time from its first frame to another. */
  long nanosTo(VideoUnit unit) {
    return unit.info().captureNanos() - originNanos;
  }

  boolean isOfStream(VideoUnit unit) {
    return unit.streamId() == streamId;
  }

  /** True if the frames from this key frame on can stand in this file. */
  boolean suits(VideoUnit key, Track format) {
    return isOfStream(key) && track.equals(format) && nanosTo(key) >= 0;
  }

  /** True while it takes live frames. */
  boolean isOpen() {
    return index != null;
  }

  /** True if the index has room for what starts with this key frame, and for the pause before. */
  boolean hasRoomFor(VideoUnit key) {
    return index != null
        && index.frames() < Index.MAX_FRAMES - SPARE_FRAMES
        && key.info().captureNanos() - latestNanos < LONGEST_PAUSE_NANOS;
  }

  /** False once someone has moved or deleted its file. */
  boolean isInPlace() {
    return !onDisk || Files.exists(path);
  }

  /** Adds a frame, unless the backlog has brought it already. */
  void add(VideoUnit unit) throws IOException {
    if (unit.sequence() > held.last()) {
      write(unit);
    }
  }

  private void write(VideoUnit unit) throws IOException {
    FrameInfo info = unit.info();
    Sample sample = Sample.of(info.captureNanos(), info.isKey(), unit.data());
    append(muxer.add(sample));
    gyro.add(info.gyro());
    held.add(unit.sequence());
    latestNanos = info.captureNanos();
    bytes += sample.size() + FRAME_OVERHEAD_BYTES;
  }

  private void append(byte[] fragment) throws IOException {
    Index known = index;
    if (fragment.length == 0 || known == null) {
      return;
    }
    index = null; // The frames after a fragment that is lost could not be decoded.
    retention.despiteFullDisk(() -> store(fragment, known.end()));
    known.add(ByteBuffer.wrap(fragment), fragment.length);
    index = known;
    retention.despiteFullDisk(gyro::flush);
  }

  private void store(byte[] fragment, long at) throws IOException {
    if (onDisk) {
      FragmentAppender.append(file().truncate(at), fragment);
      return;
    }
    try (AtomicFile start = Drafts.open(path)) {
      start.stream().write(track.header(wallMillis));
      start.stream().write(fragment);
      start.commit();
    }
    onDisk = true;
    file = FileChannel.open(path, WRITE);
    gyro.deleteStale();
  }

  private FileChannel file() throws IOException {
    if (file == null) {
      file = FileChannel.open(path, WRITE);
    }
    return file;
  }

  /** Hands all its frames to the system: they then survive a kill. */
  void flush() throws IOException {
    append(muxer.flush());
  }

  /** Puts all its frames on the disk: they then survive a power cut. */
  void sync() throws IOException {
    flush();
    if (file != null) {
      file.force(true);
      gyro.sync();
    }
  }

  /**
   * Replaces the file, whole or not at all, by its union with later clips that suit it. Each run of
   * each clip starts with a key frame, so each run of the union does.
   */
  void absorb(List<Clip> others) throws IOException {
    flush();
    gyro.absorb(others.stream().map(Clip::gyro).toList());
    FileMuxer joined = new FileMuxer(originTicks());
    Runs union = new Runs();
    Index joinedIndex = emptyIndex();
    try (Merger<Sample> samples = new Merger<>();
        AtomicFile out = Drafts.open(path)) {
      offerTo(samples);
      for (Clip other : others) {
        other.offerTo(samples);
      }
      out.stream().write(track.header(wallMillis));
      for (var next = samples.next(); next != null; next = samples.next()) {
        copy(joined.add(next.value()), out.stream(), joinedIndex);
        union.add(next.key());
      }
      copy(joined.flush(), out.stream(), joinedIndex);
      letGo(); // From here on, frames go to whichever file bears the name.
      out.commit();
    }
    muxer = joined;
    held = union;
    bytes = joinedIndex.end();
    boolean wasOpen = isOpen();
    index = joinedIndex;
    if (!wasOpen) {
      close();
    }
  }

  private static void copy(byte[] fragment, OutputStream out, Index into) throws IOException {
    if (fragment.length > 0) {
      out.write(fragment);
      into.add(ByteBuffer.wrap(fragment), fragment.length);
    }
  }

  private void offerTo(Merger<Sample> samples) throws IOException {
    SampleReader reader = new SampleReader(path, originTicks());
    samples.add(
        reader,
        new Merger.Source<>() {
          private @Nullable Long previous;

          @Override
          public Merger.@Nullable Keyed<Sample> next() throws IOException {
            if (previous != null && previous == held.last()) {
              return null;
            }
            previous = previous == null ? held.first() : held.after(previous);
            return new Merger.Keyed<>(previous, reader.next());
          }
        });
  }

  private long originTicks() {
    return Sample.ticksOf(originNanos);
  }

  /** Finishes the file, and syncs it. */
  @Override
  public void close() throws IOException {
    try {
      flush();
      Index whole = index;
      if (whole != null) {
        gyro.sync();
        retention.despiteFullDisk(() -> PlainMp4.finish(file(), whole));
      }
    } finally {
      index = null;
      letGo();
    }
  }

  private void letGo() throws IOException {
    if (file != null) {
      file.close();
      file = null;
    }
  }
}
