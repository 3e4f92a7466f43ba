package dev.saccade.link.internal.device;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.saccade.config.InputException;
import dev.saccade.link.Command;
import dev.saccade.link.Message;
import dev.saccade.link.Samples;
import dev.saccade.link.Topics;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandTest {
  private final AtomicLong now = new AtomicLong();
  private final CommandGate gate = new CommandGate(now::get);

  private long admitted(Command command, int attempts) {
    Message message = new Message("a", command.payload(), false);
    return IntStream.range(0, attempts).filter(_ -> gate.admit(message).isPresent()).count();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"command\":\"key_frame\"}",
        "\uFEFF { \"command\" : \"KeyFrame\" }\r\n",
        "{\"from\":[1,2],\"command\":\"key-frame\"}"
      })
  void aCommandIsReadAsPeopleWriteIt(String json) {
    assertEquals(Optional.of(Command.KEY_FRAME), CommandGate.parse(json.getBytes(UTF_8)));
  }

  @Test
  void anythingElseIsIgnored() {
    String oversized = "{\"command\":\"snapshot\"" + " ".repeat(CommandGate.MAX_BYTES) + "}";
    for (String text :
        List.of(
            "",
            "null",
            "[]",
            "{}",
            "{\"command\":7}",
            "{\"command\":\"reboot\"}",
            "{\"command\":",
            "{\"a\":" + "[".repeat(1010),
            oversized)) {
      assertEquals(Optional.empty(), CommandGate.parse(text.getBytes(UTF_8)), text);
    }
  }

  @Test
  void damagedJsonNeverBecomesAnotherCommand() {
    Random random = new Random(5);
    for (int round = 0; round < 1000; round++) {
      byte[] payload = Command.SNAPSHOT.payload();
      random
          .ints(1 + random.nextInt(3), 0, payload.length)
          .forEach(at -> payload[at] = (byte) random.nextInt());
      assertNotEquals(Optional.of(Command.KEY_FRAME), CommandGate.parse(payload));
    }
  }

  @Test
  void eachCommandHasARateOfItsOwn() {
    assertEquals(3, admitted(Command.KEY_FRAME, 100));
    assertEquals(3, admitted(Command.SNAPSHOT, 100));
    now.addAndGet(Duration.ofSeconds(2).toNanos());
    assertEquals(2, admitted(Command.KEY_FRAME, 100));
    assertEquals(1, admitted(Command.SNAPSHOT, 100));
    now.addAndGet(Duration.ofDays(1).toNanos());
    assertEquals(3, admitted(Command.KEY_FRAME, 100));
  }

  @Test
  void onlyAValidIdMakesOrNamesATopic() {
    assertEquals(Optional.of("gate-1"), Topics.deviceOf(Samples.TOPICS.configState()));
    for (String id : List.of("all", "a+", "#", "", "<b>")) {
      assertThrows(InputException.class, () -> Topics.of(id));
      assertEquals(Optional.empty(), Topics.deviceOf("saccade/" + id + "/status"));
    }
    assertEquals(Optional.empty(), Topics.deviceOf("saccade"));
  }
}
