package dev.grapevine.client;

import com.google.common.hash.Hashing;
import com.google.common.io.MoreFiles;
import com.google.protobuf.ByteString;
import dev.grapevine.v1.ErrorReason;
import dev.grapevine.v1.File;
import dev.grapevine.v1.FileServiceGrpc;
import dev.grapevine.v1.HasFileRequest;
import dev.grapevine.v1.UploadFileRequest;
import dev.grapevine.v1.UploadFileResponse;
import io.grpc.Channel;
import io.grpc.stub.BlockingClientCall;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Sends files, and sends them again if the server has dropped them since. */
final class Uploads {
  /** A request has room for 4 MiB, and may hold many files. */
  private static final int MOST_INLINE_BYTES = 128 << 10;

  private static final int CHUNK_BYTES = 256 << 10;

  private final FileServiceGrpc.FileServiceBlockingV2Stub service;
  private final Map<String, Path> pathsByHash = new ConcurrentHashMap<>();

  Uploads(Channel channel) {
    this.service = FileServiceGrpc.newBlockingV2Stub(channel);
  }

  File send(Path path) throws IOException {
    if (!Files.isRegularFile(path) || Files.size(path) <= MOST_INLINE_BYTES) {
      try (InputStream in = Files.newInputStream(path)) {
        return send(path.toString(), in);
      }
    }
    String hash = MoreFiles.asByteSource(path).hash(Hashing.sha256()).toString();
    String sent = ensure(hash, path);
    pathsByHash.put(sent, path);
    return File.newBuilder().setName(path.toString()).setSha256(sent).build();
  }

  File send(String name, InputStream in) throws IOException {
    File.Builder file = File.newBuilder().setName(name);
    byte[] start = in.readNBytes(MOST_INLINE_BYTES + 1);
    return start.length <= MOST_INLINE_BYTES
        ? file.setContent(ByteString.copyFrom(start)).build()
        : file.setSha256(upload(start, in)).build();
  }

  /** Runs a call that names uploads, and once more if one of them had expired. */
  <T> T retrying(Calls.Call<T> call) {
    try {
      return Calls.run(call);
    } catch (GrapevineException e) {
      if (e.reason() != ErrorReason.ERROR_REASON_FILE_NOT_FOUND) {
        throw e;
      }
      pathsByHash.values().removeIf(Files::notExists);
      for (Map.Entry<String, Path> sent : pathsByHash.entrySet()) {
        try {
          ensure(sent.getKey(), sent.getValue());
        } catch (IOException unreadable) {
          e.addSuppressed(unreadable);
        }
      }
      return Calls.run(call);
    }
  }

  private String ensure(String hash, Path path) throws IOException {
    HasFileRequest question = HasFileRequest.newBuilder().setSha256(hash).build();
    if (Calls.run(() -> service.hasFile(question)).getPresent()) {
      return hash;
    }
    try (InputStream in = Files.newInputStream(path)) {
      return upload(in.readNBytes(CHUNK_BYTES), in);
    }
  }

  private String upload(byte[] start, InputStream rest) throws IOException {
    BlockingClientCall<UploadFileRequest, UploadFileResponse> call = service.uploadFile();
    try {
      byte[] buffer = Arrays.copyOf(start, CHUNK_BYTES);
      int length = start.length;
      while (length > 0) {
        UploadFileRequest chunk =
            UploadFileRequest.newBuilder().setChunk(ByteString.copyFrom(buffer, 0, length)).build();
        // A write waits for room, and is false once the server has ended the call.
        length = Calls.run(() -> call.write(chunk)) ? rest.readNBytes(buffer, 0, CHUNK_BYTES) : 0;
      }
      call.halfClose();
      return Calls.run(() -> Calls.read(call, response -> true)).getSha256();
    } finally {
      call.cancel("the upload has ended", null);
    }
  }
}
