package dev.saccade.hal.sim;

import dev.saccade.config.SimSettings;
import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.playback.Footage;
import java.io.IOException;

/** Films a scene: projects it along the camera's path, then adds the sensor's response. */
final class SimulatedReel implements Footage.Reel {
  private final VideoFormat format;
  private final Scene scene;
  private final Projector projector;
  private final SensorResponse response;
  private final long readoutNanos;
  private long index;

  SimulatedReel(
      VideoFormat camera, SimSettings settings, double focalPx, CameraPath path, Scene scene) {
    this.format =
        new VideoFormat(
            camera.width(),
            camera.height(),
            camera.rateNumerator(),
            camera.rateDenominator(),
            scene.format().fullRange(),
            scene.format().matrix());
    this.scene = scene;
    this.projector = new Projector(format, settings, focalPx, path, scene);
    this.response = new SensorResponse(format, settings);
    this.readoutNanos = Math.round(settings.readoutMs() * 1e6);
  }

  @Override
  public VideoFormat format() {
    return format;
  }

  @Override
  public boolean read(Frame frame, long notBefore) throws IOException {
    index = Math.max(index, notBefore / (format.frameNanos() + 1));
    while (format.nanosAt(index) < notBefore) {
      index++;
    }
    long time = format.nanosAt(index);
    projector.project(scene.advanceTo(time / 1e9), time / 1e9, frame.data());
    response.apply(frame.data(), index++, time / 1e9);
    frame.stamp(time, readoutNanos);
    return true;
  }

  @Override
  public void close() throws IOException {
    scene.close();
  }
}
