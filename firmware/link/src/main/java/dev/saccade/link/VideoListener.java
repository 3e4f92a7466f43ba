package dev.saccade.link;

/** Takes a device's video. */
@FunctionalInterface
public interface VideoListener {
  /** The next unit in decoding order: whole, checked, and decodable after those before it. */
  void onUnit(VideoUnit unit);

  /** Called just before the key frame that ends a loss. */
  default void onLoss(Loss loss) {}
}
