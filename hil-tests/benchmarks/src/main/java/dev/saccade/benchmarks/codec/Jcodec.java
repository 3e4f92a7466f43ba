package dev.saccade.benchmarks.codec;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import org.jcodec.codecs.h264.H264Encoder;
import org.jcodec.codecs.h264.encode.RateControl;
import org.jcodec.codecs.h264.io.model.SliceType;
import org.jcodec.common.model.ColorSpace;
import org.jcodec.common.model.Picture;
import org.jcodec.common.model.Size;

/** JCodec, the other H.264 encoder in pure Java. */
final class Jcodec implements JavaContender {
  private static final int HEADER_BYTES = 4096;

  @Override
  public String name() {
    return "jcodec";
  }

  @Override
  public void encode(Clip clip, int qp, OutputStream stream, Runnable afterSetUp)
      throws IOException {
    H264Encoder encoder = new H264Encoder(new ConstantQp(qp));
    encoder.setKeyInterval(KEYINT);
    Picture picture = Picture.create(clip.width(), clip.height(), ColorSpace.YUV420J);
    ByteBuffer buffer = ByteBuffer.allocate(2 * clip.frames().getFirst().length + HEADER_BYTES);
    afterSetUp.run();
    for (byte[] frame : clip.frames()) {
      fill(picture, frame);
      ByteBuffer coded = encoder.encodeFrame(picture, buffer.clear()).getData();
      stream.write(coded.array(), coded.arrayOffset() + coded.position(), coded.remaining());
    }
  }

  // JCodec's samples are signed.
  private static void fill(Picture picture, byte[] i420) {
    int from = 0;
    for (int plane = 0; plane < picture.getColor().nComp; plane++) {
      byte[] samples = picture.getPlaneData(plane);
      for (int i = 0; i < samples.length; i++) {
        samples[i] = (byte) (i420[from + i] + Byte.MIN_VALUE);
      }
      from += samples.length;
    }
  }

  private record ConstantQp(int qp) implements RateControl {
    @Override
    public int startPicture(Size size, int maxBytes, SliceType type) {
      return qp;
    }

    @Override
    public int initialQpDelta() {
      return 0;
    }

    @Override
    public int accept(int bits) {
      return 0;
    }
  }
}
