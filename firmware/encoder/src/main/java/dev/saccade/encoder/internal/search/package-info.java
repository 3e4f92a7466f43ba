/** The motion search methods. They compare blocks and leave the mode to the analysis. */
@NullMarked
package dev.saccade.encoder.internal.search;

import org.jspecify.annotations.NullMarked;
