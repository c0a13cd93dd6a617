package dev.roamcache.systemtests.jdbc;

import static dev.roamcache.systemtests.jdbc.Shop.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.roamcache.client.Options;
import dev.roamcache.client.Roamcache;
import dev.roamcache.jdbc.RoamcacheDataSource;
import dev.roamcache.systemtests.harness.Platform;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** URLs, shared caches, and objects that are closed. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ConnectingTest {
  @AutoClose private final Shop shop = new Shop();

  @AfterEach
  void closeConnections() throws SQLException {
    shop.closeConnections();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ?token=SECRET | must have the form
          ftp://127.0.0.1?token=SECRET | must have the form
          http://127.0.0.1:port?token=SECRET | must have the form
          http://127.0.0.1:99999?token=SECRET | must have the form
          http://me:SECRET@127.0.0.1 | must have the form
          $url&token=SECRET | must have the form
          $url | there is no token
          $url?SECRET | NAME=VALUE
          $url?token=SECRET%zz | starts no escape
          $url?token=SECRET&flie=a.db | there is no setting 'flie'
          $url?token=SECRET&file= | file is empty
          $url?token=SECRET&consistency=firm | [auto, strict, weak]
          $url?token=SECRET&partial=yes | [false, true]
          """)
  void aBadUrlIsExplainedWithoutShowingTheToken(String rest, String explanation) {
    String url = "jdbc:roamcache:" + rest.replace("$url", shop.platform.url().toString());
    assertThatThrownBy(() -> DriverManager.getConnection(url))
        .isInstanceOf(SQLException.class)
        .hasMessageContaining(explanation)
        .hasMessageNotContaining("SECRET");
  }

  @Test
  void connectionsToOneFileShareACacheThatClosesWithTheLast(@TempDir Path folder)
      throws SQLException {
    Path file = folder.resolve("app.db");
    Connection first = shop.connect("file=" + file);
    Properties properties = new Properties();
    properties.putAll(
        Map.of("token", shop.token, "store", folder.resolve("./app.db"), "partial", true));
    try (Connection second = DriverManager.getConnection(shop.url, properties)) {
      shop.leave(first.unwrap(Roamcache.class));
      shop.update(first, "UPDATE $t_customer SET note = 'kept' WHERE id = 1");
      first.close();
      first.close();
      assertThat(shop.rows(second, "SELECT note FROM $t_customer WHERE id = 1"))
          .isEqualTo("[[kept]]");
      assertThat(second.isValid(1)).isTrue();
      assertThat(second.getMetaData().getURL()).isEqualTo(shop.url);
    }
    try (Roamcache reopened =
        Roamcache.open(Options.of(shop.platform.url().toString(), shop.token).file(file))) {
      assertThat(reopened.connect().aborted()).isEmpty();
    }
    assertThat(shop.master("SELECT note FROM $t_customer WHERE id = 1")).isEqualTo("[[kept]]");
  }

  @Test
  void anotherTokenOrPlatformDoesNotGetAnOpenStore(@TempDir Path folder) throws SQLException {
    String file = "file=" + folder.resolve("app.db");
    String other = shop.platform.deviceToken(Platform.unique("other"));
    Connection first = shop.connect(file);
    assertFails("28000", () -> shop.connect(file + "&token=" + other));
    assertFails(
        "08004", () -> DriverManager.getConnection(shop.url + "/other?" + file, null, shop.token));
    first.close();
    assertFails("28000", () -> shop.connect(file + "&token=" + other));
    assertThat(shop.connect(file).isValid(0)).isTrue();
  }

  @Test
  void threadsThatOpenAndCloseOneStoreLoseNoWrite(@TempDir Path folder) throws Exception {
    String settings = "file=" + folder.resolve("app.db");
    shop.leave(shop.connect(settings).unwrap(Roamcache.class));
    shop.closeConnections();
    Callable<Integer> raise =
        () -> {
          try (Connection connection =
              DriverManager.getConnection(shop.url + "?" + settings, null, shop.token)) {
            return shop.update(
                connection, "UPDATE $t_customer SET credit = credit + 1 WHERE id = 2");
          }
        };
    ExecutorService threads = Executors.newFixedThreadPool(4);
    try {
      for (Future<Integer> raised : threads.invokeAll(Collections.nCopies(20, raise))) {
        assertThat(raised.get()).isEqualTo(1);
      }
    } finally {
      threads.shutdown();
    }
    assertThat(shop.rows(shop.connect(settings), "SELECT credit FROM $t_customer WHERE id = 2"))
        .isEqualTo("[[40.00]]");
  }

  @Test
  void inMemoryEachTokenHasItsOwnCache() throws SQLException {
    shop.connect().unwrap(Roamcache.class).disconnectNow();
    assertFails(
        "55R02", () -> shop.rows(shop.connect("consistency=strict"), "SELECT 1 FROM $t_sale"));
    Connection other = shop.connect("token=" + shop.platform.deviceToken(Platform.unique("other")));
    assertThat(shop.rows(other, "SELECT count(*) FROM $t_sale")).isEqualTo("[[2]]");
  }

  @Test
  void aDataSourceLeavesItsCacheOpen() throws SQLException {
    Connection outliving;
    try (Roamcache cache = Roamcache.open(Options.of(shop.platform.url().toString(), shop.token))) {
      DataSource source = new RoamcacheDataSource(cache);
      source.getConnection().close();
      outliving = source.getConnection();
      assertThat(outliving.unwrap(Roamcache.class)).isSameAs(cache);
      assertThat(outliving.isValid(0)).isTrue();
      assertFails("0A000", () -> source.getConnection("someone", "else"));
    }
    assertThat(outliving.isValid(0)).isFalse();
    assertFails("08003", () -> shop.rows(outliving, "SELECT 1"));
  }

  @Test
  void whatIsClosedSaysSo() throws SQLException {
    Connection connection = shop.connect();
    Statement statement = connection.createStatement();
    ResultSet earlier = statement.executeQuery("SELECT 1");
    ResultSet later = statement.executeQuery("SELECT 2");
    assertThat(assertFails("55000", earlier::next)).hasMessage("the result is closed");
    statement.closeOnCompletion();
    later.close();
    assertThat(assertFails("55000", () -> statement.execute("SELECT 1")))
        .hasMessage("the statement is closed");

    PreparedStatement prepared = connection.prepareStatement("SELECT 1");
    ResultSet result = prepared.executeQuery();
    connection.close();
    assertThat(List.of(connection.isClosed(), prepared.isClosed(), result.isClosed()))
        .containsOnly(true);
    assertThat(assertFails("08003", result::next)).hasMessage("the connection is closed");
    assertFails("08003", prepared::executeQuery);
    assertFails("08003", connection::createStatement);
    assertFails("08003", connection::commit);
  }
}
