package dev.roamcache.systemtests.queries;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** Reads a sqllogictest file. */
final class LogicScript {
  private static final int MOST_VALUES_LISTED = 8;

  sealed interface Step permits Change, Question {}

  record Change(String sql) implements Step {}

  /**
   * @param types a letter for each column: I for a whole number, T for text
   * @param sort rowsort, valuesort or nosort
   * @param expected the values, or one line with their count and hash
   */
  record Question(String sql, String types, String sort, List<String> expected) implements Step {
    /** An answer as the file would have it. */
    List<String> written(List<List<Object>> rows) {
      Stream<List<String>> texts = rows.stream().map(this::texts);
      if (sort.equals("rowsort")) {
        texts = texts.sorted(Comparator.comparing(row -> String.join("\0", row)));
      }
      Stream<String> flat = texts.flatMap(List::stream);
      List<String> values = (sort.equals("valuesort") ? flat.sorted() : flat).toList();
      return values.size() > MOST_VALUES_LISTED
          ? List.of(values.size() + " values hashing to " + hash(values))
          : values;
    }

    /** Leaves out the added key, which {@code SELECT *} gives last. */
    private List<String> texts(List<Object> row) {
      return row.stream()
          .limit(sql.startsWith("SELECT * ") ? types.length() : row.size())
          .map(LogicScript::text)
          .toList();
    }
  }

  /** Tables that are made afresh by {@code setUp}, and the steps that then use them. */
  record Section(List<String> setUp, List<Step> steps) {}

  private LogicScript() {}

  /** A file drops its tables only to make them all again, so each time is a section. */
  static List<Section> read(Path file) throws IOException {
    List<Section> sections = new ArrayList<>();
    Section section = null;
    for (String record : Files.readString(file).replace("\r", "").split("\n\n")) {
      List<String> lines = record.strip().lines().toList();
      if (record.isBlank() || record.startsWith("hash-threshold")) {
        continue;
      }
      String[] head = lines.get(0).split(" ");
      int divider = lines.contains("----") ? lines.indexOf("----") : lines.size();
      String sql = String.join(" ", lines.subList(1, divider)).strip();
      if (section == null || (sql.startsWith("DROP TABLE") && !section.steps().isEmpty())) {
        section = new Section(new ArrayList<>(), new ArrayList<>());
        sections.add(section);
      }
      if (head[0].equals("query")) {
        section
            .steps()
            .add(
                new Question(
                    sql,
                    head[1],
                    head[2],
                    lines.subList(Math.min(divider + 1, lines.size()), lines.size())));
      } else if (!lines.get(0).equals("statement ok")) {
        throw new IOException("an unknown kind of record: " + lines.get(0));
      } else if (sql.startsWith("DELETE")) {
        section.steps().add(new Change(sql));
      } else if (!sql.startsWith("DROP TABLE")) {
        section.setUp().add(withKey(sql));
      }
    }
    return sections;
  }

  private static String withKey(String sql) {
    return sql.startsWith("CREATE TABLE") && !sql.contains("PRIMARY KEY")
        ? sql.substring(0, sql.lastIndexOf(')')) + ", added_key serial PRIMARY KEY)"
        : sql;
  }

  private static String text(Object value) {
    if (value instanceof Number number) {
      return String.valueOf(number.longValue());
    }
    return value == null ? "NULL" : value.equals("") ? "(empty)" : value.toString();
  }

  private static String hash(List<String> values) {
    byte[] text = (String.join("\n", values) + "\n").getBytes(StandardCharsets.UTF_8);
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("MD5").digest(text));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
