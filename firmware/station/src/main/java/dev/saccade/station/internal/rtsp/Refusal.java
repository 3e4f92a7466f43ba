package dev.saccade.station.internal.rtsp;

import io.netty.handler.codec.http.HttpResponseStatus;

/** A request that is answered with an error, after which the connection goes on. */
final class Refusal extends Exception {
  private static final long serialVersionUID = 1;

  private final transient HttpResponseStatus status;

  Refusal(HttpResponseStatus status) {
    super(status.toString(), null, false, false);
    this.status = status;
  }

  HttpResponseStatus status() {
    return status;
  }
}
