package dev.saccade.runtime.file;

/** Hears how a long job goes, on the job's own thread. */
public interface Progress {
  /** After each frame: the totals so far, and the length of video that they make. */
  void update(long frames, long bytes, long videoNanos);

  /** Something is wrong with the input, but the job goes on. */
  void warn(String warning);
}
