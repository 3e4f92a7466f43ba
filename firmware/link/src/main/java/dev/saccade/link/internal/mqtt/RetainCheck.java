package dev.saccade.link.internal.mqtt;

import dev.saccade.config.MqttSettings;
import dev.saccade.config.internal.BrokerAddress;
import dev.saccade.internal.RateLimit;
import dev.saccade.link.Message;
import dev.saccade.link.Topics;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.eclipse.paho.client.mqttv3.MqttException;

/**
 * Finds a broker that allows no retained messages. In MQTT 3.1.1 it cannot say so: it only ends a
 * connection whose last will is to be retained.
 */
public final class RetainCheck {
  /** Makes the sessions, so that their owner can end them. */
  public interface Sessions {
    Session next() throws InterruptedException;
  }

  private static final Duration GOODBYE = Duration.ofSeconds(1);

  private final BrokerAddress broker;
  private final String clientId;
  private final Message will;
  private final Sessions sessions;
  // Each check costs a metered link two handshakes.
  private final RateLimit checks = new RateLimit(2, Duration.ofMinutes(1), System::nanoTime);
  private boolean refuses;

  public RetainCheck(BrokerAddress broker, String clientId, Message will, Sessions sessions) {
    this.broker = broker;
    this.clientId = clientId;
    this.will = will;
    this.sessions = sessions;
  }

  /** For a tool that has connected with no will: the problem that the device would meet, if any. */
  public static Optional<String> problem(MqttSettings settings, String clientId, Topics topics)
      throws InterruptedException {
    // Were it ever sent, this will would say nothing and leave nothing behind.
    Message will = new Message(topics.events(), new byte[0], true);
    String id = ClientIds.ofTool(settings, clientId);
    RetainCheck check =
        new RetainCheck(BrokerAddress.of(settings), id, will, () -> new Session(settings));
    return check.refusesOnlyRetained()
        ? Optional.of(Diagnosis.noRetained(check.broker).problem())
        : Optional.empty();
  }

  /** As {@link Diagnosis#ofAttempt}, for an attempt with this will. */
  public Diagnosis diagnose(Throwable failure) throws InterruptedException {
    Diagnosis usual = Diagnosis.ofAttempt(broker, failure);
    if (usual.refused() || !Diagnosis.wasEnded(failure)) {
      refuses = false;
    } else if (checks.allow()) {
      refuses = refusesOnlyRetained();
    }
    return refuses ? Diagnosis.noRetained(broker) : usual;
  }

  // In this order, a broker that has only just come back is not blamed.
  private boolean refusesOnlyRetained() throws InterruptedException {
    return failure(new Message(will.topic(), will.payload(), false)).isEmpty()
        && failure(will).filter(Diagnosis::wasEnded).isPresent();
  }

  private Optional<Throwable> failure(Message tried) throws InterruptedException {
    try (Session session = sessions.next()) {
      session.connect(clientId, tried, _ -> {});
      session.leave(GOODBYE);
      return Optional.empty();
    } catch (IOException | MqttException | RuntimeException e) {
      return Optional.of(e);
    }
  }
}
