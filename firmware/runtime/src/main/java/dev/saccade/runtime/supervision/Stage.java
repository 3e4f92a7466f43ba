package dev.saccade.runtime.supervision;

import java.io.IOException;

/**
 * One life of a part of the device, as steps that a thread or a test drives. A stage that has
 * failed is closed and never used again: its successor is a new instance.
 */
public interface Stage extends AutoCloseable {
  /** What a step came to. */
  enum Step {
    /** It did its job: a frame read, a frame coded. */
    WORKED,
    /** It is alive, but had nothing to do. */
    IDLE,
    /** Its input has ended for good. */
    ENDED
  }

  /** Opens a stage, on the thread that will drive it. */
  @FunctionalInterface
  interface Opener {
    Stage open() throws IOException, InterruptedException;
  }

  /** Takes one step. It may block, but a step that outlasts the stage's timeout is a hang. */
  Step doWork() throws IOException, InterruptedException;

  /** Called from another thread, to end a step that an interrupt does not. */
  default void abort() throws IOException {}

  @Override
  default void close() throws IOException {}
}
