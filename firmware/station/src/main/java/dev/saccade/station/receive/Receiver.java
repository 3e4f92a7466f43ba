package dev.saccade.station.receive;

import dev.saccade.config.InputException;
import dev.saccade.internal.WriteFailure;
import dev.saccade.link.Connection;
import dev.saccade.link.LinkState;
import dev.saccade.link.Topics;
import dev.saccade.station.Statuses;
import dev.saccade.station.internal.live.BrokerLog;
import dev.saccade.station.internal.live.Feeds;
import dev.saccade.station.internal.recording.Output;
import dev.saccade.station.internal.recording.Recorder;
import java.io.IOException;
import java.util.function.BooleanSupplier;
import org.tinylog.Logger;

/** Writes one camera's video. One thread calls {@link #run}, once. */
public final class Receiver {
  private static final long MAX_QUEUED_BYTES = 32 << 20;

  /**
   * What a run has done, in frames.
   *
   * @param lost sent by the camera, but not received in a state to be decoded
   * @param dropped received, but left out because the output was too slow
   * @param fromBacklog never received live, and added to the recording from the camera's spool
   */
  public record Summary(long received, long lost, long dropped, long fromBacklog) {
    /** One sentence for a person. */
    public String inWords() {
      return "Received %s frames; lost %s".formatted(received, lost)
          + (dropped > 0 ? "; dropped " + dropped + " because the output was too slow" : "")
          + (fromBacklog > 0 ? "; filled in " + fromBacklog + " from the camera's backlog." : ".");
    }
  }

  private final ReceiverOptions options;
  private final Recorder recorder;
  private final BrokerLog brokerLog = new BrokerLog();
  private volatile String status = "";

  public Receiver(ReceiverOptions options) {
    this.options = options;
    long frames = options.frames().orElse(Long.MAX_VALUE);
    recorder =
        new Recorder(
            new Recorder.Job(
                options.device(), options.backlog(), frames, MAX_QUEUED_BYTES, _ -> {}));
  }

  /**
   * Receives until {@code stop} is true, all frames have come or a pipe's reader leaves. A broker
   * or camera that is away is waited for.
   *
   * @throws InputException if the output is unusable, or the broker refuses the first connection
   * @throws IOException if writing fails, or no video has come by the end
   */
  public Summary run(BooleanSupplier stop) throws IOException, InterruptedException {
    try (Output output = Output.open(options.output(), options.rules(), options.mpegTs());
        Connection connection = Connection.open(options.mqtt(), Connection.uniqueId("receive"))) {
      connection.subscribe(
          Topics.of(options.device()).status(), message -> noteStatus(message.text()));
      try {
        recorder.run(
            connection,
            new Feeds(connection),
            output,
            () -> {
              check(connection.state());
              return stop.getAsBoolean();
            });
      } catch (IOException e) {
        throw new WriteFailure(options.output(), e);
      }
      if (summary().received() + summary().fromBacklog() == 0) {
        throw new IOException("no video came: " + whyNoVideo(connection.state()));
      }
    }
    return summary();
  }

  /** The counts so far. Any thread may ask. */
  public Summary summary() {
    return recorder.summary();
  }

  // A broker that has once let us in may only be in the midst of a change.
  private void check(LinkState link) {
    if (link.refused() && link.connects() == 0) {
      throw new InputException(link.problem());
    }
    brokerLog.note(link);
  }

  private void noteStatus(String word) {
    if (Statuses.isKnown(word) && !word.equals(status)) {
      status = word;
      recorder.noteStatus(word);
      Logger.info("Camera {} is {}", options.device(), word);
    }
  }

  private String whyNoVideo(LinkState link) {
    if (!link.connected()) {
      return link.problem();
    }
    return switch (status) {
      case "" -> "the broker knows no camera " + options.device() + "; check --device";
      case "online" -> options.device() + " is online but sent no key frame; see its log";
      default -> options.device() + " is " + status + "; start it, or wait longer";
    };
  }
}
