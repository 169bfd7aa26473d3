package dev.grapevine.formats.internal.numbered;

import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Words;
import dev.grapevine.formats.internal.text.Lines;
import dev.grapevine.formats.internal.text.Text;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.io.IOException;

/**
 * Tells METIS from an edge list, since both are bare numbers. In METIS, row i lists node j just
 * when row j lists node i, which the top of an edge list does not do by chance.
 */
public final class MetisSniffer {
  private static final int MOST_ROWS = 1 << 10;
  private static final int MOST_NEIGHBORS = 1 << 16;

  private final MetisHeader header;
  private final LongOpenHashSet arcs = new LongOpenHashSet();
  private final IntSet widths = new IntOpenHashSet();
  private int rows;

  private MetisSniffer(MetisHeader header) {
    this.header = header;
  }

  public static boolean isMetis(Text text) throws IOException {
    if (text.options().header().isPresent() || !text.options().delimiter().isEmpty()) {
      return false;
    }
    try (Lines lines = text.lines()) {
      MetisHeader header = MetisHeader.parse(Fields.nextLine(lines, false));
      return header != null && new MetisSniffer(header).fits(lines);
    }
  }

  private boolean fits(Lines lines) throws IOException {
    while (rows < Math.min(MOST_ROWS, header.nodes()) && arcs.size() < MOST_NEIGHBORS) {
      String line = Fields.nextLine(lines, true);
      if (line == null) {
        break;
      } else if (!readRow(new Words(line))) {
        return false;
      }
    }
    boolean mutual = false;
    for (long arc : arcs.toLongArray()) {
      if ((int) arc <= rows) {
        if (!arcs.contains(Long.rotateLeft(arc, 32))) {
          return false;
        }
        mutual = true;
      }
    }
    // Rows of three or more lengths are no edge list either, so METIS will give the better error.
    return widths.size() > 2
        || (mutual
            && (Fields.nextLine(lines, false) == null
                ? arcs.size() == 2 * header.edges()
                : rows < header.nodes()));
  }

  private boolean readRow(Words words) {
    rows++;
    for (int skipped = 0; skipped < header.leading(); skipped++) {
      words.next();
    }
    int width = 0;
    for (; words.hasNext() && width < MOST_NEIGHBORS; width++) {
      long neighbor = Numbers.whole(words.next());
      boolean weighed = !header.edgeWeights() || Numbers.isNumber(words.next());
      if (neighbor < 1 || neighbor > Math.min(header.nodes(), Integer.MAX_VALUE) || !weighed) {
        return false;
      }
      arcs.add((long) rows << 32 | neighbor);
    }
    if (width > 0) {
      widths.add(width);
    }
    return true;
  }
}
