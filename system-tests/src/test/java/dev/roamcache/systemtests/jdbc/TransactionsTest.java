package dev.roamcache.systemtests.jdbc;

import static dev.roamcache.systemtests.jdbc.Shop.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.roamcache.systemtests.harness.Platform;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLTransactionRollbackException;
import java.sql.Statement;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** What a connection with autocommit off holds, and when. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class TransactionsTest {
  private static final String CREDIT = "SELECT credit FROM $t_customer WHERE id = 1";
  private static final String RAISE = "UPDATE $t_customer SET credit = credit + 1 WHERE id = 1";

  @AutoClose private final Shop shop = new Shop();

  @AfterEach
  void reset() throws SQLException {
    shop.closeConnections();
    shop.platform.sql(shop.fill("UPDATE $t_customer SET credit = 10"));
  }

  private Connection manual() throws SQLException {
    Connection connection = shop.connect();
    connection.setAutoCommit(false);
    return connection;
  }

  @Test
  void aConnectionThatOnlyReadsHoldsUpNoWriter() throws SQLException {
    Connection reader = manual();
    assertThat(shop.rows(reader, CREDIT)).isEqualTo("[[10.00]]");
    shop.update(shop.connect(), RAISE);
    assertThat(shop.rows(reader, CREDIT)).isEqualTo("[[11.00]]");
  }

  @Test
  void othersReadOnDuringAWriteAndSeeItOnlyOnceCommitted() throws SQLException {
    Connection writer = manual();
    Connection other = shop.connect();
    shop.update(writer, RAISE);
    assertThat(shop.rows(writer, CREDIT)).isEqualTo("[[11.00]]");
    assertThat(shop.rows(other, CREDIT)).isEqualTo("[[10.00]]");
    assertFails("55P03", () -> shop.update(other, RAISE));
    writer.commit();
    assertThat(shop.rows(other, CREDIT)).isEqualTo("[[11.00]]");
    assertThat(shop.master(CREDIT)).isEqualTo("[[11.00]]");
  }

  @Test
  void aWaitingWriterCanBeCancelledAndRunsOnceTheOtherEnds() throws SQLException {
    Connection holder = manual();
    shop.update(holder, RAISE);
    Statement waiter = shop.connect().createStatement();
    CompletableFuture<?> cancelled =
        CompletableFuture.runAsync(
            () -> assertFails("57014", () -> waiter.execute(shop.fill(RAISE))));
    Platform.eventually()
        .until(
            () -> {
              waiter.cancel();
              return cancelled.isDone();
            });
    cancelled.join();

    CompletableFuture<Throwable> second =
        CompletableFuture.supplyAsync(() -> catchThrowable(() -> waiter.execute(shop.fill(RAISE))));
    holder.close();
    assertThat(second.join()).isNull();
    assertThat(shop.master(CREDIT)).isEqualTo("[[11.00]]");
  }

  @Test
  void aRollbackDropsWritesAndTurningAutocommitOnCommitsThem() throws SQLException {
    Connection connection = manual();
    shop.update(connection, RAISE);
    connection.rollback();
    shop.update(connection, RAISE);
    assertFails("25001", () -> connection.setReadOnly(true));
    assertThatThrownBy(connection::setSavepoint)
        .isInstanceOf(SQLFeatureNotSupportedException.class);
    connection.setAutoCommit(true);
    assertFails("25P01", connection::commit);
    shop.update(connection, "BEGIN; " + RAISE + "; ROLLBACK");
    connection.setReadOnly(true);
    assertFails("25006", () -> shop.update(connection, RAISE));
    assertThat(shop.master(CREDIT)).isEqualTo("[[11.00]]");
  }

  @Test
  void aSerializableReadThatIsOvertakenFailsTheCommit() throws SQLException {
    Connection connection = manual();
    connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
    shop.rows(connection, CREDIT);
    shop.update(connection, "UPDATE $t_customer SET credit = 0 WHERE id = 2");
    shop.platform.sql(shop.fill(RAISE));
    assertThat(assertFails("40001", connection::commit))
        .isInstanceOf(SQLTransactionRollbackException.class);
    assertThat(shop.rows(connection, "SELECT credit > 0 FROM $t_customer WHERE id = 2"))
        .isEqualTo("[[t]]");
  }

  @Test
  void anOfflineCommitWarnsThatItIsTentative() throws SQLException {
    Connection connection = shop.offline();
    connection.setAutoCommit(false);
    shop.update(connection, RAISE);
    connection.commit();
    assertThat(connection.getWarnings().getSQLState()).isEqualTo("01R01");
    assertThat(shop.master(CREDIT)).isEqualTo("[[10.00]]");
  }
}
