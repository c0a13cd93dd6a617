package dev.roamcache.systemtests.observability;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The series that scrapes gave, against which queries are checked. */
record Exported(List<String> series) {
  private static final Set<String> FROM_PROMETHEUS = Set.of("up", "job", "namespace", "instance");
  private static final Pattern NOT_NAMES =
      Pattern.compile("\\{[^}]*}|\\[[^]]*]|\\bby \\([^)]*\\)|\\w+\\(|\\w+ (?=by )|\\b(and|or)\\b");

  static Exported by(List<String> scrapes) {
    return new Exported(
        scrapes.stream().flatMap(String::lines).filter(line -> !line.startsWith("#")).toList());
  }

  /** The metrics, labels and label values that a query names and no series has. */
  List<String> missingFor(String query) {
    List<String> missing = new ArrayList<>();
    for (String metric : all("[a-z]\\w*", NOT_NAMES.matcher(query).replaceAll(" "))) {
      if (FROM_PROMETHEUS.contains(metric)) {
        continue;
      }
      List<String> own = series.stream().filter(line -> line.matches(metric + "[{ ].*")).toList();
      if (own.isEmpty()) {
        missing.add(metric);
      }
      String matchers = String.join(",", all("(?<=" + metric + "\\{)[^}]*", query));
      List<String> wanted = new ArrayList<>(all("\\w+='[^']*'|\\w+(?=[=!]~)", matchers));
      all("(?<=by \\()[^)]*", query).forEach(list -> wanted.addAll(List.of(list.split(", "))));
      for (String label : wanted) {
        String text = label.contains("=") ? label.replace('\'', '"') : label + "=";
        if (!FROM_PROMETHEUS.contains(label) && own.stream().noneMatch(s -> s.contains(text))) {
          missing.add(metric + "{" + label + "}");
        }
      }
    }
    return missing;
  }

  private static List<String> all(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(MatchResult::group).toList();
  }
}
