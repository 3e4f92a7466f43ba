package dev.saccade.hal;

/** A status light. One thread sets it. A failure is logged, never thrown. */
@FunctionalInterface
public interface Led extends AutoCloseable {
  /** For a board with no light. */
  Led NONE = on -> {};

  void set(boolean on);

  @Override
  default void close() {}
}
