package dev.saccade.station.internal.rtsp;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.rtsp.RtspDecoder;
import java.util.List;

/** Netty's decoder, made to pass over the reports that a client sends between its requests. */
final class RequestDecoder extends RtspDecoder {
  static final int MAX_LINE_BYTES = 2048;
  static final int MAX_HEADER_BYTES = 8192;
  static final int MAX_BODY_BYTES = 4096;

  private boolean between = true;

  RequestDecoder() {
    super(MAX_LINE_BYTES, MAX_HEADER_BYTES, MAX_BODY_BYTES);
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out)
      throws Exception {
    int first = in.isReadable() ? in.getByte(in.readerIndex()) : 0;
    if (between && (first == '\r' || first == '\n')) {
      in.skipBytes(1);
    } else if (between && first == TcpPath.MARK) {
      skipPacket(in);
    } else {
      super.decode(context, in, out);
      between = !out.isEmpty() && out.getLast() instanceof LastHttpContent;
    }
  }

  private static void skipPacket(ByteBuf in) {
    if (in.readableBytes() >= TcpPath.HEADER_BYTES) {
      int bytes = TcpPath.HEADER_BYTES + in.getUnsignedShort(in.readerIndex() + 2);
      in.skipBytes(in.readableBytes() >= bytes ? bytes : 0);
    }
  }
}
