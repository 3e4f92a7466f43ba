package dev.saccade.motion;

import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.Sensors;
import dev.saccade.hal.VideoFormat;
import java.io.IOException;
import java.util.Optional;

/** Runs two simulations side by side, and cuts from the first to the second at a frame. */
final class Splice implements Sensors, Camera, Gyro {
  private final Camera[] cameras;
  private final Gyro[] gyros;
  private final long cut;
  private final Frame unused;
  private long index;

  Splice(Sensors first, int frames, Sensors second) throws IOException {
    cameras = new Camera[] {first.openCamera(), second.openCamera()};
    gyros = new Gyro[] {first.openGyro().orElseThrow(), second.openGyro().orElseThrow()};
    cut = cameras[0].format().nanosAt(frames);
    unused = new Frame(cameras[0].format());
  }

  @Override
  public Camera openCamera() {
    return this;
  }

  @Override
  public Optional<Gyro> openGyro() {
    return Optional.of(this);
  }

  @Override
  public VideoFormat format() {
    return cameras[0].format();
  }

  @Override
  public boolean read(Frame frame) throws IOException {
    int shown = format().nanosAt(index++) < cut ? 0 : 1;
    return cameras[1 - shown].read(unused) && cameras[shown].read(frame);
  }

  @Override
  public int drain(Sink sink) throws IOException {
    return gyros[0].drain(only(true, sink)) + gyros[1].drain(only(false, sink));
  }

  private Sink only(boolean beforeCut, Sink sink) {
    return (time, x, y, z, flags) -> {
      if ((time < cut) == beforeCut) {
        sink.sample(time, x, y, z, flags);
      }
    };
  }

  @Override
  public void close() throws IOException {
    cameras[0].close();
    cameras[1].close();
  }
}
