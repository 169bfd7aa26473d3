package dev.grapevine.cli.terminal;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.MessageOrBuilder;
import com.google.protobuf.util.JsonFormat;

/** JSON that is safe in a terminal and in a page. Zeros and empty lists are printed too. */
public final class Json {
  private Json() {}

  /** A message in protobuf's JSON form, on one line. */
  public static String line(MessageOrBuilder message) {
    return print(printer().omittingInsignificantWhitespace(), message);
  }

  public static String line(JsonElement tree) {
    return harmless(new GsonBuilder().create().toJson(tree));
  }

  public static JsonObject tree(MessageOrBuilder message) {
    return JsonParser.parseString(line(message)).getAsJsonObject();
  }

  public static void print(Terminal terminal, MessageOrBuilder message) {
    terminal.out().println(print(printer(), message));
  }

  public static void print(Terminal terminal, JsonElement tree) {
    terminal.out().println(harmless(new GsonBuilder().setPrettyPrinting().create().toJson(tree)));
  }

  private static JsonFormat.Printer printer() {
    return JsonFormat.printer().alwaysPrintFieldsWithNoPresence().sortingMapKeys();
  }

  private static String print(JsonFormat.Printer printer, MessageOrBuilder message) {
    try {
      return harmless(printer.print(message));
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalArgumentException(e);
    }
  }

  /** Such characters can stand only inside a string, where an escape means the same. */
  private static String harmless(String json) {
    return Text.escape(
        json, c -> c == '<' || (c != '\n' && Text.isUnsafe(c)) ? Text.unicodeEscape(c) : null);
  }
}
