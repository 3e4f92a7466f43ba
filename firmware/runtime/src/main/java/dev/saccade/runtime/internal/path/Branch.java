package dev.saccade.runtime.internal.path;

import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.Encoder;
import dev.saccade.hal.Frame;
import dev.saccade.picture.internal.Step;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** One coded stream off the path: steps of its own, an encoder, and the outlets that it feeds. */
final class Branch {
  final Encoder encoder;

  private final Steps steps;
  private final Outlet[] outlets;

  Branch(
      List<Optional<Step>> steps,
      Function<Consumer<EncodedFrame>, Encoder> opener,
      List<Outlet> outlets) {
    this.steps = new Steps(steps);
    this.outlets = outlets.toArray(Outlet[]::new);
    encoder = opener.apply(this::deliver);
  }

  void code(Frame frame) {
    encoder.encode(steps.viewOf(steps.apply(frame)), frame.timestamp());
  }

  void pass(Frame frame) {
    steps.apply(frame);
  }

  private void deliver(EncodedFrame frame) {
    try {
      for (Outlet outlet : outlets) {
        outlet.write(frame);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
