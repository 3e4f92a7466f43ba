/**
 * Runs each stage on its own thread, and restarts the ones that die or hang. It knows nothing of
 * video, and is not public API.
 */
@NullMarked
package dev.saccade.runtime.supervision;

import org.jspecify.annotations.NullMarked;
