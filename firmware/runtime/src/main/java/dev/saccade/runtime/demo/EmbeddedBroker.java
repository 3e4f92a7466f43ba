package dev.saccade.runtime.demo;

import io.moquette.BrokerConstants;
import io.moquette.broker.Server;
import io.moquette.broker.config.IConfig;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Properties;

/** An MQTT broker on loopback that keeps nothing on disk. */
final class EmbeddedBroker implements AutoCloseable {
  /** Large enough for a whole key frame, or a snapshot, in one message. */
  static final int MAX_MESSAGE_BYTES = 16 << 20;

  private static final String LOOPBACK = "127.0.0.1";

  private final Server server;
  private final int port;

  private EmbeddedBroker(Server server, int port) {
    this.server = server;
    this.port = port;
  }

  /** Port 0 is any free one; a busy one is a {@link java.net.BindException}. */
  static EmbeddedBroker start(int wantedPort) throws IOException {
    int port = freePort(wantedPort);
    Properties properties = new Properties();
    properties.setProperty(IConfig.HOST_PROPERTY_NAME, LOOPBACK);
    properties.setProperty(IConfig.PORT_PROPERTY_NAME, Integer.toString(port));
    properties.setProperty(IConfig.PERSISTENCE_ENABLED_PROPERTY_NAME, "false");
    // Left on, Moquette reports its use to its makers.
    properties.setProperty(IConfig.ENABLE_TELEMETRY_NAME, "false");
    properties.setProperty(
        IConfig.NETTY_MAX_BYTES_PROPERTY_NAME, Integer.toString(MAX_MESSAGE_BYTES));
    // mosquitto_sub leaves its id to the broker.
    properties.setProperty(BrokerConstants.ALLOW_ZERO_BYTE_CLIENT_ID_PROPERTY_NAME, "true");
    // Netty's use of Unsafe would make the JVM print four lines of warning.
    System.setProperty("io.netty.noUnsafe", "true");
    Server server = new Server();
    server.startServer(properties);
    return new EmbeddedBroker(server, port);
  }

  /**
   * Tried here first, because Moquette answers a busy port with a stack trace and stray threads.
   */
  private static int freePort(int wanted) throws IOException {
    try (ServerSocket probe = new ServerSocket(wanted, 1, InetAddress.ofLiteral(LOOPBACK))) {
      return probe.getLocalPort();
    }
  }

  String url() {
    return "tcp://" + LOOPBACK + ":" + port;
  }

  @Override
  public void close() {
    server.stopServer();
  }
}
