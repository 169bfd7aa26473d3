package dev.grapevine.server.internal;

import com.google.common.base.Suppliers;
import io.grpc.BindableService;
import io.grpc.HandlerRegistry;
import io.grpc.ServerMethodDefinition;
import io.grpc.ServerServiceDefinition;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A service that is not even loaded until a call asks for a method that no other one has. */
final class LazyService extends HandlerRegistry {
  private final Supplier<ServerServiceDefinition> definition;

  LazyService(Supplier<BindableService> service) {
    definition = Suppliers.memoize(() -> service.get().bindService());
  }

  @Override
  public @Nullable ServerMethodDefinition<?, ?> lookupMethod(
      String method, @Nullable String authority) {
    return definition.get().getMethod(method);
  }
}
