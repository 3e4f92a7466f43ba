package dev.saccade.station.view;

/** A running viewer. */
public interface Viewer extends AutoCloseable {
  /** The port that the viewer takes unless it is given another. */
  int DEFAULT_PORT = 8480;

  /** Serves the cameras of a broker on loopback. Port 0 takes any free port. */
  @SuppressWarnings("DoNotCallSuggester")
  static Viewer start(String brokerUrl, int port) {
    throw new UnsupportedOperationException("the viewer is not built yet");
  }

  /** The address to open in a browser. */
  String url();

  @Override
  void close();
}
