package dev.roamcache.systemtests.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.math.BigDecimal;
import java.sql.Array;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.Date;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Calendar;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import java.util.UUID;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.postgresql.util.PGobject;

/** Getters, setters and metadata, held to pgjdbc's on the same tables. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class LikePgjdbcTest {
  private static final String VALUES =
      """
      ; CREATE TYPE $t_mood AS ENUM ('calm', 'wild');
      CREATE TABLE $t_value (id int PRIMARY KEY, small int2, big int8, exact numeric, single float4,
        wide float8, yes bool, words text, short varchar, code uuid, bytes bytea, day date, clock time,
        local timestamp, moment timestamptz, mood $t_mood, doc jsonb, span interval, numbers int[],
        labels text[], twice int GENERATED ALWAYS AS (id * 2) STORED);
      INSERT INTO $t_value VALUES
        (1, 1, 5000000000, 12.750, 0.1, -2.5, true, 'héllo', '42', gen_random_uuid(), '\\x00ff', '2024-02-29',
         '13:14:15.123456', '2024-07-01 23:30:00.123456', '2024-07-01 23:30:00.5+02', 'wild', '{"a": [1]}',
         '1 day 02:00', '{1,NULL,3}', '{"a b","c\\"d",NULL,"NULL",""}'),
        (2, -300, 0, 'NaN', 'Infinity', 1e300, false, 'yes', '2024-01-02 03:04:05', NULL, '', '1500-03-01',
         '00:00', '0044-03-15 12:00 BC', '1969-12-31 23:59:59.25+00', 'calm', 'true', '-1 year', '{{1,2},{3,4}}', '{}');
      INSERT INTO $t_value (id, day, local, moment) VALUES (3, 'infinity', '-infinity', 'infinity')""";
  private static final Calendar KATHMANDU =
      Calendar.getInstance(TimeZone.getTimeZone("Asia/Kathmandu"));

  private interface Getter {
    Object of(ResultSet row, int column) throws SQLException;
  }

  private interface Reading<T> {
    T of(Connection connection) throws Exception;
  }

  private interface Listing {
    ResultSet of(DatabaseMetaData catalog) throws SQLException;
  }

  @AutoClose
  private final Shop shop =
      new Shop(Shop.CUSTOMERS_AND_SALES + VALUES, "$t_customer", "$t_sale", "$t_value");

  @AutoClose private final Connection device = shop.offline();
  @AutoClose private final Connection postgres = shop.platform.connect();

  LikePgjdbcTest() throws SQLException {
    shop.update(postgres, "SET TIME ZONE 'UTC'");
  }

  @Test
  void everyColumnReadsAsTheSameTextAndObject() throws Exception {
    assertSame("*", ResultSet::getString);
    assertSame("*", ResultSet::getBytes);
    assertSame(
        "*",
        (row, column) ->
            row.getObject(column) instanceof PGobject
                ? row.getString(column)
                : row.getObject(column));
    assertSame("*", (row, column) -> row.getString(column) == null == row.wasNull());
  }

  @Test
  void numbersAndBooleansConvertOrFailAlike() throws Exception {
    for (Getter getter :
        List.<Getter>of(
            ResultSet::getBoolean,
            ResultSet::getByte,
            ResultSet::getShort,
            ResultSet::getInt,
            ResultSet::getLong,
            ResultSet::getFloat,
            ResultSet::getDouble,
            ResultSet::getBigDecimal)) {
      assertSame("*", getter);
    }
  }

  @Test
  void datesAndTimesConvertAlikeWithAndWithoutACalendar() throws Exception {
    for (Calendar calendar : Arrays.asList(null, KATHMANDU)) {
      assertSame(
          "day, local, moment, clock, words", (row, column) -> row.getTimestamp(column, calendar));
      assertSame("day, local, moment", (row, column) -> row.getDate(column, calendar));
      assertSame(
          "clock, nullif(local, '-infinity'), nullif(moment, 'infinity')",
          (row, column) -> row.getTime(column, calendar));
    }
    for (Class<?> type :
        List.of(LocalDate.class, LocalTime.class, LocalDateTime.class, OffsetDateTime.class)) {
      assertSame(
          "day, local, moment, clock",
          (row, column) -> row.getString(column) == null ? null : row.getObject(column, type));
    }
  }

  @Test
  void resultsDescribeTheirColumnsAlike() throws Exception {
    assertSame(
        connection -> {
          ResultSetMetaData columns =
              connection
                  .createStatement()
                  .executeQuery(
                      shop.fill("SELECT *, id + 1, id::text, count(*) OVER () FROM $t_value"))
                  .getMetaData();
          List<String> all = new ArrayList<>();
          for (int i = 1; i <= columns.getColumnCount(); i++) {
            all.add(
                List.of(
                        columns.getColumnLabel(i),
                        columns.getColumnType(i),
                        columns.getColumnTypeName(i),
                        columns.getColumnTypeName(i).matches("jsonb|interval")
                            ? ""
                            : columns.getColumnClassName(i),
                        columns.getPrecision(i),
                        columns.getScale(i),
                        columns.getColumnDisplaySize(i),
                        columns.isSigned(i))
                    .toString());
          }
          return all;
        });
  }

  @Test
  void parametersAreStoredAlike() throws Exception {
    PGobject doc = new PGobject();
    doc.setType("jsonb");
    doc.setValue("{\"b\": null}");
    Timestamp moment = Timestamp.from(Instant.parse("2024-07-01T22:30:00.123456Z"));
    assertSame(
        connection -> {
          connection.setAutoCommit(false);
          try (PreparedStatement insert =
              connection.prepareStatement(
                  shop.fill("INSERT INTO $t_value VALUES (?" + ", ?".repeat(19) + ")"))) {
            insert.setObject(1, "9", Types.INTEGER);
            insert.setByte(2, (byte) -7);
            insert.setLong(3, Long.MIN_VALUE);
            insert.setObject(4, 1.255, Types.NUMERIC, 2);
            insert.setFloat(5, 0.1f);
            insert.setDouble(6, Double.NEGATIVE_INFINITY);
            insert.setObject(7, "yes", Types.BOOLEAN);
            insert.setCharacterStream(8, new StringReader("it's long"), 4);
            insert.setNull(9, Types.VARCHAR);
            insert.setObject(10, new UUID(1, 2));
            insert.setBinaryStream(11, new ByteArrayInputStream(new byte[] {1, -1}));
            insert.setDate(12, new Date(moment.getTime()), KATHMANDU);
            insert.setTime(13, new Time(3_723_400), KATHMANDU);
            insert.setTimestamp(14, moment, KATHMANDU);
            insert.setTimestamp(15, moment, KATHMANDU);
            insert.setObject(16, "calm", Types.OTHER);
            insert.setObject(17, doc);
            insert.setObject(18, "02:00:00", Types.OTHER);
            insert.setObject(19, new int[] {4, 5});
            insert.setArray(
                20, connection.createArrayOf("text", new String[] {"a\\\"b", null, "NULL"}));
            insert.executeUpdate();
            return Shop.rows(
                    connection
                        .createStatement()
                        .executeQuery(shop.fill("SELECT * FROM $t_value WHERE id = 9")),
                    "id small big exact single wide yes words short code bytes day clock local moment mood doc span numbers labels"
                        .split(" "))
                .get(0);
          } finally {
            connection.rollback();
            connection.setAutoCommit(true);
          }
        });
  }

  @Test
  void parametersSelectAndComputeAlike() throws Exception {
    assertSame(
        connection -> {
          Map<String, Object> cases = new LinkedHashMap<>();
          cases.put("local < ?", Timestamp.valueOf("2024-07-01 23:30:00.2"));
          cases.put("day = ?", Date.valueOf("1500-03-01"));
          cases.put("moment = ?", OffsetDateTime.MAX);
          cases.put("clock > ?", Time.valueOf("13:00:00"));
          cases.put("id = ANY(?)", connection.createArrayOf("integer", new Object[] {1, 3}));
          cases.put("big = ANY(?)", connection.createArrayOf("bigint", new Long[0]));
          cases.put(
              "day = ANY(?)",
              connection.createArrayOf("date", new Date[] {Date.valueOf("2024-02-29")}));
          cases.put(
              "mood = ANY(?)",
              connection.createArrayOf(shop.fill("$t_mood"), new String[] {"calm"}));
          cases.put("id / ?", new BigDecimal("2.0"));
          cases.put("doc ?? ?", "a");
          List<String> answers = new ArrayList<>();
          for (Map.Entry<String, Object> each : cases.entrySet()) {
            try (PreparedStatement select =
                connection.prepareStatement(
                    shop.fill("SELECT " + each.getKey() + " FROM $t_value ORDER BY id"))) {
              select.setObject(1, each.getValue());
              answers.add(each.getKey() + Shop.rows(select.executeQuery()));
            } catch (SQLException e) {
              answers.add(each.getKey() + ": " + e.getMessage());
            }
          }
          return answers;
        });
  }

  @Test
  void tablesKeysAndIndexesAreListedAlike() throws Exception {
    String all = shop.name.replace("_", "\\_") + "%";
    String sale = shop.fill("$t_sale");
    String link =
        "PKTABLE_SCHEM PKTABLE_NAME PKCOLUMN_NAME FKTABLE_NAME FKCOLUMN_NAME KEY_SEQ FK_NAME PK_NAME";
    assertSameListing(catalog -> catalog.getSchemas(null, "pub%"), "TABLE_SCHEM");
    assertSameListing(
        catalog -> catalog.getTables(null, "public", all, new String[] {"TABLE"}),
        "TABLE_SCHEM TABLE_NAME TABLE_TYPE");
    assertSameListing(
        catalog -> catalog.getColumns(null, null, shop.fill("$t_%e%"), "%"),
        "TABLE_NAME COLUMN_NAME DATA_TYPE TYPE_NAME COLUMN_SIZE DECIMAL_DIGITS NULLABLE ORDINAL_POSITION"
            + " IS_NULLABLE IS_AUTOINCREMENT IS_GENERATEDCOLUMN");
    assertSameListing(catalog -> catalog.getColumns(null, null, all, "note"), "COLUMN_DEF");
    assertSameListing(
        catalog -> catalog.getPrimaryKeys(null, "public", sale),
        "TABLE_NAME COLUMN_NAME KEY_SEQ PK_NAME");
    for (String table : List.of(sale, shop.fill("$t_customer"))) {
      assertSameListing(
          catalog -> catalog.getIndexInfo(null, "public", table, false, true),
          "NON_UNIQUE INDEX_NAME ORDINAL_POSITION COLUMN_NAME");
    }
    assertSameListing(catalog -> catalog.getImportedKeys(null, "public", sale), link);
    assertSameListing(
        catalog -> catalog.getExportedKeys(null, "public", shop.fill("$t_customer")), link);
    assertThat(Shop.rows(postgres.getMetaData().getTypeInfo(), "TYPE_NAME", "DATA_TYPE"))
        .containsAll(Shop.rows(device.getMetaData().getTypeInfo(), "TYPE_NAME", "DATA_TYPE"));
  }

  private void assertSameListing(Listing listing, String columns) throws Exception {
    assertSame(connection -> Shop.rows(listing.of(connection.getMetaData()), columns.split(" ")));
  }

  private void assertSame(String columns, Getter getter) throws Exception {
    assertSame(
        connection -> {
          List<String> seen = new ArrayList<>();
          try (Statement statement = connection.createStatement()) {
            ResultSet row =
                statement.executeQuery(
                    shop.fill("SELECT " + columns + " FROM $t_value ORDER BY id"));
            while (row.next()) {
              for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
                String place = row.getRow() + " " + row.getMetaData().getColumnLabel(i) + ": ";
                try {
                  seen.add(place + show(getter.of(row, i)));
                } catch (SQLException e) {
                  seen.add(place + "fails");
                }
              }
            }
          }
          return seen;
        });
  }

  private <T> void assertSame(Reading<List<T>> reading) throws Exception {
    assertThat(reading.of(device)).isNotEmpty().containsExactlyElementsOf(reading.of(postgres));
  }

  private static String show(Object value) throws SQLException {
    if (value instanceof Array array) {
      return array.getBaseTypeName()
          + array.getBaseType()
          + show(array.getArray())
          + Shop.rows(array.getResultSet(), "INDEX");
    }
    if (value == null) {
      return "null";
    }
    String millis = value instanceof java.util.Date time ? " at " + time.getTime() : "";
    return value.getClass().getSimpleName() + Arrays.deepToString(new Object[] {value}) + millis;
  }
}
