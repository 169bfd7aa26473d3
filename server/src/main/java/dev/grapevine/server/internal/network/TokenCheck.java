package dev.grapevine.server.internal.network;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_UNAUTHENTICATED;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.files.FileMessages;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.StatusRuntimeException;
import java.security.MessageDigest;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Refuses calls that lack one of the bearer tokens, before their first message is read. */
final class TokenCheck implements ServerInterceptor {
  private static final Metadata.Key<String> AUTHORIZATION =
      Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);
  private static final Pattern BEARER = Pattern.compile("(?i)bearer +(\\S+) *");

  /** Probes of load balancers carry no token, and learn nothing but "serving". */
  private static final String OPEN_METHOD = "grpc.health.v1.Health/Check";

  /** Hashes have one length, so the time that a comparison takes says nothing of a token. */
  private final List<byte[]> hashes;

  TokenCheck(List<String> tokens) {
    hashes = tokens.stream().map(TokenCheck::hash).toList();
  }

  @Override
  public <I, O> ServerCall.Listener<I> interceptCall(
      ServerCall<I, O> call, Metadata headers, ServerCallHandler<I, O> next) {
    String header = headers.get(AUTHORIZATION);
    if (hashes.isEmpty()
        || call.getMethodDescriptor().getFullMethodName().equals(OPEN_METHOD)
        || (header != null && accepts(header))) {
      return next.startCall(call, headers);
    }
    StatusRuntimeException refusal =
        Failure.of(
                ERROR_REASON_UNAUTHENTICATED,
                "%s",
                header == null ? "this server needs a bearer token" : "the bearer token is wrong")
            .toStatus();
    call.close(refusal.getStatus(), Objects.requireNonNull(refusal.getTrailers()));
    return new ServerCall.Listener<>() {};
  }

  private boolean accepts(String header) {
    Matcher bearer = BEARER.matcher(header);
    if (!bearer.matches()) {
      return false;
    }
    byte[] given = hash(bearer.group(1));
    return hashes.stream().anyMatch(known -> MessageDigest.isEqual(known, given));
  }

  private static byte[] hash(String token) {
    return FileMessages.newDigest().digest(token.getBytes(UTF_8));
  }
}
