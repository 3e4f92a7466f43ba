package dev.saccade.link;

/** A handler's place on a connection. Closing it ends the calls, but for one that is under way. */
public interface Subscription extends AutoCloseable {
  @Override
  void close();
}
