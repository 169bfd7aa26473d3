package dev.grapevine.formats.table;

/** Orders texts as people do, with "group 2" before "group 10". */
final class NaturalOrder {
  private NaturalOrder() {}

  static int compare(String left, String right) {
    int leftAt = 0;
    int rightAt = 0;
    while (leftAt < left.length() && rightAt < right.length()) {
      int leftEnd = digitsEnd(left, leftAt);
      int rightEnd = digitsEnd(right, rightAt);
      int order;
      if (leftEnd > leftAt && rightEnd > rightAt) {
        order = Integer.compare(leftEnd - leftAt, rightEnd - rightAt);
        order =
            order != 0
                ? order
                : left.substring(leftAt, leftEnd).compareTo(right.substring(rightAt, rightEnd));
        leftAt = leftEnd;
        rightAt = rightEnd;
      } else {
        order =
            Character.compare(
                Character.toLowerCase(left.charAt(leftAt++)),
                Character.toLowerCase(right.charAt(rightAt++)));
      }
      if (order != 0) {
        return order;
      }
    }
    int order = Integer.compare(left.length() - leftAt, right.length() - rightAt);
    return order != 0 ? order : left.compareTo(right);
  }

  private static int digitsEnd(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }
}
