package dev.saccade.link;

/** A handler's place on a connection. Closing it ends the calls to the handler. */
public interface Subscription extends AutoCloseable {
  @Override
  void close();
}
