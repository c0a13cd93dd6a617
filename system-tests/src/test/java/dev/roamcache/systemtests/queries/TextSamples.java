package dev.roamcache.systemtests.queries;

import dev.roamcache.sql.function.Signature;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Type;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Awkward texts, documents and arrays, and arguments that suit the functions which take them. */
final class TextSamples {
  private static final List<String> TEXTS =
      pool(
          "¦a¦b¦ab¦ba¦aa¦abc¦abab¦ ¦  a b  ¦A¦a,b,,c¦,¦1¦t¦é¦😀¦a😀é😀b¦it's¦\"q\"¦back\\slash¦"
              + "two\nlines¦NULL¦select¦user_1¦1st¦hELLO wORLD-x2y o'neil¦ßİıǅΣ ΑΣ¦\uFFFD");
  private static final List<String> KEYS = pool("a¦b¦aa¦é¦¦0¦1¦-1¦x");
  private static final List<String> COUNTS = pool("0¦1¦1¦2¦2¦3¦-1¦-2¦5¦9¦2147483647¦-2147483648");
  private static final List<String> DOCUMENTS =
      pool(
          "null¦true¦1¦1.0¦-0.0¦1e2¦1.50E-3¦\"a\"¦ \"\\u00e9\\n\\/\\ud83d\\ude00\\u0001\" ¦[]¦{}¦[[]]¦[1]¦[\"a\"]¦"
              + "[ 1 , \"a\", null, [\"b\", 2.0], {\"a\": null} ]¦[\"b\",\"a\",\"b\"]¦{\"a\":1}¦{\"a\":1.0,\"b\":[1]}¦"
              + "{\"é\": 1, \"aa\": 2, \"b\": {\"a\": [0, {\"b\": null}]}, \"\": \"\", \"0\": false}¦"
              + "{\"a\": {\"b\": 1}, \"a\": {\"a\": null}}¦{ \"a\" : [ 1, [2, 3] ], \"b\" : null }");
  private static final List<String> ONLY_JSON =
      pool("[\"\\u0000\", 1]¦{\"a\":1,\"b\":\"\\ud83d\"}¦1e999999");
  private static final List<String> PATTERNS =
      pool("¦a¦b*¦(a)(b)?¦(a|ab)(b*)¦\\s+¦\\w+?¦^.¦.$¦,¦(.)\\1¦\\y¦[^a]¦(?=b)¦A¦(x)|😀¦(¦a b");
  private static final List<String> FLAGS = pool("¦¦i¦g¦gi¦n¦x¦ic¦q¦z");
  private static final List<String> ESCAPES = pool("\\¦#¦¦é¦%¦ab");
  private static final List<String> WILDCARDS =
      pool("%¦a%¦%b¦_¦__%¦%😀_¦A%¦a\\%¦a\\¦%#\"b#\"%¦(a|b)+¦[a-c]*¦é%é¦%\\\\%¦#_");
  private static final List<String> BYTES =
      List.of(
          "\\x",
          "\\x00",
          "\\x61",
          "\\x5c27ff80",
          "\\xc3a9",
          "\\x6162630061",
          "\\xeda080",
          "\\x" + "ab".repeat(55),
          "\\x" + "61".repeat(57),
          "\\x" + "0f".repeat(120));

  private TextSamples() {}

  static List<String> pool(String values) {
    return List.of(values.split("¦", -1));
  }

  static List<String> ofType(String catalogName) {
    return switch (catalogName) {
      case "text", "varchar", "bpchar", "unknown" -> TEXTS;
      case "bytea" -> BYTES;
      case "uuid" ->
          pool("00000000-0000-0000-0000-000000000000¦A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11");
      case "jsonb" -> DOCUMENTS;
      case "json" -> Stream.concat(DOCUMENTS.stream(), ONLY_JSON.stream()).toList();
      case "_text" ->
          pool(
              "{}¦{a}¦{b}¦{0}¦{-1}¦{a,b}¦{a,1}¦{a,1,0}¦{b,a,-9}¦{3,9}¦{\" +1\"}¦{a,NULL}¦{x,NULL}¦{{a},{b}}¦"
                  + "[0:2]={\"\",\"null\",\"a\\\"\\\\ {\"}");
      case "_bool" -> pool("{}¦{t}¦{t,f,NULL}¦{{t},{f}}");
      case "_int4", "_numeric" ->
          pool(
              "{}¦{1}¦{NULL}¦{1,2,3}¦{3,NULL,1,0,1}¦[0:1]={1,2}¦[-5:-4]={2,1}¦{{1,2},{3,NULL}}¦{{1,2}}¦"
                  + "[2:2][0:1]={{1,2}}¦{{{1,2},{0,0}}}¦[2147483646:2147483646]={1}");
      default -> throw new IllegalArgumentException("no samples of " + catalogName);
    };
  }

  /** Whole argument lists, or none if the types are open and any of their values will do. */
  static List<List<String>> ofCall(Signature signature) {
    List<Type> types = signature.parameters();
    if (signature.variadic()
        || types.isEmpty()
        || types.stream().anyMatch(type -> type.catalogName().matches("_?(any|common)"))) {
      return List.of();
    }
    Random random = new Random(signature.name().hashCode() + Long.getLong("roamcache.seed", 1));
    List<List<String>> pools =
        IntStream.range(0, types.size()).mapToObj(i -> poolFor(signature, i)).toList();
    return Stream.generate(
            () -> pools.stream().map(pool -> pool.get(random.nextInt(pool.size()))).toList())
        .limit(500)
        .toList();
  }

  private static List<String> poolFor(Signature signature, int index) {
    String name = signature.name();
    Type type = signature.parameters().get(index);
    if (type.base().isInteger()) {
      return switch (name) {
        case "chr" -> pool("0¦-1¦65¦233¦55296¦65535¦128512¦1114111¦1114112");
        case "repeat" -> pool("0¦1¦3¦-1");
        default -> name.startsWith("regexp") ? pool("1¦1¦1¦1¦1¦2¦2¦0¦3¦-1¦40") : COUNTS;
      };
    }
    if (!type.base().isText()) {
      return type.is(Base.BOOL) ? pool("t¦f") : ofType(type.catalogName());
    }
    if (signature.parameters().get(0).catalogName().startsWith("json")) {
      return KEYS;
    }
    if (name.startsWith("regexp") || name.matches("!?~\\*?")) {
      boolean template = index == 2 && name.endsWith("replace");
      return template
          ? pool("¦-¦<\\&>¦\\2\\1¦\\\\1\\x\\0\\")
          : List.of(TEXTS, PATTERNS, FLAGS).get(Math.min(index, 2));
    }
    return switch (name + index) {
      case "~~1", "!~~1", "~~*1", "!~~*1", "like_escape0", "similar_to_escape0" -> WILDCARDS;
      case "like_escape1", "similar_to_escape1", "substring2" -> ESCAPES;
      case "substring1" -> signature.parameters().size() == 2 ? PATTERNS : WILDCARDS;
      case "encode1", "decode1" -> pool("hex¦base64¦escape¦HEX¦rot13");
      case "decode0" ->
          pool("¦61 62¦6 1¦abc¦YQ==¦YWI=¦YW\nJj¦YQ==YWJj¦Y===¦YQ=a¦é\\\\\\001¦\\400¦\\");
      case "convert_to1", "convert_from1" -> pool("UTF8¦utf-8¦Unicode");
      case "format0" -> pool("¦plain¦100%%¦%s¦%");
      default -> TEXTS;
    };
  }
}
