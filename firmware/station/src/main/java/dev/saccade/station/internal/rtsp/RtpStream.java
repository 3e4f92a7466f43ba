package dev.saccade.station.internal.rtsp;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.saccade.station.internal.PlayClock;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One client's RTP and RTCP (RFC 3550). When the client falls behind, it alone skips to a later key
 * frame, and its sequence numbers stay unbroken.
 */
final class RtpStream {
  // They go on through an outage, which keeps a client from giving the session up.
  private static final long REPORT_NANOS = Duration.ofSeconds(1).toNanos();
  // Key frames cost everyone bits, so a slow client first waits for one to come by itself.
  private static final long SLOW_CLIENT_WAITS_NANOS = Duration.ofSeconds(5).toNanos();
  private static final int VERSION_2 = 0x80;
  private static final int MARKER = 0x80;
  private static final int HEADER_BYTES = 12;
  private static final int SENDER_REPORT = 200;
  private static final int SOURCE_DESCRIPTION = 202;
  private static final int SENDER_REPORT_BYTES = 28;
  private static final int DESCRIPTION_BYTES = 20;
  private static final byte CANONICAL_NAME = 1;
  private static final long SECONDS_FROM_1900_TO_1970 = 2_208_988_800L;

  private final RtpPath path;
  private final int source;
  private final int firstTimestamp;
  private short sequence;
  private int packets;
  private int octets;
  private int timestampOffset;
  private @Nullable RtpFrame latest;
  private boolean awaitsKeyFrame = true;
  private long skippedNanos;
  private long reportedNanos;

  RtpStream(RtpPath path, Random random) {
    this.path = path;
    this.source = random.nextInt();
    this.firstTimestamp = random.nextInt(Integer.MAX_VALUE);
    this.sequence = (short) random.nextInt(Short.MAX_VALUE);
  }

  RtpPath path() {
    return path;
  }

  String transport() {
    return path.transport() + ";ssrc=" + HexFormat.of().withUpperCase().toHexDigits(source);
  }

  /** For the RTP-Info header, before the first frame. */
  String start() {
    return "seq=" + sequence + ";rtptime=" + firstTimestamp;
  }

  boolean hasStarted() {
    return latest != null;
  }

  boolean wantsKeyFrame(long now) {
    return awaitsKeyFrame
        && (latest == null || (!path.isBehind() && now - skippedNanos > SLOW_CLIENT_WAITS_NANOS));
  }

  void send(RtpFrame frame, long now) {
    if (path.isBehind()) {
      awaitsKeyFrame = true;
      skippedNanos = now;
    } else if (frame.key() || !awaitsKeyFrame) {
      if (latest == null) {
        timestampOffset = firstTimestamp - (int) frame.ticks();
        reportedNanos = now - REPORT_NANOS;
      }
      awaitsKeyFrame = false;
      if (latest == null || frame.ticks() > latest.ticks()) {
        latest = frame;
      }
      path.sendVideo(packetsOf(frame));
    }
  }

  private List<byte[]> packetsOf(RtpFrame frame) {
    List<byte[]> all = new ArrayList<>();
    for (byte[] payload : frame.payloads()) {
      int marker = all.size() == frame.payloads().size() - 1 ? MARKER : 0;
      ByteBuffer packet = ByteBuffer.allocate(HEADER_BYTES + payload.length);
      packet.put((byte) VERSION_2).put((byte) (marker | Sdp.PAYLOAD_TYPE)).putShort(sequence++);
      packet.putInt((int) frame.ticks() + timestampOffset).putInt(source).put(payload);
      all.add(packet.array());
      packets++;
      octets += payload.length;
    }
    return all;
  }

  void doWork(long now) {
    if (latest != null && now - reportedNanos >= REPORT_NANOS) {
      reportedNanos = now;
      path.sendReport(report(latest, TimeUnit.NANOSECONDS.toMillis(now - latest.arrivalNanos())));
    }
  }

  // 6.4.1 and 6.5. It ties the timestamps to the camera's wall clock, not to the station's.
  private byte[] report(RtpFrame frame, long millisSince) {
    long wallMillis = frame.wallMillis() + millisSince;
    long ticks = frame.ticks() + millisSince * PlayClock.TICKS_PER_SECOND / 1000;
    ByteBuffer out = ByteBuffer.allocate(SENDER_REPORT_BYTES + DESCRIPTION_BYTES);
    putControlHeader(out, 0, SENDER_REPORT, SENDER_REPORT_BYTES);
    out.putInt((int) (Math.floorDiv(wallMillis, 1000) + SECONDS_FROM_1900_TO_1970));
    out.putInt((int) (((long) Math.floorMod(wallMillis, 1000) << Integer.SIZE) / 1000));
    out.putInt((int) ticks + timestampOffset).putInt(packets).putInt(octets);
    putControlHeader(out, 1, SOURCE_DESCRIPTION, DESCRIPTION_BYTES);
    byte[] name = HexFormat.of().toHexDigits(source).getBytes(US_ASCII);
    return out.put(CANONICAL_NAME).put((byte) name.length).put(name).array();
  }

  private void putControlHeader(ByteBuffer out, int items, int type, int bytes) {
    out.put((byte) (VERSION_2 | items))
        .put((byte) type)
        .putShort((short) (bytes / Integer.BYTES - 1))
        .putInt(source);
  }
}
