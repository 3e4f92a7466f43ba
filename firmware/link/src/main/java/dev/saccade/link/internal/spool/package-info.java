/** Store and forward: which video to keep, its files, and sending it behind the live stream. */
@NullMarked
package dev.saccade.link.internal.spool;

import org.jspecify.annotations.NullMarked;
