package dev.saccade.station.view;

import com.sun.net.httpserver.HttpServer;
import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.config.MqttSettings;
import dev.saccade.config.Settings;
import dev.saccade.link.Connection;
import dev.saccade.link.Topics;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.time.Duration;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Serves a page that shows the cameras on a broker. A broker that is down is waited for. */
public final class Viewer implements AutoCloseable {
  /** The port that the viewer takes unless it is given another. */
  public static final int DEFAULT_PORT = 8480;

  /** An open page holds two: its reports and its video. */
  static final int MAX_STREAMS = 64;

  private static final Duration WRITE_TIMEOUT = Duration.ofSeconds(15);

  /** The JDK's server reads its limits from system properties, once. */
  private static final Map<String, String> SERVER_PROPERTIES =
      Map.of(
          "jdk.httpserver.maxConnections", "512",
          "sun.net.httpserver.maxReqHeaderSize", "65536",
          "sun.net.httpserver.maxReqTime", "15",
          "sun.net.httpserver.nodelay", "true");

  private final HttpServer server;
  private final Connection connection;
  private final Streams streams;
  private final ExecutorService requests =
      Executors.newThreadPerTaskExecutor(Thread.ofVirtual().name("viewer-request-", 1).factory());
  private final String url;

  /** Serves the cameras of a broker on loopback. Port 0 takes any free port. */
  public static Viewer start(String brokerUrl, int port) {
    MqttSettings mqtt = Settings.of("mqtt.url=" + brokerUrl).mqtt();
    return start(new ViewerOptions(mqtt, InetAddress.getLoopbackAddress(), port, Optional.empty()));
  }

  /** Throws {@link InputException} if the address cannot be had. */
  public static Viewer start(ViewerOptions options) {
    return new Viewer(options, WRITE_TIMEOUT);
  }

  Viewer(ViewerOptions options, Duration writeTimeout) {
    Optional<String> token = options.readToken();
    connection = Connection.open(options.mqtt(), Connection.uniqueId("view"));
    try {
      server = listen(options);
    } catch (InputException e) {
      connection.close();
      throw e;
    }
    int port = server.getAddress().getPort();
    Gate gate = new Gate(options.address(), port, token);
    url = "http://" + hostOf(options.address()) + ":" + port + "/" + gate.invitation();

    Cameras cameras = new Cameras(System::nanoTime);
    for (String kind : Cameras.TOPICS) {
      connection.subscribe(
          Topics.everyDevice(kind),
          message -> cameras.accept(kind, message.topic(), message.payload()));
    }
    streams = new Streams(MAX_STREAMS, writeTimeout);
    server.createContext(
        "/",
        new Site(
            gate,
            streams,
            id -> new ReportStream(cameras, connection::state, options.mqtt().url(), id),
            new VideoFeeds(connection)));
    server.setExecutor(requests);
    server.start();
  }

  private static HttpServer listen(ViewerOptions options) {
    SERVER_PROPERTIES.forEach(System.getProperties()::putIfAbsent);
    try {
      return HttpServer.create(new InetSocketAddress(options.address(), options.port()), 0);
    } catch (IOException e) {
      throw new InputException(
          "the viewer cannot listen on %s port %d: %s; choose another with --port"
              .formatted(options.address().getHostAddress(), options.port(), Messages.reason(e)),
          e);
    }
  }

  private static String hostOf(InetAddress address) {
    InetAddress shown = address.isAnyLocalAddress() ? addressOnLan() : address;
    return shown instanceof Inet6Address
        ? "[" + shown.getHostAddress() + "]"
        : shown.getHostAddress();
  }

  // A link to 0.0.0.0 is of no use on a phone.
  private static InetAddress addressOnLan() {
    try {
      return NetworkInterface.networkInterfaces()
          .sorted(Comparator.comparingInt(NetworkInterface::getIndex))
          .flatMap(NetworkInterface::inetAddresses)
          .filter(address -> address instanceof Inet4Address && !address.isLoopbackAddress())
          .findFirst()
          .orElse(InetAddress.getLoopbackAddress());
    } catch (SocketException _) {
      return InetAddress.getLoopbackAddress();
    }
  }

  /** The address to open in a browser. It holds the token if the viewer made one up. */
  public String url() {
    return url;
  }

  @Override
  public void close() {
    server.stop(0);
    requests.shutdownNow();
    requests.close();
    streams.close();
    connection.close();
  }
}
