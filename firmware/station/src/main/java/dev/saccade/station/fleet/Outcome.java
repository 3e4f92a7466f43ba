package dev.saccade.station.fleet;

import java.util.Locale;

/** What a roll-out did to one device. */
public record Outcome(String device, Kind kind, String reason) {
  /** How it ended. */
  public enum Kind {
    APPLIED,
    REJECTED,
    ROLLED_BACK,
    /** The device was online, but gave no verdict in time. */
    NO_ANSWER,
    /** The device is offline. The broker keeps the update for its return. */
    QUEUED,
    /** The roll-out stopped before this device's turn, or the device cannot take the update. */
    NOT_SENT,
    /** The device runs a newer update, or has one queued. */
    SUPERSEDED;

    public boolean isFailure() {
      return this == REJECTED || this == ROLLED_BACK || this == NO_ANSWER;
    }

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
