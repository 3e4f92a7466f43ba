/** Live video on a link that may be thin: what to send, what to drop, and at which bitrate. */
@NullMarked
package dev.saccade.link.internal.live;

import org.jspecify.annotations.NullMarked;
