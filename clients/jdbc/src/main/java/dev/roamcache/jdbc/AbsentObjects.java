package dev.roamcache.jdbc;

import java.sql.ResultSet;
import java.sql.SQLException;

/**
 * The kinds of object that a device has none of. Tools list them all, so each is an empty result.
 */
abstract class AbsentObjects extends Dialect {
  static final String ROW_IDENTIFIER =
      "SCOPE:int2 COLUMN_NAME DATA_TYPE:int2 TYPE_NAME COLUMN_SIZE:int4 BUFFER_LENGTH:int4"
          + " DECIMAL_DIGITS:int2 PSEUDO_COLUMN:int2";

  @Override
  public ResultSet getCatalogs() {
    return none("TABLE_CAT");
  }

  @Override
  public ResultSet getProcedures(String catalog, String schemas, String names) {
    return none(
        "PROCEDURE_CAT PROCEDURE_SCHEM PROCEDURE_NAME RESERVED1 RESERVED2 RESERVED3 REMARKS"
            + " PROCEDURE_TYPE:int2 SPECIFIC_NAME");
  }

  @Override
  public ResultSet getProcedureColumns(
      String catalog, String schemas, String names, String columns) {
    return none(
        "PROCEDURE_CAT PROCEDURE_SCHEM PROCEDURE_NAME COLUMN_NAME COLUMN_TYPE:int2 DATA_TYPE:int4"
            + " TYPE_NAME PRECISION:int4 LENGTH:int4 SCALE:int2 RADIX:int2 NULLABLE:int2 REMARKS"
            + " COLUMN_DEF SQL_DATA_TYPE:int4 SQL_DATETIME_SUB:int4 CHAR_OCTET_LENGTH:int4"
            + " ORDINAL_POSITION:int4 IS_NULLABLE SPECIFIC_NAME");
  }

  @Override
  public ResultSet getFunctions(String catalog, String schemas, String names) {
    return none(
        "FUNCTION_CAT FUNCTION_SCHEM FUNCTION_NAME REMARKS FUNCTION_TYPE:int2 SPECIFIC_NAME");
  }

  @Override
  public ResultSet getFunctionColumns(
      String catalog, String schemas, String names, String columns) {
    return none(
        "FUNCTION_CAT FUNCTION_SCHEM FUNCTION_NAME COLUMN_NAME COLUMN_TYPE:int2 DATA_TYPE:int4"
            + " TYPE_NAME PRECISION:int4 LENGTH:int4 SCALE:int2 RADIX:int2 NULLABLE:int2 REMARKS"
            + " CHAR_OCTET_LENGTH:int4 ORDINAL_POSITION:int4 IS_NULLABLE SPECIFIC_NAME");
  }

  @Override
  public ResultSet getVersionColumns(String catalog, String schema, String table) {
    return none(ROW_IDENTIFIER);
  }

  @Override
  public ResultSet getPseudoColumns(String catalog, String schemas, String tables, String columns) {
    return none(
        "TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME DATA_TYPE:int4 COLUMN_SIZE:int4"
            + " DECIMAL_DIGITS:int4 NUM_PREC_RADIX:int4 COLUMN_USAGE REMARKS CHAR_OCTET_LENGTH:int4"
            + " IS_NULLABLE");
  }

  @Override
  public ResultSet getUDTs(String catalog, String schemas, String names, int[] types) {
    return none("TYPE_CAT TYPE_SCHEM TYPE_NAME CLASS_NAME DATA_TYPE:int4 REMARKS BASE_TYPE:int2");
  }

  @Override
  public ResultSet getSuperTypes(String catalog, String schemas, String names) {
    return none("TYPE_CAT TYPE_SCHEM TYPE_NAME SUPERTYPE_CAT SUPERTYPE_SCHEM SUPERTYPE_NAME");
  }

  @Override
  public ResultSet getSuperTables(String catalog, String schemas, String names) {
    return none("TABLE_CAT TABLE_SCHEM TABLE_NAME SUPERTABLE_NAME");
  }

  @Override
  public ResultSet getAttributes(String catalog, String schemas, String names, String attributes)
      throws SQLException {
    throw Errors.unsupported("structs");
  }

  @Override
  public ResultSet getClientInfoProperties() {
    return none("NAME MAX_LEN:int4 DEFAULT_VALUE DESCRIPTION");
  }

  private static ResultSet none(String columns) {
    return CacheResultSet.of(ListedRows.withColumns(columns));
  }
}
