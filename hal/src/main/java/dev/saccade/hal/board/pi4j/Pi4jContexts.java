package dev.saccade.hal.board.pi4j;

import com.pi4j.Pi4J;
import com.pi4j.context.Context;
import com.pi4j.provider.Provider;
import java.io.IOException;

/**
 * Starts Pi4J with only the providers given, and turns its unchecked failures into checked ones.
 */
final class Pi4jContexts {
  private Pi4jContexts() {}

  static Context start(Provider<?, ?, ?>... providers) {
    return Pi4J.newContextBuilder().add(providers).build();
  }

  /** Pi4J wraps a failure several times; the innermost message is the one that says something. */
  static IOException failure(Throwable thrown) {
    Throwable root = thrown;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return new IOException(root.getMessage() == null ? root.toString() : root.getMessage(), thrown);
  }
}
