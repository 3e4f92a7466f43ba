/**
 * The viewer's HTTP and WebSocket server, on Netty, with the metrics. It may use the live cameras
 * and the library. Each request has a virtual thread.
 */
@NullMarked
package dev.saccade.station.internal.web;

import org.jspecify.annotations.NullMarked;
