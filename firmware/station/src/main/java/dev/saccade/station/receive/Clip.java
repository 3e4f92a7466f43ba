package dev.saccade.station.receive;

import static java.nio.file.StandardOpenOption.WRITE;

import dev.saccade.config.AtomicFile;
import dev.saccade.link.FrameInfo;
import dev.saccade.link.VideoUnit;
import dev.saccade.station.mp4.FileMuxer;
import dev.saccade.station.mp4.FragmentAppender;
import dev.saccade.station.mp4.Sample;
import dev.saccade.station.mp4.SampleReader;
import dev.saccade.station.mp4.Track;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One MP4 and its gyro log: frames of one stream and one format, from a key frame on. */
final class Clip implements Closeable {
  /** About what a frame costs in the file beyond its own bytes. */
  private static final int FRAME_OVERHEAD_BYTES = 24;

  private final Path path;
  private final Track track;
  private final int streamId;
  private final long originNanos;
  private final long wallMillis;
  private final GyroLog gyro;
  private Runs held = new Runs();
  private FileMuxer muxer;
  private @Nullable FileChannel file;
  private boolean onDisk;
  private long bytes;

  /** Starts with a key frame. The file appears, whole, with the first fragment. */
  Clip(Path path, Track track, VideoUnit key) throws IOException {
    this.path = path;
    this.track = track;
    streamId = key.streamId();
    originNanos = key.info().captureNanos();
    wallMillis = key.info().wallMillis();
    gyro = new GyroLog(path, originNanos, wallMillis);
    muxer = new FileMuxer(originTicks());
    write(key);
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
    bytes += sample.size() + FRAME_OVERHEAD_BYTES;
  }

  private void append(byte[] fragment) throws IOException {
    if (fragment.length == 0) {
      return;
    }
    if (onDisk) {
      FragmentAppender.append(file(), fragment);
    } else {
      try (AtomicFile start = Drafts.open(path)) {
        start.stream().write(track.header(wallMillis));
        start.stream().write(fragment);
        start.commit();
      }
      onDisk = true;
      file = FileChannel.open(path, WRITE);
      gyro.deleteStale();
    }
    gyro.flush();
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
    try (Merger<Sample> samples = new Merger<>();
        AtomicFile out = Drafts.open(path)) {
      offerTo(samples);
      for (Clip other : others) {
        other.offerTo(samples);
      }
      out.stream().write(track.header(wallMillis));
      for (var next = samples.next(); next != null; next = samples.next()) {
        out.stream().write(joined.add(next.value()));
        union.add(next.key());
      }
      out.stream().write(joined.flush());
      close(); // From here on, frames go to whichever file bears the name.
      out.commit();
    }
    muxer = joined;
    held = union;
    bytes = Files.size(path);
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

  /** Syncs, and lets go of the file until more is added. */
  @Override
  public void close() throws IOException {
    try {
      sync();
    } finally {
      if (file != null) {
        file.close();
        file = null;
      }
    }
  }
}
