package dev.saccade.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.BiFunction;

/** An output that was rightly named, but whose disk did not take it: a failure, not bad input. */
public final class WriteFailure extends IOException {
  public WriteFailure(Path file, IOException cause) {
    super(
        "cannot write " + file + ": " + Reasons.of(cause) + "; check the disk and its room", cause);
  }

  /** For an output that the user named: the name is at fault, unless the disk is full. */
  public static RuntimeException orBadPlace(
      Path file, IOException cause, BiFunction<Path, IOException, RuntimeException> badPlace) {
    return isDiskFull(cause)
        ? new UncheckedIOException(new WriteFailure(file, cause))
        : badPlace.apply(file, cause);
  }

  /** Java has no type for ENOSPC or EDQUOT. */
  public static boolean isDiskFull(IOException failure) {
    String reason = Reasons.of(failure).toLowerCase(Locale.ROOT);
    return reason.contains("no space left") || reason.contains("quota exceeded");
  }
}
