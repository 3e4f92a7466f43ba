package dev.saccade.station.mp4;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;

/** Adds a fragment to a file so that a kill or a full disk, at any byte, leaves it valid. */
public final class FragmentAppender {
  /** A box of size zero reaches to the end of the file, and players skip a free one. */
  private static final byte[] FREE_TO_THE_END = "\0\0\0\0free".getBytes(US_ASCII);

  private FragmentAppender() {}

  /** Writes the fragment as padding, and only then gives it its true header. */
  public static void append(SeekableByteChannel file, byte[] fragment) throws IOException {
    long start = file.size();
    int header = FREE_TO_THE_END.length;
    write(file.position(start), ByteBuffer.wrap(FREE_TO_THE_END));
    write(file, ByteBuffer.wrap(fragment, header, fragment.length - header));
    write(file.position(start), ByteBuffer.wrap(fragment, 0, header));
  }

  private static void write(SeekableByteChannel file, ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      file.write(bytes);
    }
  }
}
