package dev.saccade.hal;

/** A digital input, such as a button or a PIR sensor. One thread polls it. */
@FunctionalInterface
public interface Trigger extends AutoCloseable {
  /** For a board with no input. */
  Trigger NONE = () -> false;

  /** True once if the input became active since the last call, however briefly. Never waits. */
  boolean fired();

  @Override
  default void close() {}
}
