package dev.saccade.station.internal.rtsp;

import io.netty.channel.Channel;
import io.netty.handler.codec.rtsp.RtspResponseStatuses;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Picks from the ways that a client offers in SETUP (RFC 2326, 12.39). */
final class TransportHeader {
  private static final Pattern PAIR = Pattern.compile("(\\d{1,5})(?:-(\\d{1,5}))?");
  private static final int LAST_CHANNEL = 255;
  // The ports below are those of the machine's own services.
  private static final int FIRST_PORT = 1024;
  private static final int LAST_PORT = 65_535;

  private record Pair(int video, int reports) {}

  private TransportHeader() {}

  /** Opens the first offer that plays to the client itself. */
  static RtpPath open(String header, Channel connection) throws Refusal {
    String client = ((InetSocketAddress) connection.remoteAddress()).getAddress().getHostAddress();
    for (String offer : header.toLowerCase(Locale.ROOT).replaceAll("[\\s\"]", "").split(",", -1)) {
      Map<String, String> fields = fields(offer);
      String destination = fields.getOrDefault("destination", "");
      if (fields.containsKey("multicast")
          || !fields.getOrDefault("mode", "play").equals("play")
          || !(destination.isEmpty() || destination.equals(client))) {
        continue;
      }
      Pair channels = pair(fields.getOrDefault("interleaved", "0"), 0, LAST_CHANNEL);
      Pair ports = pair(fields.getOrDefault("client_port", ""), FIRST_PORT, LAST_PORT);
      if (fields.containsKey("rtp/avp/tcp") && channels != null) {
        return new TcpPath(connection, channels.video(), channels.reports());
      }
      if ((fields.containsKey("rtp/avp") || fields.containsKey("rtp/avp/udp")) && ports != null) {
        try {
          return UdpPath.open(connection, ports.video(), ports.reports());
        } catch (IOException _) {
          throw new Refusal(RtspResponseStatuses.SERVICE_UNAVAILABLE);
        }
      }
    }
    throw new Refusal(RtspResponseStatuses.UNSUPPORTED_TRANSPORT);
  }

  private static Map<String, String> fields(String offer) {
    Map<String, String> fields = new HashMap<>();
    for (String field : offer.split(";", -1)) {
      String[] parts = field.split("=", 2);
      fields.put(parts[0], parts.length > 1 ? parts[1] : "");
    }
    return fields;
  }

  private static @Nullable Pair pair(String text, int least, int most) {
    Matcher numbers = PAIR.matcher(text);
    if (!numbers.matches()) {
      return null;
    }
    int video = Integer.parseInt(numbers.group(1));
    int reports = numbers.group(2) == null ? video + 1 : Integer.parseInt(numbers.group(2));
    boolean sound =
        video != reports && Math.min(video, reports) >= least && Math.max(video, reports) <= most;
    return sound ? new Pair(video, reports) : null;
  }
}
