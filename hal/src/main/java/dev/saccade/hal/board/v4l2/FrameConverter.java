package dev.saccade.hal.board.v4l2;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import dev.saccade.hal.board.jpeg.BadJpegException;
import dev.saccade.hal.board.jpeg.JpegDecoder;
import dev.saccade.hal.internal.Unpacker;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** Turns a driver's buffers into packed I420. For one thread. */
final class FrameConverter {
  private final CaptureMode mode;
  private final int width;
  private final int height;
  private final int stride;
  private final JpegDecoder jpeg;

  /** Two rows, or a whole JPEG. A driver's memory may be uncached, so it is read only in bulk. */
  private byte[] scratch;

  FrameConverter(CaptureMode mode) {
    this.mode = mode;
    width = mode.format().width();
    height = mode.format().height();
    stride = mode.stride();
    jpeg = new JpegDecoder(width, height);
    scratch = new byte[4 * width];
  }

  /** Returns what is wrong with the frame, or null when {@code i420} holds it. */
  @Nullable String convert(MemorySegment buffer, int length, byte[] i420) {
    return switch (mode.pixels()) {
      case YUYV -> fromYuyv(buffer, length, i420);
      case NV12 -> fromNv12(buffer, length, i420);
      case MJPEG, AUTO -> fromJpeg(buffer, length, i420);
    };
  }

  private @Nullable String fromYuyv(MemorySegment buffer, int length, byte[] i420) {
    int rowBytes = 2 * width;
    if (length < (height - 1L) * stride + rowBytes) {
      return "it is cut short";
    }
    int u = width * height;
    int v = u + u / 4;
    for (int row = 0; row < height; row += 2, u += width / 2, v += width / 2) {
      MemorySegment.copy(buffer, JAVA_BYTE, (long) row * stride, scratch, 0, rowBytes);
      MemorySegment.copy(buffer, JAVA_BYTE, (row + 1L) * stride, scratch, rowBytes, rowBytes);
      Unpacker.yuyv(scratch, width, i420, row * width, u, v);
    }
    return null;
  }

  private @Nullable String fromNv12(MemorySegment buffer, int length, byte[] i420) {
    int rows = height + height / 2;
    if (length < (rows - 1L) * stride + width) {
      return "it is cut short";
    }
    for (int row = 0; row < height; row++) {
      MemorySegment.copy(buffer, JAVA_BYTE, (long) row * stride, i420, row * width, width);
    }
    int u = width * height;
    int v = u + u / 4;
    for (int row = height; row < rows; row++, u += width / 2, v += width / 2) {
      MemorySegment.copy(buffer, JAVA_BYTE, (long) row * stride, scratch, 0, width);
      Unpacker.uv(scratch, width, i420, u, v);
    }
    return null;
  }

  private @Nullable String fromJpeg(MemorySegment buffer, int length, byte[] i420) {
    if (scratch.length < length) {
      scratch = new byte[length + length / 2];
    }
    MemorySegment.copy(buffer, JAVA_BYTE, 0, scratch, 0, length);
    try {
      jpeg.decode(scratch, length, i420);
      return null;
    } catch (BadJpegException e) {
      return String.valueOf(e.getMessage());
    }
  }
}
