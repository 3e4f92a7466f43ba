package dev.saccade.link.internal.live;

import org.jspecify.annotations.Nullable;

/**
 * A message that the broker has yet to acknowledge; backlog has no owner. Each equals only itself.
 */
final class Fragment {
  final @Nullable Outgoing owner;
  final int bytes;
  final long writtenNanos;

  Fragment(@Nullable Outgoing owner, int bytes, long writtenNanos) {
    this.owner = owner;
    this.bytes = bytes;
    this.writtenNanos = writtenNanos;
  }

  long readyNanos() {
    return owner == null ? writtenNanos : owner.readyNanos;
  }
}
