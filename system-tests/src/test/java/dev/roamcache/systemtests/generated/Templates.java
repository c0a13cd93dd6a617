package dev.roamcache.systemtests.generated;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Fills in the lines of the resources in {@code generated/}.
 *
 * <ul>
 *   <li>{@code [[a;b]]} is one of its choices.
 *   <li>{@code $int} is an expression of that type, {@code $T} one of the result's type, and {@code
 *       $X} one of a type that is drawn once for the line.
 *   <li>{@code @int} is a {@linkplain Type#canonical canonical} one, the same throughout the line.
 * </ul>
 */
final class Templates {
  static final List<Template> EXPRESSIONS = read("expressions");
  static final List<Template> AGGREGATES = read("aggregates");
  static final List<Template> MISTAKES = read("mistakes");

  private static final Pattern CHOICE = Pattern.compile("\\[\\[(?!\\[\\d+[;:])(.*?)]]");
  private static final Pattern HOLE = Pattern.compile("([$@])([a-z]+|T|X)");

  /** {@code result} is the name of a type, or {@code any}. */
  record Template(Feature feature, String result, String text) {}

  private final Grammar grammar;

  Templates(Grammar grammar) {
    this.grammar = grammar;
  }

  private static List<Template> read(String name) {
    try (InputStream in = Templates.class.getResourceAsStream("/generated/" + name + ".txt")) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .filter(line -> !line.isEmpty() && !line.startsWith("#"))
          .map(line -> line.split(" ", 3))
          .map(words -> new Template(Feature.valueOf(words[0]), words[1], words[2]))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static List<Template> giving(List<Template> templates, Type type) {
    return templates.stream().filter(each -> each.result().equalsIgnoreCase(type.name())).toList();
  }

  String fill(Template template, Type result, Scope scope, int depth) {
    Expressions expressions = grammar.expressions;
    Type drawn = expressions.type(scope);
    Map<Type, String> repeated = new EnumMap<>(Type.class);
    String chosen =
        CHOICE
            .matcher(template.text())
            .replaceAll(
                choice ->
                    Matcher.quoteReplacement(grammar.dice.pick(choice.group(1).split(";", -1))));
    String filled =
        HOLE.matcher(chosen)
            .replaceAll(
                hole -> {
                  Type type =
                      switch (hole.group(2)) {
                        case "T" -> result;
                        case "X" -> drawn;
                        default -> Type.named(hole.group(2));
                      };
                  return Matcher.quoteReplacement(
                      hole.group(1).equals("$")
                          ? expressions.of(type, scope, depth)
                          : repeated.computeIfAbsent(
                              type,
                              each ->
                                  grammar.draft.withoutParameters(
                                      expressions.canonical(each, scope, depth))));
                });
    return template.feature().in(filled);
  }
}
