package dev.saccade.config;

import java.util.Optional;

/** The {@code [board]} table: what is wired to the header. */
public record BoardSettings(
    @Key(or = "1", min = 0, max = 255, doc = "The I2C bus on which to look for a gyro.") int i2cBus,
    @Key(min = 0, max = 53, local = true, doc = "The BCM number of the status LED's pin.")
        Optional<Integer> ledPin,
    @Key(min = 0, max = 53, local = true, doc = "The BCM number of the trigger input's pin.")
        Optional<Integer> triggerPin) {}
