package dev.saccade.hal.board.v4l2;

import dev.saccade.hal.board.v4l2.Videodev.Field;
import dev.saccade.hal.board.v4l2.Videodev.Request;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** A USB camera's ioctls. The buffers are a plain file, so open, mmap, poll and close are real. */
final class FakeDriver extends Libc {
  static final int WIDTH = 100;
  static final int HEIGHT = 76;
  static final int PADDING = 28;

  private static final int BUFFER_BYTES = 65536;
  private static final int EINVAL = 22;

  @SuppressWarnings("ArrayRecordComponent")
  private record Shot(byte[] bytes, int sequence, int flags) {}

  final Path file;

  /** The formats on offer, each with its top frame rate. */
  final Map<Integer, Integer> offers = new LinkedHashMap<>();

  final Map<Request, Integer> errnos = new HashMap<>();
  int capabilities = Videodev.CAP_VIDEO_CAPTURE | Videodev.CAP_STREAMING;
  int colorspace = 8; // sRGB, as USB cameras say.
  int quantization;
  volatile boolean foundEmpty;
  int fourcc;

  /** The controls that it has, with their values. */
  final Map<Integer, Integer> controls = new HashMap<>();

  /** How many of the next shots are ready at once; after them they come singly. */
  int ready = 1;

  private final Queue<Shot> shots = new ConcurrentLinkedQueue<>();
  private final Queue<Integer> queued = new ArrayDeque<>();
  private boolean streaming;

  FakeDriver(Path folder) throws IOException {
    file = Files.write(folder.resolve("video0"), new byte[4 * BUFFER_BYTES]);
  }

  /** Frame {@code sequence} is dated {@code sequence} seconds and 250 microseconds. */
  void shoot(byte[] bytes, int sequence, int flags) {
    shots.add(new Shot(bytes, sequence, flags | Videodev.BUF_FLAG_TIMESTAMP_MONOTONIC));
  }

  @Override
  int ioctl(int fd, long code, MemorySegment struct) {
    Request request =
        Arrays.stream(Request.values()).filter(r -> r.code == code).findAny().orElseThrow();
    if (errnos.containsKey(request)) {
      return -errnos.get(request);
    }
    switch (request) {
      case QUERYCAP -> Field.DEVICE_CAPS.set(struct, capabilities);
      case ENUM_FMT -> {
        if (Field.OFFER_INDEX.get(struct) >= offers.size()) {
          return -EINVAL;
        }
        Field.OFFER_FORMAT.set(
            struct, List.copyOf(offers.keySet()).get(Field.OFFER_INDEX.get(struct)));
      }
      case S_FMT -> setFormat(struct);
      case S_PARM ->
          Field.PERIOD_DENOMINATOR.set(
              struct, Math.min(offers.get(fourcc), Field.PERIOD_DENOMINATOR.get(struct)));
      case REQBUFS -> Field.REQUEST_COUNT.set(struct, 4);
      case QUERYBUF -> {
        Field.MAP_OFFSET.set(struct, Field.INDEX.get(struct) * BUFFER_BYTES);
        Field.LENGTH.set(struct, BUFFER_BYTES);
      }
      case QBUF -> queued.add(Field.INDEX.get(struct));
      case S_CTRL, G_CTRL -> {
        int id = Field.CONTROL_ID.get(struct);
        if (!controls.containsKey(id)) {
          return -EINVAL;
        }
        if (request == Request.S_CTRL) {
          controls.put(id, Field.CONTROL_VALUE.get(struct));
        }
        Field.CONTROL_VALUE.set(struct, controls.get(id));
      }
      case STREAMON -> streaming = true;
      case DQBUF -> {
        return streaming ? dequeue(struct) : -EINVAL;
      }
    }
    return 0;
  }

  private void setFormat(MemorySegment struct) {
    fourcc = Field.PIXEL_FORMAT.get(struct);
    Field.WIDTH.set(struct, WIDTH);
    Field.HEIGHT.set(struct, HEIGHT);
    Field.STRIDE.set(
        struct,
        switch (fourcc) {
          case Videodev.PIX_FMT_YUYV -> 2 * WIDTH + PADDING;
          case Videodev.PIX_FMT_NV12 -> WIDTH + PADDING;
          default -> 0;
        });
    Field.COLORSPACE.set(struct, colorspace);
    Field.QUANTIZATION.set(struct, quantization);
  }

  private int dequeue(MemorySegment struct) {
    if (shots.isEmpty() || queued.isEmpty() || ready-- == 0) {
      foundEmpty = true;
      ready = 1;
      return -EAGAIN;
    }
    Shot shot = shots.remove();
    int index = queued.remove();
    try (RandomAccessFile buffers = new RandomAccessFile(file.toFile(), "rw")) {
      buffers.seek((long) index * BUFFER_BYTES);
      buffers.write(shot.bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Field.INDEX.set(struct, index);
    Field.BYTES_USED.set(struct, shot.bytes.length);
    Field.SEQUENCE.set(struct, shot.sequence);
    Field.FLAGS.set(struct, shot.flags);
    struct.set(ValueLayout.JAVA_LONG, Field.SECONDS.offset, shot.sequence);
    struct.set(ValueLayout.JAVA_LONG, Field.MICROSECONDS.offset, 250);
    return 0;
  }
}
