package dev.saccade.runtime.internal.path;

import dev.saccade.config.PictureSettings;
import dev.saccade.config.Settings;
import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.Encoder;
import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.internal.Turn;
import dev.saccade.picture.internal.Step;
import dev.saccade.picture.internal.denoise.Denoiser;
import dev.saccade.picture.internal.mask.Masker;
import dev.saccade.picture.internal.turn.Turner;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The one way from a camera's frame to coded bytes. It belongs to one thread.
 *
 * <pre>
 * camera - trunk -+- detection
 *                 +- a branch: its steps - encoder - outlets
 * </pre>
 *
 * Everything that leaves the device lies behind the trunk, and so behind the masks.
 */
public final class PicturePath implements AutoCloseable {
  private final Steering steering;
  private final Steps trunk;
  private final List<Branch> branches = new ArrayList<>();

  public PicturePath(Feed feed, Settings settings, Steering.Use use, Notices notices) {
    PictureSettings picture = settings.picture();
    steering = new Steering(feed, settings, use, notices);
    trunk =
        new Steps(
            List.of(
                Turner.of(feed.format(), Turn.of(picture).after(feed.turned())),
                steering.stabiliser(),
                Masker.of(format(), picture.masks()),
                Denoiser.of(format(), settings)));
  }

  /** The format at the trunk's end. */
  public VideoFormat format() {
    return steering.format();
  }

  public Steering steering() {
    return steering;
  }

  /**
   * Adds a coded stream, and returns its encoder, which closes with the path. Branches run in the
   * order of adding, so only the last may write on the trunk's frame.
   *
   * @param opener opens the encoder on the sink that it is given
   */
  public Encoder branch(
      List<Optional<Step>> steps,
      Function<Consumer<EncodedFrame>, Encoder> opener,
      List<Outlet> outlets) {
    Branch branch = new Branch(steps, opener, outlets);
    branches.add(branch);
    return branch.encoder;
  }

  /** Codes a frame, which may be written on. */
  public void code(Frame frame) {
    Frame shown = trunk.apply(frame);
    steering.see(trunk.viewOf(shown), shown);
    for (int i = 0; i < branches.size(); i++) {
      branches.get(i).code(shown);
    }
  }

  /** Takes a frame through the steps alone, for a snapshot while the video is held back. */
  public void pass(Frame frame) {
    Frame shown = trunk.apply(frame);
    branches.forEach(branch -> branch.pass(shown));
  }

  /** Codes the frames that wait for B-frames. */
  @Override
  public void close() {
    try (steering) {
      branches.forEach(branch -> branch.encoder.close());
    }
  }
}
