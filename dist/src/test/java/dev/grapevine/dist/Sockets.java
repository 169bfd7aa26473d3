package dev.grapevine.dist;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Reads where a process listens from Linux's /proc. */
final class Sockets {
  /** 127.0.0.1 as the kernel prints it, for a socket of IPv4 and of IPv6. */
  static final List<String> LOOPBACK = List.of("0100007F", "0000000000000000FFFF00000100007F");

  private static final String LISTENING = "0A";

  private Sockets() {}

  static List<String> listeningAddresses(long pid) throws IOException {
    Set<String> open = new HashSet<>();
    try (Stream<Path> descriptors = Files.list(Path.of("/proc/" + pid + "/fd"))) {
      for (Path descriptor : descriptors.toList()) {
        try {
          open.add(Files.readSymbolicLink(descriptor).toString());
        } catch (NoSuchFileException closedMeanwhile) {
          continue;
        }
      }
    }
    List<String> addresses = new ArrayList<>();
    for (Path table :
        Stream.of("/proc/net/tcp", "/proc/net/tcp6").map(Path::of).filter(Files::exists).toList()) {
      for (String line : Files.readAllLines(table)) {
        String[] cells = line.strip().split(" +");
        if (cells[3].equals(LISTENING) && open.contains("socket:[" + cells[9] + "]")) {
          addresses.add(cells[1].split(":")[0]);
        }
      }
    }
    return addresses;
  }
}
