package dev.saccade.runtime.system;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;

/** Sends to a Unix datagram socket, which Java's channels cannot. For 64-bit Linux. */
final class NotifySocket {
  private static final short AF_UNIX = 1;
  private static final int SOCK_DGRAM = 2;
  private static final int SOCK_CLOEXEC = 0x80000;
  private static final int MSG_DONTWAIT = 0x40;

  // struct sockaddr_un { unsigned short sun_family; char sun_path[108]; }
  private static final int PATH_OFFSET = 2;
  private static final int MAX_PATH = 107;

  private static final MethodHandle SOCKET =
      function("socket", FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT));
  private static final MethodHandle SENDTO =
      function(
          "sendto",
          FunctionDescriptor.of(
              JAVA_LONG, JAVA_INT, ADDRESS, JAVA_LONG, JAVA_INT, ADDRESS, JAVA_INT));
  private static final MethodHandle CLOSE =
      function("close", FunctionDescriptor.of(JAVA_INT, JAVA_INT));

  private NotifySocket() {}

  private static MethodHandle function(String name, FunctionDescriptor descriptor) {
    Linker linker = Linker.nativeLinker();
    return linker.downcallHandle(linker.defaultLookup().findOrThrow(name), descriptor);
  }

  /** Sends one datagram without waiting. A leading {@code @} names an abstract socket. */
  static void send(String socketName, String text) throws IOException {
    byte[] path = socketName.getBytes(UTF_8);
    if (path.length == 0 || path.length > MAX_PATH || (path[0] != '/' && path[0] != '@')) {
      throw new IOException(socketName + " does not name a Unix socket");
    }
    if (path[0] == '@') {
      path[0] = 0;
    }
    long sent;
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment address = arena.allocate(PATH_OFFSET + path.length, Short.BYTES);
      address.set(JAVA_SHORT, 0, AF_UNIX);
      MemorySegment.copy(path, 0, address, JAVA_BYTE, PATH_OFFSET, path.length);
      sent = sendTo(address, arena.allocateFrom(JAVA_BYTE, text.getBytes(UTF_8)));
    }
    if (sent < 0) {
      throw new IOException(socketName + " does not take messages");
    }
  }

  private static long sendTo(MemorySegment address, MemorySegment message) throws IOException {
    try {
      int socket = (int) SOCKET.invokeExact((int) AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
      if (socket < 0) {
        return socket;
      }
      long sent =
          (long)
              SENDTO.invokeExact(
                  socket,
                  message,
                  message.byteSize(),
                  MSG_DONTWAIT,
                  address,
                  (int) address.byteSize());
      var _ = (int) CLOSE.invokeExact(socket);
      return sent;
    } catch (Throwable e) {
      throw new IOException("the C library's socket calls failed", e);
    }
  }
}
