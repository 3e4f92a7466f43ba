package dev.saccade.rig;

import dev.saccade.config.InputException;
import dev.saccade.config.Settings;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.Sensors;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.replay.RecordingWriter;
import dev.saccade.hal.source.SensorFactory;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * The recording that a trial plays, rewritten with raw frames: the board then needs no decoder, and
 * spends no time on one, and any frame can be looked up.
 */
final class Clip {
  private static final int MARKER_BYTES = "FRAME\n".length();

  private final Path video;
  private final VideoFormat format;
  private final long[] times;

  private Clip(Path folder, VideoFormat format, long[] times) {
    this.video = folder.resolve("video.y4m");
    this.format = format;
    this.times = times;
  }

  static Clip record(Scenario scenario, Path folder) throws IOException {
    Settings settings = scenario.settings().with("camera.paced=false", "gyro.enabled=true");
    Sensors sensors = SensorFactory.open(settings);
    LongStream.Builder times = LongStream.builder();
    try (Camera camera = sensors.openCamera();
        Gyro gyro = sensors.openGyro().orElse(null);
        RecordingWriter writer = RecordingWriter.create(folder, camera.format())) {
      Frame frame = new Frame(camera.format());
      if (!camera.read(frame)) {
        throw new InputException(scenario.name() + ": its recording has no frames");
      }
      writer.writeCalibration(SensorFactory.withBestKnownGyro(settings).gyro(), frame);
      long start = frame.timestamp();
      double end = start + scenario.clipSeconds() * 1e9 - camera.format().frameNanos() / 2.0;
      do {
        writer.write(frame);
        times.add(frame.timestamp() - start);
        if (gyro != null) {
          gyro.drain(writer);
        }
      } while (camera.read(frame) && frame.timestamp() < end);
      return new Clip(folder, camera.format(), times.build().toArray());
    }
  }

  VideoFormat format() {
    return format;
  }

  int frames() {
    return times.length;
  }

  long nanosAt(int index) {
    return times[index];
  }

  /** The length of one pass of its loop. */
  long nanos() {
    return times[times.length - 1] + format.frameNanos();
  }

  /** The frame of the loop that is nearest to a time. */
  int indexAt(long nanos) {
    long inPass = Math.floorMod(nanos, nanos());
    int next = firstFrom(inPass);
    long after = next == times.length ? nanos() : times[next];
    return next > 0 && inPass - times[next - 1] < after - inPass ? next - 1 : next % times.length;
  }

  /** How many frames the loop has before a time. */
  long framesBefore(long nanos) {
    return nanos / nanos() * times.length + firstFrom(nanos % nanos());
  }

  private int firstFrom(long nanos) {
    int found = Arrays.binarySearch(times, nanos);
    return found >= 0 ? found : -found - 1;
  }

  void read(int index, byte[] i420) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(video.toFile(), "r")) {
      long fromEnd = (long) (times.length - index) * (i420.length + MARKER_BYTES) - MARKER_BYTES;
      file.seek(file.length() - fromEnd);
      file.readFully(i420);
    }
  }
}
