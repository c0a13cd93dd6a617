package dev.roamcache.jdbc;

import dev.roamcache.client.ConflictPolicy;
import dev.roamcache.client.Consistency;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * What a URL and its properties ask for. No message quotes the URL, since it may hold the token.
 */
record Settings(
    String platform,
    String token,
    @Nullable Path file,
    Consistency consistency,
    ConflictPolicy conflicts,
    boolean partial,
    boolean unknownAsNull) {
  static final String PREFIX = "jdbc:roamcache:";

  private record Setting(String name, String meaning, String... choices) {}

  private static final List<Setting> KNOWN =
      List.of(
          new Setting("token", "The device's token; also taken from password"),
          new Setting(
              "file", "The store; also taken from store. Without one the cache is in memory"),
          new Setting(
              "consistency",
              "How fresh reads are, and whether writes wait for the master",
              "auto",
              "strict",
              "weak"),
          new Setting(
              "conflicts",
              "When the master aborts a transaction",
              "semantic",
              "row",
              "column",
              "overwrite"),
          new Setting(
              "partial",
              "Whether an uncovered offline query returns what there is",
              "false",
              "true"),
          new Setting(
              "unknown",
              "What reading a value gives that the master has yet to work out",
              "fail",
              "null"));
  private static final Map<String, String> ALIASES = Map.of("password", "token", "store", "file");

  static Settings of(String url, @Nullable Properties properties) throws SQLException {
    String platform = platform(url);
    Map<String, String> given = given(url, properties);
    String token = given.getOrDefault("token", "");
    if (token.isEmpty()) {
      throw Errors.of("28000", "there is no token; give one as token or as password");
    }
    for (Setting setting : KNOWN) {
      String value = given.get(setting.name());
      List<String> choices = List.of(setting.choices());
      if (value != null
          && !choices.isEmpty()
          && !choices.contains(value.toLowerCase(Locale.ROOT))) {
        throw bad(setting.name() + " must be one of " + choices + ", and is '" + value + "'");
      }
    }
    boolean partial = Boolean.parseBoolean(given.get("partial"));
    return new Settings(
        platform,
        token,
        file(given.get("file")),
        Consistency.valueOf(given.getOrDefault("consistency", "auto").toUpperCase(Locale.ROOT)),
        ConflictPolicy.valueOf(
            given.getOrDefault("conflicts", "semantic").toUpperCase(Locale.ROOT)),
        partial,
        given.getOrDefault("unknown", partial ? "null" : "fail").equalsIgnoreCase("null"));
  }

  static DriverPropertyInfo[] describe(String url, @Nullable Properties properties)
      throws SQLException {
    Map<String, String> given = given(url, properties);
    List<DriverPropertyInfo> all = new ArrayList<>();
    for (Setting setting : KNOWN) {
      DriverPropertyInfo info = new DriverPropertyInfo(setting.name(), given.get(setting.name()));
      info.description = setting.meaning();
      info.required = setting.name().equals("token");
      info.choices = setting.choices().length == 0 ? null : setting.choices().clone();
      all.add(info);
    }
    return all.toArray(new DriverPropertyInfo[0]);
  }

  @Override
  public String toString() {
    return PREFIX + platform;
  }

  private static String platform(String url) throws SQLException {
    String platform = url.substring(PREFIX.length()).split("\\?", 2)[0].replaceAll("/+$", "");
    String form = "the URL must have the form " + PREFIX + "http[s]://HOST[:PORT]?token=...";
    try {
      URI parts = new URI(platform);
      if (!platform.matches("https?://[^/@#&=]+(/[^#&=]*)?")
          || parts.getPort() > 65_535
          || !parts.getRawAuthority().matches("(\\[.*]|[^:]+)(:\\d{1,5})?")) {
        throw bad(form);
      }
    } catch (URISyntaxException e) {
      throw bad(form);
    }
    return platform;
  }

  /**
   * The URL's settings over the properties. Tools pass properties of their own, so only the URL is
   * strict.
   */
  private static Map<String, String> given(String url, @Nullable Properties properties)
      throws SQLException {
    Map<String, String> given = new HashMap<>();
    if (properties != null) {
      ALIASES.forEach((alias, name) -> copy(properties, alias, given, name));
      KNOWN.forEach(setting -> copy(properties, setting.name(), given, setting.name()));
    }
    int query = url.indexOf('?');
    for (String pair : query < 0 ? new String[0] : url.substring(query + 1).split("&")) {
      if (pair.isEmpty()) {
        continue;
      }
      String[] parts = pair.split("=", 2);
      if (parts.length < 2) {
        throw bad("each setting in the URL must have the form NAME=VALUE");
      }
      String name = ALIASES.getOrDefault(parts[0], parts[0]);
      List<String> names = KNOWN.stream().map(Setting::name).toList();
      if (!names.contains(name) && !name.equals("user")) {
        throw bad("there is no setting '" + name + "'; there are " + names);
      }
      try {
        given.put(name, URLDecoder.decode(parts[1], StandardCharsets.UTF_8));
      } catch (IllegalArgumentException e) {
        throw bad("the value of " + name + " has a % that starts no escape");
      }
    }
    return given;
  }

  private static void copy(Properties from, String key, Map<String, String> to, String name) {
    // Pools put booleans and paths in Properties, which getProperty does not show.
    Object value = from.containsKey(key) ? from.get(key) : from.getProperty(key);
    if (value != null && !value.toString().isEmpty()) {
      to.put(name, value.toString());
    }
  }

  /** The one name of a file, however it was spelled. */
  private static @Nullable Path file(@Nullable String name) throws SQLException {
    if (name == null) {
      return null;
    }
    if (name.isBlank()) {
      throw bad("file is empty; leave it out for a cache in memory");
    }
    try {
      Path path = Path.of(name).toAbsolutePath();
      Path existing = path;
      while (!Files.exists(existing) && existing.getParent() != null) {
        existing = existing.getParent();
      }
      int known = existing.getNameCount();
      return known == path.getNameCount()
          ? path.toRealPath()
          : existing.toRealPath().resolve(path.subpath(known, path.getNameCount())).normalize();
    } catch (InvalidPathException | IOException e) {
      throw bad("file is not a usable path: " + e.getMessage());
    }
  }

  private static SQLException bad(String message) {
    return Errors.of("08001", message);
  }
}
