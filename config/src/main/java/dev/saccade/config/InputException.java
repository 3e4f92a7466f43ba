package dev.saccade.config;

import java.io.IOException;
import java.nio.file.Path;

/** Bad usage, settings or input. The message is one line that names the cause and the fix. */
public final class InputException extends RuntimeException {
  public InputException(String message) {
    super(Messages.oneLine(message));
  }

  public InputException(String message, Throwable cause) {
    super(Messages.oneLine(message), cause);
  }

  /** For a file that the user named as an input. */
  public static InputException cannotRead(Path file, IOException cause) {
    return new InputException(
        "cannot read " + file + ": " + Messages.reason(cause) + "; check the path and its access",
        cause);
  }

  /** For a file or folder that the user named as an output. */
  public static InputException cannotWrite(Path file, IOException cause) {
    return new InputException(
        "cannot write " + file + ": " + Messages.reason(cause) + "; choose a writable place",
        cause);
  }
}
