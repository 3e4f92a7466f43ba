package dev.saccade.runtime.internal.path;

import dev.saccade.encoder.Picture;
import dev.saccade.hal.Frame;
import dev.saccade.picture.internal.Step;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Steps in a row, less those that are off. */
final class Steps implements Step {
  private final Step[] steps;
  private @Nullable Picture view;

  Steps(List<Optional<Step>> steps) {
    this.steps = steps.stream().flatMap(Optional::stream).toArray(Step[]::new);
  }

  @Override
  public Frame apply(Frame frame) {
    Frame result = frame;
    for (Step step : steps) {
      result = step.apply(result);
    }
    return result;
  }

  /** A result as the encoder takes it. Most are the same frame each time, and share one view. */
  @SuppressWarnings("ReferenceEquality") // It is the very array that a view shares.
  Picture viewOf(Frame result) {
    if (view == null || view.y().data() != result.data()) {
      view = Picture.ofI420(result.data(), result.format().width(), result.format().height());
    }
    return view;
  }
}
