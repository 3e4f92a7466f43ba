package dev.saccade.picture.internal.text;

import dev.saccade.config.PictureSettings;
import dev.saccade.config.Settings;
import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.picture.internal.Step;
import java.util.Optional;

/** Draws {@code picture.text}. It is set once a second at most, and copied onto each frame. */
public final class Stamper implements Step {
  private final PictureSettings settings;
  private final String id;
  private final TimeText time;
  private final Label label;
  private long second = Long.MIN_VALUE;
  private String shown = "";

  private Stamper(VideoFormat format, Settings settings, TimeText time) {
    this.settings = settings.picture();
    this.time = time;
    id = settings.device().id();
    label = new Label(format);
  }

  public static Optional<Step> of(VideoFormat format, Settings settings, TimeText time) {
    return settings.picture().text().map(_ -> new Stamper(format, settings, time));
  }

  @Override
  public Frame apply(Frame frame) {
    long now = time.secondOf(frame.timestamp());
    if (now != second) {
      second = now;
      String text = settings.textFor(id, time.describe(now));
      if (!text.equals(shown)) {
        shown = text;
        label.set(text);
      }
    }
    label.paintOn(frame);
    return frame;
  }
}
