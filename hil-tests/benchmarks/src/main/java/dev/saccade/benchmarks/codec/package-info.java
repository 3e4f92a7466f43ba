/** Measures the encoder: beside its peers, tool by tool, and by threads, size and garbage. */
@NullMarked
package dev.saccade.benchmarks.codec;

import org.jspecify.annotations.NullMarked;
