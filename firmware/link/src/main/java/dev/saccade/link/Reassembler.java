package dev.saccade.link;

import dev.saccade.internal.RateLimit;
import dev.saccade.link.internal.wire.UnitFormat;
import java.io.ByteArrayOutputStream;
import java.util.LinkedHashMap;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/**
 * Turns the messages of a {@code video} topic back into access units, and hands on only what
 * decodes: after any loss it waits for a key frame. No input makes it throw, or hold more than one
 * unit. One thread at a time may use it.
 */
public final class Reassembler {
  private static final int REMEMBERED_STREAMS = 16;

  private final VideoListener listener;
  private final RateLimit warnings = RateLimit.forLog();
  // The last sequence handed on, by stream, so that a repeat from an earlier stream is known too.
  private final LinkedHashMap<Integer, Long> delivered = new LinkedHashMap<>();
  private int streamId;
  private long highestSeen = -1;
  private boolean wantsKeyFrame = true;

  private UnitFormat.@Nullable Header open;
  private ByteArrayOutputStream parts = new ByteArrayOutputStream(0);
  private int partCount;

  private long frames;
  private long bytes;
  private long lost;
  private long discarded;

  public Reassembler(VideoListener listener) {
    this.listener = listener;
  }

  /** Takes the next message, and calls the listener if it completes a unit. */
  public void accept(byte[] message) {
    UnitFormat.Header header = UnitFormat.header(message);
    if (header != null) {
      start(header, message);
    } else if (open != null) {
      append(open, message);
    } else {
      discarded++;
      if (UnitFormat.isNewer(message) && warnings.allow()) {
        Logger.warn("the device sends a newer video format than this release reads; upgrade it");
      }
    }
  }

  /** True while nothing can be handed on before a key frame, and none is arriving. */
  public boolean wantsKeyFrame() {
    return wantsKeyFrame && (open == null || !open.info().isKey());
  }

  public ReceiverStats stats() {
    return new ReceiverStats(frames, bytes, lost + openLoss(), discarded);
  }

  int heldBytes() {
    return parts.size();
  }

  private void start(UnitFormat.Header header, byte[] message) {
    if (header.sequence() <= delivered.getOrDefault(header.streamId(), -1L)) {
      discarded++;
      return;
    }
    discarded += partCount;
    clear();
    if (message.length >= header.unitBytes()) {
      finish(message, 1);
    } else {
      open = header;
      append(header, message);
    }
  }

  private void append(UnitFormat.Header header, byte[] message) {
    if (message.length > header.unitBytes() - parts.size()) {
      discarded++;
      return;
    }
    parts.writeBytes(message);
    partCount++;
    if (parts.size() == header.unitBytes()) {
      byte[] data = parts.toByteArray();
      int messages = partCount;
      clear();
      finish(data, messages);
    }
  }

  private void clear() {
    if (partCount > 0) {
      parts = new ByteArrayOutputStream(0);
    }
    open = null;
    partCount = 0;
  }

  private void finish(byte[] data, int messages) {
    VideoUnit unit = UnitFormat.read(data);
    if (unit == null) {
      discarded += messages;
      return;
    }
    Long last = delivered.get(unit.streamId());
    boolean current = last != null && unit.streamId() == streamId;
    boolean follows = last != null && current && unit.sequence() == last + 1;
    if (current) {
      highestSeen = Math.max(highestSeen, unit.info().isKey() ? -1 : unit.sequence());
    }
    if (follows) {
      deliver(unit);
    } else if (unit.info().isKey()) {
      reportLoss(last != null && current ? unit.sequence() - last - 1 : openLoss());
      highestSeen = -1;
      deliver(unit);
    } else {
      wantsKeyFrame = true;
    }
  }

  private long openLoss() {
    return Math.max(0, highestSeen - delivered.getOrDefault(streamId, highestSeen));
  }

  private void reportLoss(long count) {
    if (count > 0) {
      lost += count;
      listener.onLoss(new Loss(streamId, delivered.getOrDefault(streamId, -1L) + 1, count));
    }
  }

  private void deliver(VideoUnit unit) {
    streamId = unit.streamId();
    delivered.putLast(streamId, unit.sequence());
    if (delivered.size() > REMEMBERED_STREAMS) {
      delivered.pollFirstEntry();
    }
    wantsKeyFrame = false;
    frames++;
    bytes += unit.data().length;
    listener.onUnit(unit);
  }
}
