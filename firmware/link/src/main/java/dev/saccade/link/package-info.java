/**
 * MQTT for both ends: a supervised {@link dev.saccade.link.Connection}, the topics, the video's
 * wire format, congestion control, and store and forward. Uses only {@code config}.
 */
@NullMarked
package dev.saccade.link;

import org.jspecify.annotations.NullMarked;
