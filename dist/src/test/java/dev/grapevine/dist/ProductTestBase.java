package dev.grapevine.dist;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(OS.WINDOWS)
abstract class ProductTestBase {
  static final String SOLVE = "solve im --graph SAMPLE/graph.txt -k 5";

  static final String ENDLESS = "solve endless --graph SAMPLE/graph.txt";

  @TempDir Path folder;
  Product product;

  @BeforeEach
  void open() {
    product = new Product(folder);
  }

  @AfterEach
  void close() {
    product.close();
  }
}
