package dev.saccade.link;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.MqttSettings;
import dev.saccade.config.Settings;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.LongStream;

/** Settings and made-up units that many tests need. */
public final class Samples {
  static final String DEVICE = "gate-1";
  public static final Topics TOPICS = Topics.of(DEVICE);
  public static final long FRAME_NANOS = 33_333_333;
  static final Duration PATIENCE = Duration.ofSeconds(60);
  static final EncoderControl NO_ENCODER =
      new EncoderControl() {
        @Override
        public void setBitrate(int kbps) {}

        @Override
        public void requestKeyFrame() {}
      };

  private Samples() {}

  public static MqttSettings mqtt(String url, String... assignments) {
    return Settings.of("mqtt.url=" + url).with(assignments).mqtt();
  }

  static Connection connect(String url) {
    Connection connection = Connection.open(mqtt(url), Connection.uniqueId("test"));
    assertTrue(connection.awaitConnected(PATIENCE), () -> connection.state().problem());
    return connection;
  }

  /** Collects a topic's messages. The broker has the subscription when this returns. */
  static List<Message> listen(Connection connection, String filter) {
    List<Message> messages = new CopyOnWriteArrayList<>();
    connection.subscribe(filter, messages::add);
    publish(connection, "test/flush", "", Delivery.AT_LEAST_ONCE);
    return messages;
  }

  static void publish(Connection connection, String topic, String text, Delivery delivery) {
    assertTrue(connection.publish(topic, text.getBytes(UTF_8), delivery).join());
  }

  static List<String> texts(List<Message> messages) {
    return messages.stream().map(Message::text).toList();
  }

  public static FrameInfo info(long frame, boolean key, boolean motion) {
    FrameInfo.Kind kind = key ? FrameInfo.Kind.KEY : FrameInfo.Kind.P;
    return new FrameInfo(kind, frame * FRAME_NANOS, frame * 33, false, motion, List.of());
  }

  /** One slice's NAL unit around seeded noise, which no decoder would take. */
  public static VideoUnit unit(int streamId, long sequence, FrameInfo info, int bytes) {
    byte[] coded = new byte[bytes];
    new Random(sequence).nextBytes(coded);
    ByteBuffer.wrap(coded).putInt(1).put((byte) (info.isKey() ? 0x65 : 0x41));
    return VideoUnit.of(streamId, sequence, info, coded, bytes);
  }

  /** A key frame and nine more. */
  public static List<VideoUnit> segment(long firstSequence, boolean motion) {
    return LongStream.range(firstSequence, firstSequence + 10)
        .mapToObj(n -> unit(7, n, info(n, n == firstSequence, motion), 700))
        .toList();
  }

  public static byte[] join(Collection<VideoUnit> units) {
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    units.forEach(unit -> stream.writeBytes(unit.data()));
    return stream.toByteArray();
  }
}
