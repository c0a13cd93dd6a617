package dev.roamcache.bench.reads;

import dev.roamcache.client.Options;
import dev.roamcache.client.Roamcache;
import dev.roamcache.tools.connection.Profile;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;

/** A shop on the master, on offer to devices until it is closed. */
final class PublishedShop implements AutoCloseable {
  private final Profile profile;
  private final Shop shop;

  PublishedShop(Profile profile, int rows, boolean indexed) throws SQLException {
    this.profile = profile;
    shop = new Shop("shop_" + Long.toString(System.currentTimeMillis(), 36), rows);
    try (Connection database = profile.connect()) {
      shop.create(database, indexed);
    }
    profile.rest().put("/v1/tables/" + shop.orders(), Map.of());
    profile.rest().put("/v1/tables/" + shop.lines(), Map.of());
  }

  Shop shop() {
    return shop;
  }

  String url() {
    return profile.url();
  }

  String token(String device) {
    return profile.rest().deviceToken(shop.prefix() + "-" + device, Map.of(), 3600);
  }

  Roamcache open(String device, Path store) {
    return Roamcache.open(Options.of(url(), token(device)).file(store));
  }

  @Override
  public void close() throws SQLException {
    profile.rest().delete("/v1/tables/" + shop.lines());
    profile.rest().delete("/v1/tables/" + shop.orders());
    try (Connection database = profile.connect();
        Statement statement = database.createStatement()) {
      statement.execute("DROP TABLE " + shop.lines() + ", " + shop.orders());
    }
  }
}
