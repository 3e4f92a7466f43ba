package dev.saccade.config;

import java.nio.file.Path;
import java.util.List;

/** The {@code [ota]} table. All of it is local, so that no update can disarm its own trial. */
public record OtaSettings(
    @Key(doc = "PEM public keys that may sign updates. With none, updates are refused.")
        List<Path> trustedKeys,
    @Key(
            or = "30",
            min = 0.1,
            max = 3600,
            local = true,
            doc = "An update that is not healthy after this long is rolled back.")
        double trialTimeoutS,
    @Key(
            or = "5",
            min = 0,
            max = 3600,
            local = true,
            doc = "How long frames must flow, with the broker answering, before an update is kept.")
        double trialHealthyS) {

  public OtaSettings {
    if (trialHealthyS >= trialTimeoutS) {
      throw new InputException("ota.trial_healthy_s must be less than ota.trial_timeout_s");
    }
  }
}
