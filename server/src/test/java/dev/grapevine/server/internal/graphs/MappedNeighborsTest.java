package dev.grapevine.server.internal.graphs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.SPARSE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Adjacency.ProbabilityBy;
import dev.grapevine.server.internal.storage.CheckedReader;
import dev.grapevine.server.internal.storage.FileKind;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "it cannot delete a file that is mapped")
class MappedNeighborsTest {
  private static final int PAGE = 1 << CheckedReader.PAGE_BITS;

  @Test
  void aListMayLieAcrossTwoPages(@TempDir Path folder) throws IOException {
    int[] list = {3, 5, 8, 13};
    Path path = folder.resolve("sparse");
    long length = 28 + 4L * (PAGE + 2) + 4;
    ByteBuffer start = littleEndian(28).put("GRPVGRPH".getBytes(UTF_8)).putInt(1).putLong(length);
    CRC32C checksum = new CRC32C();
    checksum.update(start.array(), 0, 20);
    start.putInt((int) checksum.getValue()).putInt(PAGE + 2);
    ByteBuffer end = littleEndian(20);
    IntStream.of(list).forEach(end::putInt);
    try (FileChannel file = FileChannel.open(path, CREATE_NEW, WRITE, SPARSE)) {
      file.write(start.flip());
      file.write(end.putInt(77).flip(), length - 20);
    }

    Adjacency mapped;
    try (CheckedReader in = CheckedReader.open(path, FileKind.GRAPH, "it", "")) {
      mapped =
          new MappedNeighbors(in.mapInts())
              .adjacency(new int[] {0, PAGE - 2, PAGE + 2}, ProbabilityBy.NODE, new float[2]);
      assertThat(in.readInt()).as("what follows the array").isEqualTo(77);
    }

    float[] byNeighbor = new float[14];
    byNeighbor[8] = 0.5f;
    assertThat(mapped.with(ProbabilityBy.NEIGHBOR, byNeighbor).probability(1, PAGE))
        .isEqualTo(0.5f);
    assertThat(IntStream.range(mapped.begin(1), mapped.end(1)).map(mapped::neighbor).toArray())
        .isEqualTo(list);
    for (int neighbor = 0; neighbor < 15; neighbor++) {
      int index = Arrays.binarySearch(list, neighbor);
      assertThat(mapped.find(1, neighbor))
          .isEqualTo(index >= 0 ? PAGE - 2 + index : index - (PAGE - 2));
    }
  }

  private static ByteBuffer littleEndian(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
