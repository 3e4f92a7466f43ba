/** JMH benchmarks of the pixel kernels, scalar against vector. */
@NullMarked
package dev.saccade.benchmarks.kernel;

import org.jspecify.annotations.NullMarked;
