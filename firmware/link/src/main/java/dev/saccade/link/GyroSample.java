package dev.saccade.link;

/** One reading in rad/s, in the sensor's own axes, at a time on the capture clock. */
public record GyroSample(long nanos, double x, double y, double z) {}
