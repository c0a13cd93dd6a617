package dev.roamcache.jdbc;

import dev.roamcache.client.TableInfo;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The database's metadata: its tables, as the device knows them. */
final class Catalog extends AbsentObjects {
  private final CacheConnection connection;
  private final String url;

  Catalog(CacheConnection connection, String url) {
    this.connection = connection;
    this.url = url;
  }

  @Override
  public Connection getConnection() {
    return connection;
  }

  @Override
  public String getURL() {
    return url;
  }

  @Override
  public boolean isReadOnly() throws SQLException {
    return connection.isReadOnly();
  }

  @Override
  public ResultSet getSchemas() throws SQLException {
    return getSchemas(null, null);
  }

  @Override
  public ResultSet getSchemas(@Nullable String catalog, @Nullable String schemas)
      throws SQLException {
    ListedRows rows = ListedRows.withColumns("TABLE_SCHEM TABLE_CATALOG");
    tables(like(schemas), like(null)).stream()
        .map(TableInfo::schema)
        .distinct()
        .forEach(schema -> rows.add(schema));
    return CacheResultSet.of(rows);
  }

  @Override
  public ResultSet getTableTypes() {
    ListedRows rows = ListedRows.withColumns("TABLE_TYPE");
    rows.add("TABLE");
    return CacheResultSet.of(rows);
  }

  @Override
  public ResultSet getTables(
      @Nullable String catalog,
      @Nullable String schemas,
      @Nullable String names,
      String @Nullable [] types)
      throws SQLException {
    ListedRows rows =
        ListedRows.withColumns(
            "TABLE_CAT TABLE_SCHEM TABLE_NAME TABLE_TYPE REMARKS TYPE_CAT TYPE_SCHEM TYPE_NAME"
                + " SELF_REFERENCING_COL_NAME REF_GENERATION");
    if (types == null || Arrays.asList(types).contains("TABLE")) {
      tables(like(schemas), like(names))
          .forEach(table -> rows.add(null, table.schema(), table.name(), "TABLE"));
    }
    return CacheResultSet.of(rows);
  }

  @Override
  public ResultSet getColumns(
      @Nullable String catalog,
      @Nullable String schemas,
      @Nullable String names,
      @Nullable String columns)
      throws SQLException {
    ListedRows rows =
        ListedRows.withColumns(
            "TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME DATA_TYPE:int2 TYPE_NAME COLUMN_SIZE:int4"
                + " BUFFER_LENGTH:int4 DECIMAL_DIGITS:int4 NUM_PREC_RADIX:int4 NULLABLE:int4 REMARKS"
                + " COLUMN_DEF SQL_DATA_TYPE:int4 SQL_DATETIME_SUB:int4 CHAR_OCTET_LENGTH:int4"
                + " ORDINAL_POSITION:int4 IS_NULLABLE SCOPE_CATALOG SCOPE_SCHEMA SCOPE_TABLE"
                + " SOURCE_DATA_TYPE:int2 IS_AUTOINCREMENT IS_GENERATEDCOLUMN");
    Predicate<String> wanted = like(columns);
    for (TableInfo table : tables(like(schemas), like(names))) {
      int position = 0;
      for (TableInfo.Column column : table.columns()) {
        position++;
        if (wanted.test(column.name())) {
          rows.add(
              null,
              table.schema(),
              table.name(),
              column.name(),
              PgType.named(column.type()).jdbcType(),
              typeName(column),
              size(column),
              null,
              scale(column),
              10,
              column.nullable() ? columnNullable : columnNoNulls,
              null,
              column.defaultValue(),
              null,
              null,
              size(column),
              position,
              yesOrNo(column.nullable()),
              null,
              null,
              null,
              null,
              yesOrNo(column.serial()),
              yesOrNo(column.computed()));
        }
      }
    }
    return CacheResultSet.of(rows);
  }

  @Override
  public ResultSet getPrimaryKeys(
      @Nullable String catalog, @Nullable String schema, @Nullable String name)
      throws SQLException {
    ListedRows rows =
        ListedRows.withColumns("TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME KEY_SEQ:int2 PK_NAME");
    for (TableInfo table : tables(exactly(schema), exactly(name))) {
      for (int i = 0; i < table.key().size(); i++) {
        rows.add(
            null,
            table.schema(),
            table.name(),
            table.key().get(i),
            i + 1,
            uniqueName(table, table.key()));
      }
    }
    return CacheResultSet.of(rows);
  }

  @Override
  public ResultSet getBestRowIdentifier(
      @Nullable String catalog,
      @Nullable String schema,
      @Nullable String name,
      int scope,
      boolean nullable)
      throws SQLException {
    ListedRows rows = ListedRows.withColumns(ROW_IDENTIFIER);
    for (TableInfo table : tables(exactly(schema), exactly(name))) {
      for (TableInfo.Column column : table.columns()) {
        if (table.key().contains(column.name())) {
          rows.add(
              bestRowSession,
              column.name(),
              PgType.named(column.type()).jdbcType(),
              column.type(),
              size(column),
              null,
              scale(column),
              bestRowNotPseudo);
        }
      }
    }
    return CacheResultSet.of(rows);
  }

  @Override
  public ResultSet getIndexInfo(
      @Nullable String catalog,
      @Nullable String schema,
      @Nullable String name,
      boolean onlyUnique,
      boolean approximate)
      throws SQLException {
    ListedRows rows =
        ListedRows.withColumns(
            "TABLE_CAT TABLE_SCHEM TABLE_NAME NON_UNIQUE:bool INDEX_QUALIFIER INDEX_NAME TYPE:int2"
                + " ORDINAL_POSITION:int2 COLUMN_NAME ASC_OR_DESC CARDINALITY:int8 PAGES:int8 FILTER_CONDITION");
    for (TableInfo table : tables(exactly(schema), exactly(name))) {
      for (TableInfo.Index index : indexes(table)) {
        for (int i = 0; i < index.columns().size() && (index.unique() || !onlyUnique); i++) {
          rows.add(
              null,
              table.schema(),
              table.name(),
              !index.unique(),
              null,
              index.name(),
              tableIndexOther,
              i + 1,
              index.columns().get(i),
              "A");
        }
      }
    }
    return CacheResultSet.of(rows);
  }

  @Override
  public ResultSet getImportedKeys(
      @Nullable String catalog, @Nullable String schema, @Nullable String name)
      throws SQLException {
    return getCrossReference(null, null, null, catalog, schema, name);
  }

  @Override
  public ResultSet getExportedKeys(
      @Nullable String catalog, @Nullable String schema, @Nullable String name)
      throws SQLException {
    return getCrossReference(catalog, schema, name, null, null, null);
  }

  @Override
  public ResultSet getCrossReference(
      @Nullable String parentCatalog,
      @Nullable String parentSchema,
      @Nullable String parent,
      @Nullable String catalog,
      @Nullable String schema,
      @Nullable String name)
      throws SQLException {
    ListedRows rows =
        ListedRows.withColumns(
            "PKTABLE_CAT PKTABLE_SCHEM PKTABLE_NAME PKCOLUMN_NAME FKTABLE_CAT FKTABLE_SCHEM FKTABLE_NAME"
                + " FKCOLUMN_NAME KEY_SEQ:int2 UPDATE_RULE:int2 DELETE_RULE:int2 FK_NAME PK_NAME DEFERRABILITY:int2");
    List<TableInfo> parents = tables(exactly(parentSchema), exactly(parent));
    List<TableInfo> children = tables(exactly(schema), exactly(name));
    for (TableInfo to : parents) {
      for (TableInfo from : children) {
        for (TableInfo.ForeignKey key : from.foreignKeys()) {
          boolean links = key.parentSchema().equals(to.schema()) && key.parent().equals(to.name());
          for (int i = 0; links && i < key.columns().size(); i++) {
            rows.add(
                null,
                to.schema(),
                to.name(),
                key.parentColumns().get(i),
                null,
                from.schema(),
                from.name(),
                key.columns().get(i),
                i + 1,
                null,
                null,
                key.name(),
                uniqueName(to, key.parentColumns()));
          }
        }
      }
    }
    return CacheResultSet.of(rows);
  }

  @Override
  public ResultSet getTablePrivileges(
      @Nullable String catalog, @Nullable String schemas, @Nullable String names)
      throws SQLException {
    ListedRows rows =
        ListedRows.withColumns(
            "TABLE_CAT TABLE_SCHEM TABLE_NAME GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE");
    for (TableInfo table : tables(like(schemas), like(names))) {
      for (String privilege :
          table.writable() ? List.of("DELETE", "INSERT", "SELECT", "UPDATE") : List.of("SELECT")) {
        rows.add(null, table.schema(), table.name(), null, getUserName(), privilege, "NO");
      }
    }
    return CacheResultSet.of(rows);
  }

  @Override
  public ResultSet getColumnPrivileges(String catalog, String schema, String name, String columns)
      throws SQLException {
    throw Errors.unsupported("listing the privileges of columns");
  }

  @Override
  public ResultSet getTypeInfo() {
    ListedRows rows =
        ListedRows.withColumns(
            "TYPE_NAME DATA_TYPE:int2 PRECISION:int4 LITERAL_PREFIX LITERAL_SUFFIX CREATE_PARAMS NULLABLE:int2"
                + " CASE_SENSITIVE:bool SEARCHABLE:int2 UNSIGNED_ATTRIBUTE:bool FIXED_PREC_SCALE:bool"
                + " AUTO_INCREMENT:bool LOCAL_TYPE_NAME MINIMUM_SCALE:int2 MAXIMUM_SCALE:int2"
                + " SQL_DATA_TYPE:int4 SQL_DATETIME_SUB:int4 NUM_PREC_RADIX:int4");
    List<PgType> types =
        PgType.BUILT_IN.stream()
            .flatMap(type -> Stream.of(type, PgType.named("_" + type.name())))
            .sorted(Comparator.comparingInt(PgType::jdbcType))
            .toList();
    for (PgType type : types) {
      String quote = type.isNumber() ? null : "'";
      boolean numeric = type.jdbcType() == Types.NUMERIC;
      rows.add(
          type.name(),
          type.jdbcType(),
          numeric ? 1000 : type.precision(),
          quote,
          quote,
          null,
          typeNullable,
          type.isCaseSensitive(),
          typeSearchable,
          !type.isNumber(),
          false,
          false,
          null,
          0,
          numeric ? 1000 : type.scale(),
          null,
          null,
          10);
    }
    return CacheResultSet.of(rows);
  }

  private List<TableInfo> tables(Predicate<String> schema, Predicate<String> name)
      throws SQLException {
    return connection.session().tables().stream()
        .filter(table -> schema.test(table.schema()) && name.test(table.name()))
        .sorted(Comparator.comparing(TableInfo::schema).thenComparing(TableInfo::name))
        .toList();
  }

  /**
   * A table's indexes, the unique ones first. Its key is one, under PostgreSQL's usual name if it
   * has no other.
   */
  private static List<TableInfo.Index> indexes(TableInfo table) {
    List<TableInfo.Index> indexes = new ArrayList<>(table.indexes());
    if (indexes.stream()
        .noneMatch(index -> index.unique() && index.columns().equals(table.key()))) {
      indexes.add(new TableInfo.Index(table.name() + "_pkey", table.key(), true));
    }
    indexes.sort(
        Comparator.comparing((TableInfo.Index index) -> !index.unique())
            .thenComparing(TableInfo.Index::name));
    return indexes;
  }

  private static @Nullable String uniqueName(TableInfo table, List<String> columns) {
    return indexes(table).stream()
        .filter(index -> index.unique() && Set.copyOf(index.columns()).equals(Set.copyOf(columns)))
        .map(TableInfo.Index::name)
        .findFirst()
        .orElse(null);
  }

  private static String typeName(TableInfo.Column column) {
    return switch (column.serial() ? column.type() : "") {
      case "int2" -> "smallserial";
      case "int4" -> "serial";
      case "int8" -> "bigserial";
      default -> column.type();
    };
  }

  private static int size(TableInfo.Column column) {
    return column.size() > 0 ? column.size() : PgType.named(column.type()).precision();
  }

  private static @Nullable Integer scale(TableInfo.Column column) {
    PgType type = PgType.named(column.type());
    if (type.precision() == 0) {
      return column.size() == 0 ? null : column.scale();
    }
    return type.scale();
  }

  private static String yesOrNo(boolean truth) {
    return truth ? "YES" : "NO";
  }

  private static Predicate<String> exactly(@Nullable String name) {
    return name == null || name.isEmpty() ? any -> true : name::equals;
  }

  private static Predicate<String> like(@Nullable String pattern) {
    if (pattern == null || pattern.isEmpty()) {
      return any -> true;
    }
    StringBuilder regex = new StringBuilder();
    for (int i = 0; i < pattern.length(); i++) {
      char next = pattern.charAt(i);
      if (next == '%' || next == '_') {
        regex.append(next == '%' ? ".*" : ".");
      } else {
        char literal = next == '\\' && i + 1 < pattern.length() ? pattern.charAt(++i) : next;
        regex.append(
            literal < 128 ? Pattern.quote(String.valueOf(literal)) : String.valueOf(literal));
      }
    }
    return Pattern.compile(regex.toString(), Pattern.DOTALL).asMatchPredicate();
  }
}
