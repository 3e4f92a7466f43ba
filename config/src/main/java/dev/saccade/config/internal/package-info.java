/** Small parts that several modules would otherwise each write. Uses config; not public API. */
@NullMarked
package dev.saccade.config.internal;

import org.jspecify.annotations.NullMarked;
