/** Small parts that several modules would otherwise each write. Uses no other module. */
@NullMarked
package dev.saccade.internal;

import org.jspecify.annotations.NullMarked;
