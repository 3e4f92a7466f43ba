/** What the drivers share with the device. Uses the HAL's root package; not public API. */
@NullMarked
package dev.saccade.hal.internal;

import org.jspecify.annotations.NullMarked;
