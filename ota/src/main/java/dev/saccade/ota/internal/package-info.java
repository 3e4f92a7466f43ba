/**
 * How a device checks, tries and stores updates, and the signed messages that both ends share.
 * Start at {@link dev.saccade.ota.internal.Agent}.
 */
@NullMarked
package dev.saccade.ota.internal;

import org.jspecify.annotations.NullMarked;
