package dev.saccade.link.internal.mqtt;

import dev.saccade.config.MqttSettings;

/** The ids that connections give the broker, which drops the older of two with the same id. */
public final class ClientIds {
  private ClientIds() {}

  public static String ofControl(MqttSettings settings, String deviceId) {
    return settings.clientId().orElse("saccade-" + deviceId);
  }

  public static String ofVideo(MqttSettings settings, String deviceId) {
    return ofControl(settings, deviceId) + ":video";
  }

  /**
   * A tool may read a device's own file, so it takes the very id only where no other is allowed.
   */
  public static String ofTool(MqttSettings settings, String own) {
    return settings
        .clientId()
        .map(id -> settings.singleConnection() ? id : id + ":" + own)
        .orElse(own);
  }
}
