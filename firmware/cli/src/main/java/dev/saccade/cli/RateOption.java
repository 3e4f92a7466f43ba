package dev.saccade.cli;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.hal.video.FrameRate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that overrules an input's frame rate. */
final class RateOption {
  @Option(
      names = "--fps",
      paramLabel = "RATE",
      description =
          "The input's frame rate, as in 25 or 30000/1001 (default: its own; raw I420: 30).")
  @Nullable String fps;

  /** Null when the input's own rate stands. */
  @Nullable FrameRate given() {
    if (fps == null) {
      return null;
    }
    try {
      if (fps.contains("/")) {
        String[] terms = fps.split("/", 2);
        FrameRate rate = new FrameRate(Integer.parseInt(terms[0]), Integer.parseInt(terms[1]));
        if (inRange(rate.perSecond())) {
          return rate;
        }
      } else if (inRange(Double.parseDouble(fps))) {
        return FrameRate.near(Double.parseDouble(fps));
      }
    } catch (IllegalArgumentException _) {
      // Reported below, like a rate that is out of range.
    }
    throw new InputException(
        "--fps must be from 0.001 to 1000, as in 25 or 30000/1001, not " + Messages.quote(fps));
  }

  private static boolean inRange(double perSecond) {
    return perSecond >= FrameRate.MIN_PER_SECOND && perSecond <= FrameRate.MAX_PER_SECOND;
  }
}
