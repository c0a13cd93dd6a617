package dev.roamcache.sql.function.text;

import dev.roamcache.sql.function.Context;
import dev.roamcache.sql.function.Library;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Functions that write a text as SQL would have it. */
final class Quotes {
  /** Those that {@code pg_get_keywords()} does not list as unreserved. */
  private static final String KEYWORDS =
      """
      all analyse analyze and any array as asc asymmetric authorization between bigint binary bit
      boolean both case cast char character check coalesce collate collation column concurrently
      constraint create cross current_catalog current_date current_role current_schema
      current_time current_timestamp current_user dec decimal default deferrable desc distinct do
      else end except exists extract false fetch float for foreign freeze from full grant greatest
      group grouping having ilike in initially inner inout int integer intersect interval into is
      isnull join json json_array json_arrayagg json_exists json_object json_objectagg json_query
      json_scalar json_serialize json_table json_value lateral leading least left like limit
      localtime localtimestamp merge_action national natural nchar none normalize not notnull null
      nullif numeric offset on only or order out outer overlaps overlay placing position precision
      primary real references returning right row select session_user setof similar smallint some
      substring symmetric system_user table tablesample then time timestamp to trailing treat trim
      true union unique user using values varchar variadic verbose when where window with
      xmlattributes xmlconcat xmlelement xmlexists xmlforest xmlnamespaces xmlparse xmlpi xmlroot
      xmlserialize xmltable
      """;

  private static final Set<String> RESERVED = Set.of(KEYWORDS.split("\\s"));

  private Quotes() {}

  static void addTo(Library library) {
    library.strict("quote_ident(text) text", a -> identifier(a.text(0), a.context()));
    for (String type : List.of("text", "any")) {
      library.strict(
          "quote_literal(" + type + ") text", a -> literal(Texts.cast(a, 0), a.context()));
      library.lenient(
          "quote_nullable(" + type + ") text",
          a -> literal(a.orNull(0) == null ? null : Texts.cast(a, 0), a.context()));
    }
  }

  static String identifier(String name, Context context) {
    Texts.reserve(2L * name.length(), context);
    boolean plain =
        !name.isEmpty()
            && name.charAt(0) > '9'
            && name.chars()
                .allMatch(c -> c == '_' || (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9'))
            && !RESERVED.contains(name);
    return plain ? name : '"' + name.replace("\"", "\"\"") + '"';
  }

  static String literal(@Nullable String text, Context context) {
    if (text == null) {
      return "NULL";
    }
    Texts.reserve(2L * text.length(), context);
    String doubled = text.replace("'", "''").replace("\\", "\\\\");
    return (text.contains("\\") ? "E'" : "'") + doubled + "'";
  }
}
