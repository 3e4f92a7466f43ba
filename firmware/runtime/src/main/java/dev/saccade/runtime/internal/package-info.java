/** What the device's own packages share. */
@NullMarked
package dev.saccade.runtime.internal;

import org.jspecify.annotations.NullMarked;
