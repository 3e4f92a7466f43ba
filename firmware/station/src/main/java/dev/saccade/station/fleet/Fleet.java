package dev.saccade.station.fleet;

import dev.saccade.config.InputException;
import dev.saccade.config.MqttSettings;
import dev.saccade.ota.internal.Standing;
import dev.saccade.station.internal.fleet.Member;
import dev.saccade.station.internal.fleet.Survey;
import java.io.IOException;
import java.util.List;

/** Follows every device's {@code status} and {@code config/state} on one broker. Thread-safe. */
public final class Fleet implements AutoCloseable {
  final Survey survey;

  private Fleet(Survey survey) {
    this.survey = survey;
  }

  /**
   * Connects, and returns once it has found the devices.
   *
   * @throws IOException with an {@link InputException} as its cause if the login was refused
   */
  public static Fleet connect(MqttSettings broker) throws IOException, InterruptedException {
    return new Fleet(Survey.open(broker, Survey.USUAL_WAIT));
  }

  /** The devices by id. */
  public List<DeviceReport> devices() {
    return survey.members().stream().map(Fleet::reportOf).toList();
  }

  /** One device, whose status is unknown if the broker holds nothing of it. */
  public DeviceReport device(String id) {
    return reportOf(survey.member(id));
  }

  private static DeviceReport reportOf(Member member) {
    return new DeviceReport(member.id(), member.link(), member.standing().map(Standing::last));
  }

  @Override
  public void close() {
    survey.close();
  }
}
