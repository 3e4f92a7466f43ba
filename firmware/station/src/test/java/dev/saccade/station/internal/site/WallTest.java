package dev.saccade.station.internal.site;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Browser;
import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.station.TestCamera;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A site in Chromium: the wall, an event from the timeline, and many windows. */
class WallTest extends StationFixture {
  /** One more than the connections that a browser allows a host. */
  private static final int WINDOWS = 7;

  private Browser browser;

  @Test
  void seesTheWallPlaysAnEventAndHasSevenWindowsPlayingAtOnce(@TempDir Path profile)
      throws IOException {
    byte[] jpeg = Ffmpeg.run("-f lavfi -i testsrc2=size=64x36 -frames:v 1 -f mjpeg -".split(" "));
    startStation();
    TestCamera gate = recordedCamera("gate");
    TestCamera yard = recordedCamera("yard");
    List.of(gate, yard).forEach(camera -> camera.answerSnapshots(jpeg));
    yard.publish("events", "{\"type\":\"fault\",\"stage\":\"camera\",\"reason\":\"unplugged\"}");
    gate.send(video.units(1, 0, 300, i -> i >= 200 && i < 220));
    AtomicInteger next = new AtomicInteger(300);
    Runnable film = () -> gate.send(List.of(video.unit(1, next.getAndIncrement(), false)));
    var _ =
        closeLater(Executors.newSingleThreadScheduledExecutor())
            .scheduleAtFixedRate(film, 0, 100, TimeUnit.MILLISECONDS);
    browser = closeLater(new Browser(profile));
    browser.resize(1280, 800);
    browser.open(station.url());

    seeTheWall();
    playAnEvent();
    playInManyWindows();
    assertEquals(1, yard.keyFrameRequests(), "the wall asks for no video by itself");
    assertEquals(List.of(), browser.errors());
  }

  private void seeTheWall() {
    browser.await("[...tiles.querySelectorAll('img')].map(i => i.naturalWidth).join() === '64,64'");
    browser.await(
        "document.querySelector('nav [data-tone=bad]').innerText === 'The camera failed'");
    browser.click("[data-camera=gate] button", 0.5);
    browser.await("tiles.querySelector('video.shown').videoWidth === 96");
  }

  private void playAnEvent() {
    browser.click("[data-camera=gate] a", 0.5);
    browser.await("cover.hidden && video.videoWidth === 96");
    browser.evaluate("replay.onseeked = () => window.reached ??= replay.currentTime");
    browser.click("#event-list [data-type=motion]:enabled", 0.5);
    browser.await(
        "replay.checkVisibility() && replay.videoWidth === 96 && replay.currentTime > 18.3");
    assertEquals(18, Double.parseDouble(browser.evaluate("reached")), 0.5, "2 s before the motion");
    assertTrue(browser.evaluate("download.href").contains(nameAt("gate", 0)));

    browser.evaluate("(replay.onseeked = () => window.sought ??= replay.currentTime)");
    browser.click("#scrub", 0.05);
    browser.await("sought > 0 && sought < 15");
    browser.click("#to-live", 0.5);
  }

  private void playInManyWindows() {
    for (int window = 1; window < WINDOWS; window++) {
      browser.newWindow();
      browser.resize(390, 300);
      browser.open(station.url() + "#gate");
      browser.await("cover.hidden && video.videoWidth === 96");
    }
    for (int window = 0; window < WINDOWS; window++) {
      browser.switchTo(window);
      browser.evaluate("window.before = video.getVideoPlaybackQuality().totalVideoFrames");
    }
    for (int window = 0; window < WINDOWS; window++) {
      browser.switchTo(window);
      browser.await(
          "cover.hidden && video.getVideoPlaybackQuality().totalVideoFrames > before + 3");
    }
  }
}
