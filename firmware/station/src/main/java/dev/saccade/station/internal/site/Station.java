package dev.saccade.station.internal.site;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.internal.RateLimit;
import dev.saccade.link.Connection;
import dev.saccade.link.Subscription;
import dev.saccade.link.Topics;
import dev.saccade.link.VideoListener;
import dev.saccade.link.internal.mqtt.SplitIds;
import dev.saccade.station.internal.library.Library;
import dev.saccade.station.internal.library.Recorders;
import dev.saccade.station.internal.live.BrokerLog;
import dev.saccade.station.internal.live.Cameras;
import dev.saccade.station.internal.live.Feeds;
import dev.saccade.station.internal.live.Snapshots;
import dev.saccade.station.internal.rtsp.RtspServer;
import dev.saccade.station.internal.rtsp.VideoSource;
import dev.saccade.station.internal.web.Gate;
import dev.saccade.station.internal.web.PageAddress;
import dev.saccade.station.internal.web.Site;
import dev.saccade.station.internal.web.Sources;
import dev.saccade.station.internal.web.WebServer;
import dev.saccade.station.view.ViewerOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.tinylog.Logger;

/** The viewer, the recorders and RTSP, on one connection. A broker that is down is waited for. */
public final class Station implements AutoCloseable {
  private static final Duration WRITE_TIMEOUT = Duration.ofSeconds(15);
  private static final int SECONDS_BETWEEN_LISTINGS = 10;

  /** The last to start is the first to stop. */
  private final Deque<Runnable> stops = new ArrayDeque<>();

  private final BrokerLog brokerLog = new BrokerLog();
  private final HeapKeeper heap = new HeapKeeper();
  private final RateLimit warnings = RateLimit.forLog();
  private final Sources sources;
  private final String url;
  private final Optional<String> rtspUrl;
  private long seconds;

  /** Throws {@link InputException} if a port, a file or the folder cannot be had. */
  public static Station start(StationOptions options) {
    return new Station(options, WRITE_TIMEOUT);
  }

  /** A page that reads nothing for {@code writeTimeout} is dropped. */
  public Station(StationOptions options, Duration writeTimeout) {
    try {
      ViewerOptions viewer = options.viewer();
      Optional<String> token = viewer.tokenFile().map(Gate::readToken);
      sources = open(options);
      WebServer server =
          new WebServer(new InetSocketAddress(viewer.address(), viewer.port()), writeTimeout);
      stops.push(server::close);
      rtspUrl = options.rtsp().map(this::startRtsp);
      Gate gate = new Gate(viewer.address(), server.port(), token);
      url = PageAddress.of("http", viewer.address(), server.port()) + gate.invitation();
      // Only now, so that a start which fails records and deletes nothing.
      follow(options);
      server.serve(new Site(gate, sources));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private Sources open(StationOptions options) {
    var mqtt = options.viewer().mqtt();
    String role = options.storage().isPresent() ? "station" : "view";
    Connection connection = Connection.open(mqtt, Connection.uniqueId(role));
    stops.push(connection::close);
    Cameras cameras = new Cameras(System::nanoTime, options.cameras());
    Feeds feeds = new Feeds(connection);
    Optional<Recorders> recorders =
        options
            .storage()
            .map(storage -> {
              Library library = Library.open(storage.folder(), options.cameras());
              return new Recorders(library, storage.rules(), connection, feeds, cameras);
            });
    recorders.ifPresent(all -> stops.push(all::close));
    recorders.ifPresent(cameras::tell);
    Snapshots snapshots = new Snapshots(connection, cameras);
    return new Sources(connection, mqtt.url(), cameras, feeds, snapshots, recorders);
  }

  private String startRtsp(StationOptions.Rtsp rtsp) {
    try {
      RtspServer server = RtspServer.start(rtsp.address(), rtsp.password(), new LiveVideo());
      stops.push(server::close);
      return PageAddress.of("rtsp", rtsp.address().getAddress(), server.port());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void follow(StationOptions options) {
    Cameras cameras = sources.cameras();
    options.cameras().named().forEach(cameras::expect);
    sources.recorders().ifPresent(this::expectRecordedCameras);
    for (String kind : Cameras.TOPICS) {
      sources
          .connection()
          .subscribe(
              Topics.everyDevice(kind),
              message -> cameras.accept(kind, message.topic(), message.payload()));
    }
    SplitIds.watch(sources.connection());
    ScheduledExecutorService clock =
        Executors.newSingleThreadScheduledExecutor(
            Thread.ofPlatform().name("station-upkeep").daemon().factory());
    stops.push(clock::close);
    var _ = clock.scheduleWithFixedDelay(this::upkeep, 0, 1, TimeUnit.SECONDS);
  }

  private void upkeep() {
    try {
      brokerLog.note(sources.connection().state());
      sources.snapshots().tidy();
      sources.recorders().ifPresent(this::keepUp);
    } catch (RuntimeException e) {
      if (warnings.allow()) {
        Logger.error(e, "the station's upkeep failed, and is tried again");
      }
    }
  }

  private void keepUp(Recorders recorders) {
    heap.collectIfDue();
    recorders.retention().enforce();
    if (++seconds % SECONDS_BETWEEN_LISTINGS == 0) {
      expectRecordedCameras(recorders);
    }
  }

  // Their recordings play though the broker knows them no more.
  private void expectRecordedCameras(Recorders recorders) {
    try {
      recorders.library().cameras().forEach(sources.cameras()::expect);
    } catch (IOException e) {
      if (warnings.allow()) {
        Logger.warn("Cannot list {}: {}", recorders.library().folder(), Messages.reason(e));
      }
    }
  }

  /** The address to open in a browser. It holds the token if the station made one up. */
  public String url() {
    return url;
  }

  /** With a camera's id after it, the address of that camera's stream. */
  public Optional<String> rtspUrl() {
    return rtspUrl;
  }

  /** Finishes every recording. */
  @Override
  public synchronized void close() {
    while (!stops.isEmpty()) {
      stops.pop().run();
    }
  }

  private final class LiveVideo implements VideoSource {
    @Override
    public boolean knows(String cameraId) {
      return sources.cameras().find(cameraId) != null;
    }

    @Override
    public Subscription watch(String cameraId, VideoListener listener) {
      return sources.feeds().watch(cameraId, listener);
    }

    @Override
    public void requestKeyFrame(String cameraId) {
      sources.feeds().requestKeyFrame(cameraId);
    }
  }
}
