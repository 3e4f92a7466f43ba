package dev.saccade.runtime;

import dev.saccade.config.MqttSettings;
import dev.saccade.config.Settings;
import dev.saccade.config.SpoolSettings;
import dev.saccade.encoder.EncodedFrame;
import dev.saccade.link.Command;
import dev.saccade.link.DeviceLink;
import dev.saccade.link.EncoderControl;
import dev.saccade.link.FrameInfo;
import dev.saccade.link.GyroSample;
import dev.saccade.link.LinkState;
import dev.saccade.link.SenderStats;
import dev.saccade.link.Spool;
import dev.saccade.link.VideoSender;
import dev.saccade.ota.internal.OwnFolder;
import dev.saccade.runtime.internal.Fields;
import dev.saccade.runtime.internal.fleet.FleetMember;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/**
 * The device's way to the broker, which an update can replace while the stages go on sending. The
 * control thread opens and closes it.
 */
final class Uplink implements VideoLink, AutoCloseable {
  private static final long CLEAR_MILLIS = 100;
  private static final SenderStats NOTHING_SENT = new SenderStats(0, 0, 0, 0, 0, 0, false, 0);

  final Reports reports;
  final Signals signals;

  private final Hardware hardware;
  private final Controls controls;
  private final Counters counters;
  private final Snapshots snapshots;
  private final FleetMember fleet;

  private volatile @Nullable DeviceLink link;
  private volatile @Nullable VideoSender sender;
  private @Nullable Spool spool;
  private SenderStats counted = NOTHING_SENT;

  Uplink(
      Hardware hardware,
      Controls controls,
      Counters counters,
      Snapshots snapshots,
      FleetMember fleet) {
    this.hardware = hardware;
    this.controls = controls;
    this.counters = counters;
    this.snapshots = snapshots;
    this.fleet = fleet;
    reports = new Reports(hardware, json -> ifOpen(open -> open.event(json)));
    signals = new Signals(reports);
  }

  /** Leaves the broker of before, if there was one, and starts to connect to the one now set. */
  void open() throws IOException {
    close();
    Settings settings = controls.settings;
    String id = settings.device().id();
    MqttSettings mqtt = fleet.broker();
    DeviceLink opened = DeviceLink.open(mqtt, id);
    link = opened;
    opened.onCommand(this::obey);
    fleet.attach(opened.connection());
    signals.attach(opened);
    announce();
    spool = openSpool(settings);
    controls.linkKbps = Integer.MAX_VALUE;
    int kbps = settings.encoder().bitrateKbps();
    sender = VideoSender.open(opened, kbps, new LinkAdvice(), spool);
    Logger.info("Publishing {} on {}", opened.topics().video(), mqtt.url());
  }

  private @Nullable Spool openSpool(Settings settings) {
    SpoolSettings wanted = settings.spool();
    if (!wanted.enabled()) {
      return null;
    }
    Path folder =
        wanted
            .dir()
            .map(dir -> OwnFolder.claim(dir, settings.device().id()))
            .orElse(settings.device().stateDir().resolve("spool"));
    long maxBytes = wanted.maxMb() * 1_000_000L;
    return fleet.agent().isOnTrial()
        ? Spool.openOnTrial(folder, maxBytes)
        : Spool.open(folder, maxBytes);
  }

  /** Lets a spool that was opened during a trial shrink to its limit. */
  void commitSpool() {
    if (spool != null) {
      spool.commit();
    }
  }

  /** Tells Home Assistant what the settings now say. */
  void announce() throws IOException {
    signals.announce(controls.settings);
  }

  private void obey(Command command) {
    switch (command) {
      case KEY_FRAME -> controls.requestKeyFrame();
      case SNAPSHOT -> snapshots.request();
    }
  }

  /** Passes the bitrate's setting down to the link, and the link's counts up to the counters. */
  void doWork() {
    VideoSender video = sender;
    if (video != null) {
      video.setMaxBitrate(controls.settings.encoder().bitrateKbps());
      count(video);
    }
  }

  private void count(VideoSender video) {
    SenderStats now = video.stats();
    counters.published(now.frames() - counted.frames(), now.bytes() - counted.bytes());
    counters.dropped(Drop.LINK, now.droppedCongested() - counted.droppedCongested());
    counters.dropped(Drop.OFFLINE, now.droppedOffline() - counted.droppedOffline());
    counted = now;
  }

  /** Why the broker cannot be reached; empty while both connections stand. */
  String problem() {
    DeviceLink control = link;
    VideoSender video = sender;
    if (control == null || video == null) {
      return "the link is closed";
    }
    LinkState state = control.connection().state();
    return state.connected() ? video.state().problem() : state.problem();
  }

  boolean isConnected() {
    return problem().isEmpty();
  }

  void telemetry(Fields json) {
    Spool waiting = spool;
    json.put("link_delay_ms", counted.delayMillis())
        .put("spool_mb", waiting == null ? null : waiting.stats().bytes() / 1e6);
    ifOpen(open -> {
      json.put("reconnects", Math.max(0, open.connection().state().connects() - 1));
      open.telemetry(json.toBytes());
    });
  }

  void snapshot(byte[] jpeg) {
    ifOpen(open -> open.snapshot(jpeg));
  }

  @Override
  public boolean admit() {
    VideoSender video = sender;
    return video == null || video.admit();
  }

  @Override
  public boolean isClear() {
    VideoSender video = sender;
    return video != null && video.state().connected() && video.stats().delayMillis() < CLEAR_MILLIS;
  }

  @Override
  public void send(EncodedFrame frame, boolean reordered, List<GyroSample> gyro) {
    VideoSender video = sender;
    if (video == null) {
      counters.dropped(Drop.RESTART, 1);
      return;
    }
    FrameInfo.Kind kind =
        switch (frame.type()) {
          case IDR -> FrameInfo.Kind.KEY;
          case B -> FrameInfo.Kind.B;
          case P, SKIPPED -> FrameInfo.Kind.P;
        };
    long ageMillis = (hardware.clock().nanos() - frame.timestamp()) / 1_000_000;
    long wallMillis = hardware.wallClock().epochMillis() - ageMillis;
    var info =
        new FrameInfo(kind, frame.timestamp(), wallMillis, reordered, signals.isMoving(), gyro);
    video.send(frame.data(), frame.length(), info);
  }

  private void ifOpen(Consumer<DeviceLink> action) {
    DeviceLink open = link;
    if (open != null) {
      action.accept(open);
    }
  }

  /** Sends or spools the video that waits, and counts it. */
  void closeVideo() {
    VideoSender video = sender;
    sender = null;
    if (video != null) {
      video.close();
      count(video);
      counted = NOTHING_SENT;
    }
    if (spool != null) {
      spool.close();
      spool = null;
    }
  }

  @Override
  public void close() {
    closeVideo();
    signals.detach();
    ifOpen(DeviceLink::close);
    link = null;
  }

  private final class LinkAdvice implements EncoderControl {
    @Override
    public void setBitrate(int kbps) {
      boolean lowered = kbps < controls.settings.encoder().bitrateKbps();
      controls.linkKbps = lowered ? kbps : Integer.MAX_VALUE;
    }

    @Override
    public void requestKeyFrame() {
      controls.requestKeyFrame();
    }
  }
}
