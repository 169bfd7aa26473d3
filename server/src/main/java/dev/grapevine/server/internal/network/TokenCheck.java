package dev.grapevine.server.internal.network;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_UNAUTHENTICATED;

import dev.grapevine.server.ListenSettings;
import dev.grapevine.server.SharingSettings;
import dev.grapevine.server.internal.clients.Caller;
import dev.grapevine.server.internal.clients.Tokens;
import dev.grapevine.server.internal.errors.Failure;
import io.grpc.Contexts;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.StatusRuntimeException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Refuses calls that lack one of the bearer tokens, before their first message is read, and tells
 * the others' services who calls.
 */
final class TokenCheck implements ServerInterceptor, Runnable {
  private static final Metadata.Key<String> AUTHORIZATION =
      Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);
  private static final Pattern BEARER = Pattern.compile("(?i)bearer +(\\S+) *");

  /** Probes of load balancers carry no token, and learn nothing but whether it is serving. */
  private static final String OPEN_METHOD = "grpc.health.v1.Health/Check";

  /** Fixed at the start, so that an emptied file shuts everyone out instead of letting them in. */
  private final boolean required;

  private final Reloaded<List<String>> entries;
  private volatile Tokens tokens = Tokens.parse(List.of());

  TokenCheck(ListenSettings listen, SharingSettings sharing) {
    required = !listen.tokens().isEmpty();
    entries =
        new Reloaded<>(
            "the tokens",
            listen.tokens(),
            sharing.currentTokens().orElse(listen::tokens),
            next -> tokens = tokens.next(next));
  }

  /** Looks for a change of the tokens. */
  @Override
  public void run() {
    entries.run();
  }

  /** Who calls, unless the call is to be refused. */
  Optional<Caller> identify(Metadata headers) {
    if (!required) {
      return Optional.of(Caller.UNNAMED);
    }
    return Optional.ofNullable(headers.get(AUTHORIZATION))
        .map(BEARER::matcher)
        .filter(Matcher::matches)
        .flatMap(bearer -> tokens.identify(bearer.group(1)));
  }

  @Override
  public <I, O> ServerCall.Listener<I> interceptCall(
      ServerCall<I, O> call, Metadata headers, ServerCallHandler<I, O> next) {
    if (call.getMethodDescriptor().getFullMethodName().equals(OPEN_METHOD)) {
      return next.startCall(call, headers);
    }
    Optional<Caller> caller = identify(headers);
    if (caller.isPresent()) {
      return Contexts.interceptCall(caller.get().context(), call, headers, next);
    }
    StatusRuntimeException refusal =
        Failure.of(
                ERROR_REASON_UNAUTHENTICATED,
                "%s",
                headers.containsKey(AUTHORIZATION)
                    ? "the bearer token is wrong"
                    : "this server needs a bearer token")
            .toStatus();
    call.close(refusal.getStatus(), Objects.requireNonNull(refusal.getTrailers()));
    return new ServerCall.Listener<>() {};
  }
}
