/** What the steps on the picture's path cost beside the encoder. */
@NullMarked
package dev.saccade.benchmarks.steps;

import org.jspecify.annotations.NullMarked;
