/** What the benchmarks share. They may use any module, and none is public API. */
@NullMarked
package dev.saccade.benchmarks;

import org.jspecify.annotations.NullMarked;
