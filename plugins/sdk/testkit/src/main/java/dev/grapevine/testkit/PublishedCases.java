package dev.grapevine.testkit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.grapevine.api.answer.Pick;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads exact-cases.json. */
final class PublishedCases {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final List<String> TABLES =
      List.of("rumor", "infected", "seeds", "weights", "groups", "quotas");

  private PublishedCases() {}

  static List<ExactCase> of(String family) {
    List<ExactCase> cases = new ArrayList<>();
    try (InputStream file = PublishedCases.class.getResourceAsStream("exact-cases.json")) {
      for (JsonNode json : JSON.readTree(file)) {
        if (json.path("family").asText().equals(family)) {
          cases.add(read(json));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (cases.isEmpty()) {
      throw new IllegalArgumentException("no cases are published for " + family);
    }
    return cases;
  }

  private static ExactCase read(JsonNode json) throws IOException {
    Instance instance = Instance.of(JSON.treeToValue(json.path("edges"), String[].class));
    for (Map.Entry<String, JsonNode> option : json.path("options").properties()) {
      instance = instance.with(option.getKey(), JSON.treeToValue(option.getValue(), Object.class));
    }
    for (String table : TABLES) {
      if (json.has(table)) {
        instance = instance.with(table, JSON.treeToValue(json.path(table), Object.class));
      }
    }
    String role = json.path("values").path(0).has("boosted") ? Pick.BOOST : Pick.SEED;
    Map<Set<ExactCase.Choice>, Double> values = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> entry : json.path("all").properties()) {
      List<String> names =
          entry.getKey().isEmpty() ? List.of() : List.of(entry.getKey().split(",", -1));
      values.put(ExactCase.choices(instance.nodes(names), role), entry.getValue().asDouble());
    }
    return new ExactCase(
        "published " + json.path("options").toString().replace("\"", ""), instance, values);
  }
}
