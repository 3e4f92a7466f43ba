/**
 * What the broker says now: the cameras, their video, snapshots and events. It may use the link.
 */
@NullMarked
package dev.saccade.station.internal.live;

import org.jspecify.annotations.NullMarked;
