package dev.saccade.runtime.internal.path;

import dev.saccade.hal.Camera;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.internal.Turn;
import java.util.OptionalDouble;

/**
 * What a camera delivers. A path is made for one feed, and takes no frame of another.
 *
 * @param turned what the sensor has already done to its frames
 * @param focalLengthPx the camera's own idea of it
 */
public record Feed(VideoFormat format, Turn turned, OptionalDouble focalLengthPx) {
  public static Feed of(Camera camera) {
    Turn turned = camera instanceof Turn.BySensor sensor ? sensor.turned() : Turn.NONE;
    return new Feed(camera.format(), turned, camera.focalLengthPx());
  }
}
