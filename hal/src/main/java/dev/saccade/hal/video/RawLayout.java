package dev.saccade.hal.video;

import dev.saccade.config.InputException;
import dev.saccade.hal.VideoFormat;

/**
 * What a file of raw I420 frames does not say of itself.
 *
 * @param stride the bytes in a luma row, padding included; a chroma row has half as many
 */
public record RawLayout(VideoFormat format, int stride) {
  public RawLayout {
    if (stride < format.width() || stride % 2 != 0) {
      throw new InputException(
          "the stride is " + stride + ": it must be even and at least " + format.width());
    }
  }
}
