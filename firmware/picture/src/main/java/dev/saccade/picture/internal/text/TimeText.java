package dev.saccade.picture.internal.text;

/** What {@code {time}} stands for. */
public interface TimeText {
  /** The second in which a frame was taken. The text changes only when this does. */
  long secondOf(long timestamp);

  String describe(long second);
}
