package dev.saccade.station.view;

import dev.saccade.config.InputException;
import dev.saccade.config.MqttSettings;
import dev.saccade.config.Settings;
import dev.saccade.station.internal.site.Station;
import dev.saccade.station.internal.site.StationOptions;
import java.net.InetAddress;
import java.util.Optional;

/** Serves a page that shows the cameras on a broker. A broker that is down is waited for. */
public final class Viewer implements AutoCloseable {
  /** The port that the viewer takes unless it is given another. */
  public static final int DEFAULT_PORT = 8480;

  private final Station station;

  private Viewer(Station station) {
    this.station = station;
  }

  /** Serves the cameras of a broker on loopback. Port 0 takes any free port. */
  public static Viewer start(String brokerUrl, int port) {
    MqttSettings mqtt = Settings.of("mqtt.url=" + brokerUrl).mqtt();
    return start(new ViewerOptions(mqtt, InetAddress.getLoopbackAddress(), port, Optional.empty()));
  }

  /** Throws {@link InputException} if the address cannot be had. */
  public static Viewer start(ViewerOptions options) {
    return new Viewer(Station.start(StationOptions.of(options)));
  }

  /** The address to open in a browser. It holds the token if the viewer made one up. */
  public String url() {
    return station.url();
  }

  @Override
  public void close() {
    station.close();
  }
}
