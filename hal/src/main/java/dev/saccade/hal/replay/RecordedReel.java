package dev.saccade.hal.replay;

import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.playback.Footage;
import dev.saccade.hal.video.VideoReader;
import java.io.IOException;
import java.util.function.Consumer;

/** A recording's frames with their times, once or in a loop. */
final class RecordedReel implements Footage.Reel {
  private final Recording.Video video;
  private final FrameSchedule schedule;
  private final VideoFormat ownFormat;
  private final ContainerClock container;
  private final Consumer<String> warnings;
  private volatile VideoReader reader;
  private volatile boolean closed;
  private long pass;
  private long index;
  private long lastTime;

  RecordedReel(
      Recording.Video video,
      VideoReader reader,
      FrameSchedule schedule,
      Consumer<String> warnings) {
    this.video = video;
    this.reader = reader;
    this.schedule = schedule;
    this.ownFormat = reader.format();
    this.container = new ContainerClock(schedule.format());
    this.warnings = warnings;
  }

  @Override
  public VideoFormat format() {
    return schedule.format();
  }

  @Override
  public boolean read(Frame frame, long notBefore) throws IOException {
    if (index == 0
        && schedule.passNanos() != FrameSchedule.ENDLESS
        && notBefore > schedule.time(0)) {
      // Whole passes that are past need no decoding.
      pass = Math.max(pass, (notBefore - schedule.time(0)) / schedule.passNanos());
    }
    while (reader.read(frame.data()) || (startAgain() && reader.read(frame.data()))) {
      lastTime =
          schedule.followsContainer() ? container.time(index, reader.time()) : schedule.time(index);
      index++;
      long time = lastTime + pass * schedule.passNanos();
      if (time >= notBefore) {
        frame.stamp(time, schedule.readoutNanos());
        return true;
      }
    }
    return false;
  }

  private boolean startAgain() throws IOException {
    if (closed || index == 0) {
      return false;
    }
    if (schedule.listed() > 0 && schedule.listed() != index) {
      warnings.accept(
          (Recording.FRAME_TIMES + " has " + schedule.listed() + " times for " + index + " frames")
              + ", so the gyro may not match the video: give it one row for each frame");
    }
    if (!schedule.loops()) {
      return false;
    }
    schedule.endAt(lastTime);
    reader.close();
    reader = video.open(warnings);
    if (closed || !reader.format().equals(ownFormat)) {
      reader.close();
      throw new IOException("the recording's video changed while it was played");
    }
    pass++;
    index = 0;
    return true;
  }

  @Override
  public void close() throws IOException {
    closed = true;
    reader.close();
  }
}
