package dev.grapevine.server.internal.clients;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.HashCode;
import com.google.common.hash.Hashing;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** A set of bearer tokens, and whose they are. */
public final class Tokens {
  /** A token is found by its hash, so the time that this takes says nothing of the token. */
  private final Map<HashCode, Caller> callers = new HashMap<>();

  private Tokens() {}

  /**
   * Reads entries of the forms "TOKEN" and "NAME TOKEN".
   *
   * @throws IllegalArgumentException with a cause that quotes none of them
   */
  public static Tokens parse(List<String> entries) {
    Tokens tokens = new Tokens();
    entries.forEach(tokens::add);
    requireNoBareName(tokens, entries);
    return tokens;
  }

  /** Reads the entries that replace these, as {@link #parse} does. */
  public Tokens next(List<String> entries) {
    Tokens next = parse(entries);
    requireNoBareName(this, entries);
    return next;
  }

  /** Whose token this is, if it is one of them. */
  public Optional<Caller> identify(String token) {
    return Optional.ofNullable(callers.get(hash(token)));
  }

  /** A name that has lost its token would itself be a token, easy to guess and with every right. */
  private static void requireNoBareName(Tokens known, List<String> entries) {
    Set<Caller> clients =
        known.callers.values().stream().filter(Caller::isNamed).collect(Collectors.toSet());
    for (String entry : entries) {
      if ((!clients.isEmpty() && entry.matches("[A-Za-z]{1,30}"))
          || clients.contains(new Caller(entry.toLowerCase(Locale.ROOT)))) {
        throw new IllegalArgumentException(
            "a line of the tokens looks like a name without its token; add the token, or remove the line");
      }
    }
  }

  private void add(String entry) {
    String[] words = entry.split("[ \t]+", -1);
    String token = words[words.length - 1];
    if (words.length > 2 || !token.matches("[!-~]+")) {
      throw new IllegalArgumentException(
          "a token must be printable ASCII with no spaces, alone or after a name, as in 'ana TOKEN'");
    }
    Caller caller =
        words.length == 1 ? Caller.UNNAMED : new Caller(words[0].toLowerCase(Locale.ROOT));
    if (words.length == 2 && !Caller.NAME.matcher(caller.name()).matches()) {
      throw new IllegalArgumentException(
          "a client's name comes before its token, and has up to 30 letters, digits and . _ @ -");
    }
    Caller earlier = callers.put(hash(token), caller);
    if (earlier != null && !earlier.equals(caller)) {
      throw new IllegalArgumentException(
          "one token is listed for two clients, or both with and without a name; give each its own");
    }
  }

  private static HashCode hash(String token) {
    return Hashing.sha256().hashString(token, UTF_8);
  }
}
