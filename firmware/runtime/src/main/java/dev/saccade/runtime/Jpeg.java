package dev.saccade.runtime;

import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Makes a JPEG of a frame that fits one MQTT message. */
final class Jpeg {
  private static final float[] QUALITIES = {0.8f, 0.5f};
  private static final int SMALLEST_SIDE = 16;

  /** Fewer bytes a pixel than this give a worse picture than half the size does. */
  private static final double LEAST_BYTES_A_PIXEL = 0.06;

  private Jpeg() {}

  /** Lowers the quality, and then halves the size, until at most {@code maxBytes} remain. */
  static byte[] of(Frame frame, int maxBytes) throws IOException {
    VideoFormat format = frame.format();
    int step = 1;
    while (LEAST_BYTES_A_PIXEL * format.width() * format.height() / step / step > maxBytes) {
      step *= 2;
    }
    for (; Math.min(format.width(), format.height()) / step >= SMALLEST_SIDE; step *= 2) {
      BufferedImage image = toRgb(frame, step);
      for (float quality : QUALITIES) {
        byte[] jpeg = compress(image, quality);
        if (jpeg.length <= maxBytes) {
          return jpeg;
        }
      }
    }
    throw new IOException("no JPEG fits in " + maxBytes + " bytes: raise mqtt.max_payload_bytes");
  }

  /** JPEG knows only full-range BT.601, so the frame's own range and matrix are undone here. */
  private static BufferedImage toRgb(Frame frame, int step) {
    VideoFormat format = frame.format();
    boolean bt709 = format.matrix() == VideoFormat.Matrix.BT709;
    double redWeight = bt709 ? 0.2126 : 0.299;
    double blueWeight = bt709 ? 0.0722 : 0.114;
    double greenWeight = 1 - redWeight - blueWeight;
    int black = format.fullRange() ? 0 : 16;
    double lumaGain = format.fullRange() ? 1 : 255.0 / 219;
    double chromaGain = format.fullRange() ? 2 : 2 * 255.0 / 224;

    byte[] data = frame.data();
    int width = format.width();
    int lumaSize = width * format.height();
    var image =
        new BufferedImage(width / step, format.height() / step, BufferedImage.TYPE_3BYTE_BGR);
    byte[] bgr = ((DataBufferByte) image.getRaster().getDataBuffer()).getData();
    int out = 0;
    for (int y = 0; y + step <= format.height(); y += step) {
      for (int x = 0; x + step <= width; x += step) {
        int cb = lumaSize + y / 2 * (width / 2) + x / 2;
        double luma = (mean(data, y * width + x, width, step) - black) * lumaGain;
        double blue = luma + chromaGain * (1 - blueWeight) * ((data[cb] & 0xff) - 128);
        double red = luma + chromaGain * (1 - redWeight) * ((data[cb + lumaSize / 4] & 0xff) - 128);
        bgr[out++] = sample(blue);
        bgr[out++] = sample((luma - redWeight * red - blueWeight * blue) / greenWeight);
        bgr[out++] = sample(red);
      }
    }
    return image;
  }

  private static double mean(byte[] plane, int offset, int stride, int side) {
    int sum = 0;
    for (int y = 0; y < side; y++) {
      for (int x = 0; x < side; x++) {
        sum += plane[offset + y * stride + x] & 0xff;
      }
    }
    return (double) sum / (side * side);
  }

  private static byte sample(double value) {
    return (byte) Math.clamp(Math.round(value), 0, 255);
  }

  private static byte[] compress(BufferedImage image, float quality) throws IOException {
    ImageWriter writer = ImageIO.getImageWritersByFormatName("jpeg").next();
    ImageWriteParam parameters = writer.getDefaultWriteParam();
    parameters.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
    parameters.setCompressionQuality(quality);
    var bytes = new ByteArrayOutputStream();
    // ImageIO's default stream would go through a temporary file on the SD card.
    try (var stream = new MemoryCacheImageOutputStream(bytes)) {
      writer.setOutput(stream);
      writer.write(null, new IIOImage(image, null, null), parameters);
    } finally {
      writer.dispose();
    }
    return bytes.toByteArray();
  }
}
