package dev.saccade.station.internal.web;

import static java.net.HttpURLConnection.HTTP_NOT_FOUND;
import static java.net.HttpURLConnection.HTTP_OK;
import static java.net.HttpURLConnection.HTTP_PARTIAL;

import dev.saccade.config.Messages;
import dev.saccade.station.internal.mp4.Index;
import dev.saccade.station.internal.mp4.PlainMp4;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Sends a recording, or a range of it, as a plain MP4 with its index in front. So one that is still
 * open, was cut short, or was made by an earlier release plays and seeks like any other.
 */
final class Playback {
  private static final int HTTP_BAD_RANGE = 416;
  private static final int PIECE_BYTES = 64 << 10;
  private static final Pattern RANGE = Pattern.compile("bytes=(\\d*)-(\\d*)");

  /** From a first byte up to, but without, a last. */
  private record Span(long from, long to) {}

  private final FileChannel file;
  private final byte[] front;
  private final long fragmentsAt;
  private final long length;

  private Playback(FileChannel file, Index index) throws IOException {
    if (index.frames() == 0) {
      throw new IOException("it holds no frame");
    }
    this.file = file;
    front = PlainMp4.front(index);
    fragmentsAt = PlainMp4.start(index);
    length = front.length + index.end() - fragmentsAt;
  }

  /** The parameter {@code bytes} holds a growing file at the size that the timeline gave. */
  static void send(Exchange exchange, Path path) throws IOException, Refusal {
    long limit = exchange.number("bytes", Long.MAX_VALUE);
    Playback playback = null;
    try (FileChannel file = FileChannel.open(path, LinkOption.NOFOLLOW_LINKS)) {
      playback = new Playback(file, PlainMp4.scan(file, limit));
      if (exchange.parameter("download") != null) {
        exchange.set("Content-Disposition", "attachment; filename=\"" + path.getFileName() + "\"");
      }
      playback.sendTo(exchange);
    } catch (IOException e) {
      if (playback != null) {
        throw e;
      }
      throw new Refusal(HTTP_NOT_FOUND, "That file cannot be played: " + Messages.reason(e) + ".");
    }
  }

  private void sendTo(Exchange exchange) throws IOException, Refusal {
    String version = "\"" + Integer.toHexString(Arrays.hashCode(front)) + "\"";
    exchange.set("Accept-Ranges", "bytes");
    exchange.set("ETag", version);
    // RFC 9110, 14.2: a range that is not understood, or is of another version, is ignored.
    Matcher range = RANGE.matcher(exchange.headers().get("Range", ""));
    boolean partial =
        range.matches() && exchange.headers().get("If-Range", version).equals(version);
    Span span = partial ? spanOf(range.group(1), range.group(2)) : new Span(0, length);
    if (span.from() >= span.to()) {
      exchange.set("Content-Range", "bytes */" + length);
      throw new Refusal(HTTP_BAD_RANGE, "That range is not within its " + length + " bytes.");
    }
    if (partial) {
      exchange.set("Content-Range", "bytes " + span.from() + "-" + (span.to() - 1) + "/" + length);
    }
    int status = partial ? HTTP_PARTIAL : HTTP_OK;
    try (OutputStream out = exchange.begin(status, "video/mp4", span.to() - span.from())) {
      if (exchange.method().equals("GET")) {
        copy(span, out);
      }
    }
  }

  private Span spanOf(String first, String last) {
    return first.isEmpty()
        ? new Span(length - atMostLength(last), length)
        : new Span(
            atMostLength(first),
            last.isEmpty() ? length : Math.min(length, atMostLength(last) + 1));
  }

  private long atMostLength(String digits) {
    long value = 0;
    for (int i = 0; i < digits.length(); i++) {
      value = Math.min(length, value * 10 + digits.charAt(i) - '0');
    }
    return value;
  }

  private void copy(Span span, OutputStream out) throws IOException {
    if (span.from() < front.length) {
      out.write(front, (int) span.from(), (int) (Math.min(span.to(), front.length) - span.from()));
    }
    byte[] piece = new byte[PIECE_BYTES];
    for (long at = Math.max(span.from(), front.length); at < span.to(); ) {
      int wanted = (int) Math.min(PIECE_BYTES, span.to() - at);
      int count = file.read(ByteBuffer.wrap(piece, 0, wanted), at - front.length + fragmentsAt);
      if (count < 0) {
        throw new EOFException("the file has been cut short");
      }
      out.write(piece, 0, count);
      at += count;
    }
  }
}
