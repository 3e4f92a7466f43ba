/** What detection costs beside the encoder. */
@NullMarked
package dev.saccade.benchmarks.detection;

import org.jspecify.annotations.NullMarked;
