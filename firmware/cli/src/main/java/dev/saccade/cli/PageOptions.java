package dev.saccade.cli;

import dev.saccade.station.internal.site.StationKey;
import dev.saccade.station.internal.site.StationSettings;
import dev.saccade.station.view.Viewer;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the viewer listens, and who may see it. */
final class PageOptions {
  @Option(
      names = "--listen",
      paramLabel = "ADDRESS",
      description = "Where to listen (default: 127.0.0.1). Any other address requires a token.")
  @Nullable String address;

  @Option(
      names = "--port",
      paramLabel = "N",
      description =
          "The page's port, or 0 for any free one (default: " + Viewer.DEFAULT_PORT + ").")
  @Nullable Integer port;

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description = "Holds the token to require. Without it, one is made when it is needed.")
  @Nullable Path tokenFile;

  StationSettings addTo(StationSettings settings) {
    return settings
        .with(StationKey.LISTEN, address)
        .with(StationKey.PORT, port)
        .with(StationKey.TOKEN_FILE, tokenFile);
  }
}
