package dev.saccade.station.internal.recording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.link.VideoUnit;
import dev.saccade.station.TestVideo;
import dev.saccade.station.internal.mp4.PlainMp4;
import dev.saccade.station.receive.RecordingRules;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What other programs make of a recording that has ended. */
class FinishedFileTest extends RecordingFixture {
  private static final double HALF_A_FRAME = 0.05;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everyReaderGetsTheLengthAcrossAPause(boolean bFrames) throws Exception {
    TestVideo video = bFrames ? TestVideo.withBFrames() : TestVideo.plain();
    try (Recording recording = new Recording(output(), RecordingRules.ONE_FILE)) {
      write(recording, video.units(0, 20));
      recording.doWork(2 * SECOND);
      write(recording, video.units(1300, 1330));
    }
    List<VideoUnit> units = video.ranges(0, 20, 1300, 1330);
    TestVideo.assertRecorded(units, output());

    String path = output().toString();
    String millis = run("mediainfo", "--Inform=General;%Duration%", path);
    assertEquals(133, Double.parseDouble(millis) / 1000, HALF_A_FRAME);
    String found = run("gst-discoverer-1.0", "--timeout=60", path);
    Matcher time = Pattern.compile("Duration: 0:(\\d+):([\\d.]+)").matcher(found);
    assertTrue(time.find() && found.contains("Seekable: yes"), found);
    assertEquals(
        133,
        60 * Integer.parseInt(time.group(1)) + Double.parseDouble(time.group(2)),
        HALF_A_FRAME);
    try (FileChannel file = FileChannel.open(output())) {
      assertEquals(133, PlainMp4.millis(file) / 1000.0, HALF_A_FRAME);
    }

    String afterSeek =
        Ffmpeg.probe(
            "-read_intervals",
            "131.5%+#1",
            "-show_entries",
            "packet=pts_time",
            "-of",
            "csv=p=0",
            path);
    assertEquals(131, Double.parseDouble(afterSeek), HALF_A_FRAME);
  }

  private static String run(String... command) throws IOException, InterruptedException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, process.waitFor(), output);
    return output;
  }
}
