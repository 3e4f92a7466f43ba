package dev.saccade.station.internal.rtsp;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import java.util.List;

/** Packets between the messages of the RTSP connection (RFC 2326, 10.12). */
record TcpPath(Channel connection, int videoChannel, int reportChannel) implements RtpPath {
  static final int MARK = '$';
  static final int HEADER_BYTES = 4;

  @Override
  public String transport() {
    return "RTP/AVP/TCP;unicast;interleaved=" + videoChannel + "-" + reportChannel;
  }

  @Override
  public boolean isBehind() {
    return !connection.isWritable();
  }

  // Some clients send nothing while no video comes. The reports find a dead peer.
  @Override
  public boolean isAlive() {
    return true;
  }

  @Override
  public void sendVideo(List<byte[]> packets) {
    send(videoChannel, packets);
  }

  @Override
  public void sendReport(byte[] packet) {
    if (!isBehind()) {
      send(reportChannel, List.of(packet));
    }
  }

  private void send(int channel, List<byte[]> packets) {
    ByteBuf out =
        connection
            .alloc()
            .ioBuffer(packets.stream().mapToInt(packet -> HEADER_BYTES + packet.length).sum());
    packets.forEach(packet ->
        out.writeByte(MARK).writeByte(channel).writeShort(packet.length).writeBytes(packet));
    var _ = connection.writeAndFlush(out, connection.voidPromise());
  }

  @Override
  public void close() {
    // The connection outlives its session.
  }
}
