package dev.saccade.hal.board.jpeg;

/** A frame that is damaged, or is a kind of JPEG that cameras do not send. */
public final class BadJpegException extends Exception {
  BadJpegException(String message) {
    // USB cameras send damaged frames routinely, so no stack trace is taken.
    super(message, null, false, false);
  }
}
