package dev.saccade.station.internal.web;

import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.Comparator;

/** Writes the address that a server listens on as a person can use it. */
public final class PageAddress {
  private PageAddress() {}

  public static String of(String scheme, InetAddress address, int port) {
    InetAddress shown = address.isAnyLocalAddress() ? addressOnLan() : address;
    String host = shown.getHostAddress();
    return scheme
        + "://"
        + (shown instanceof Inet6Address ? "[" + host + "]" : host)
        + ":"
        + port
        + "/";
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
}
