package dev.roamcache.cli.device;

import dev.roamcache.client.ConflictPolicy;
import dev.roamcache.client.Consistency;
import dev.roamcache.client.GeneratedKey;
import dev.roamcache.client.Integration;
import dev.roamcache.client.Roamcache;
import dev.roamcache.client.RoamcacheException;
import dev.roamcache.client.Transaction;
import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.sql.parser.Parsed;
import dev.roamcache.sql.parser.Query;
import dev.roamcache.sql.parser.SqlParser;
import dev.roamcache.sql.parser.Syntax;
import dev.roamcache.tools.terminal.TextTable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs the device shell's SQL and dot commands. */
final class Shell implements AutoCloseable {
  private record DotCommand(
      String name, String arguments, String purpose, Function<String, Reply> action) {}

  private final Map<String, DotCommand> commands = new LinkedHashMap<>();
  private Roamcache cache;
  private @Nullable Transaction open;
  private boolean quit;

  Shell(Roamcache cache) {
    this.cache = cache;
    define(
        ".cache",
        "[SELECT ...]",
        "Add a subset to the cache description and load it, or list the description",
        this::describe);
    define(".uncache", "SELECT ...", "Take a subset out of the cache description", this::uncache);
    define(
        ".sync", "", "Upload what is pending and catch up", none -> integration(this.cache.sync()));
    define(
        ".disconnect",
        "[now]",
        "Sync, hoard and go offline; with now, just go offline",
        this::disconnect);
    define(".connect", "", "Integrate and go online", none -> integration(this.cache.connect()));
    define(
        ".consistency",
        "auto|strict|weak",
        "How fresh reads must be",
        word -> set("consistency", word, this.cache.with(choice(word, Consistency.values()))));
    define(
        ".partial",
        "on|off",
        "Whether an uncovered offline query returns what there is",
        word ->
            set(
                "partial",
                word,
                this.cache.withPartialAnswers(choice(word, Switch.values()) == Switch.ON)));
    define(
        ".conflicts",
        "row|column|semantic|overwrite",
        "The policy for the transactions that follow",
        word -> set("conflicts", word, this.cache.with(choice(word, ConflictPolicy.values()))));
    define(".aborted", "", "Show the aborted log", none -> Replies.aborted(this.cache.aborted()));
    define(
        ".retry",
        "TID [STATEMENTS]",
        "Run an aborted transaction again, or others in its place",
        this::retry);
    define(".discard", "TID", "Drop an aborted transaction", this::discard);
    define(
        ".hoard",
        "[BUDGET [POLICY]]",
        "Set the hoarding budget and hoard now, or show the plan",
        words -> HoardCommand.run(this.cache.hoarding(), words));
    define(
        ".period",
        "",
        "End the work period that hoarding learns from",
        none -> {
          this.cache.hoarding().endPeriod();
          return Replies.status("ended");
        });
    define(
        ".tune",
        "[CHANNEL [ITEMS]]",
        "Read a channel's tables by key through its item cache, or list the channels",
        this::tune);
    define(".untune", "CHANNEL", "Stop listening to a channel", this::untune);
    define(
        ".signout",
        "[discard]",
        "Empty the store for another user; with discard, pending transactions too",
        this::signOut);
    define(
        ".stats",
        "",
        "Show the state and the traffic so far",
        none -> Replies.of(this.cache.state(), this.cache.stats()));
    define(".help", "", "Show this list", none -> help());
    define(".quit", "", "Leave", none -> quit());
  }

  private enum Switch {
    ON,
    OFF
  }

  boolean hasQuit() {
    return quit;
  }

  /** The answer to one input. An error is an answer too. */
  Reply answer(String input) {
    String line = input.replace("\uFEFF", "").strip();
    try {
      return line.isEmpty() ? Reply.of("") : line.startsWith(".") ? dot(line) : sql(input);
    } catch (RoamcacheException e) {
      return Replies.error(e.code(), String.valueOf(e.getMessage()));
    } catch (Failure e) {
      return Replies.error(e.code().text(), e.getMessage());
    } catch (RuntimeException | StackOverflowError e) {
      return Replies.error(ErrorCode.INTERNAL.text(), e.toString());
    }
  }

  @Override
  public void close() {
    if (open != null) {
      end().close();
    }
  }

  private Reply dot(String line) {
    String[] parts = line.replaceFirst("\\s*;$", "").split("\\s+", 2);
    DotCommand command =
        commands.get(parts[0].equals(".exit") ? ".quit" : parts[0].toLowerCase(Locale.ROOT));
    if (command == null) {
      throw ErrorCode.INVALID.because("there is no command " + parts[0] + "; .help lists them");
    }
    boolean needsArguments = !command.arguments().isEmpty() && !command.arguments().startsWith("[");
    if (parts.length == 1 ? needsArguments : command.arguments().isEmpty()) {
      throw ErrorCode.INVALID.because(
          ("usage: " + command.name() + " " + command.arguments()).strip());
    }
    return command.action().apply(parts.length == 1 ? "" : parts[1]);
  }

  /**
   * Several writes on one line are one transaction, unless the line has a BEGIN or COMMIT of its
   * own.
   */
  private Reply sql(String input) {
    List<Parsed> statements = SqlParser.statements(input);
    if (open == null
        && statements.stream().noneMatch(each -> each.syntax() instanceof Syntax.Control)
        && statements.stream().anyMatch(each -> each.syntax() instanceof Syntax.Write)) {
      return Replies.of(cache.execute(input));
    }
    boolean wasOpen = open != null;
    Reply last = Reply.of("");
    try {
      for (Parsed statement : statements) {
        last = run(statement);
      }
    } catch (RuntimeException e) {
      if (!wasOpen) {
        close();
      }
      throw e;
    }
    return last;
  }

  private Reply run(Parsed statement) {
    Syntax syntax = statement.syntax();
    if (syntax instanceof Query || syntax instanceof Syntax.Explain) {
      return Replies.of(
          open == null ? cache.query(statement.text()) : open.query(statement.text()));
    }
    if (syntax == Syntax.Control.COMMIT) {
      return Replies.committed(end().commit());
    }
    if (syntax == Syntax.Control.ROLLBACK) {
      end().close();
      return Replies.status("rolled-back");
    }
    if (syntax == Syntax.Control.BEGIN) {
      open = cache.begin();
      return Replies.status("open");
    }
    if (open == null) {
      return Replies.of(cache.execute(statement.text()));
    }
    if (statement.givesRows()) {
      return Replies.withRows(Replies.status("open"), open.query(statement.text()));
    }
    int known = open.keys().size();
    open.execute(statement.text());
    List<GeneratedKey> keys = open.keys().subList(known, open.keys().size());
    return keys.isEmpty()
        ? Replies.status("open")
        : Reply.of(
            "open; temporary key " + keys.get(0).value(),
            "status",
            "open",
            "keys",
            Replies.keys(keys));
  }

  private Transaction end() {
    Transaction ending = open;
    if (ending == null) {
      throw ErrorCode.INVALID.because("no transaction is open");
    }
    open = null;
    return ending;
  }

  private Reply describe(String select) {
    if (select.isEmpty()) {
      return Reply.of(String.join("\n", cache.description()), "description", cache.description());
    }
    boolean loaded = cache.cache(select);
    return Reply.of(
        loaded ? "cached" : "noted; it will load when the device connects", "loaded", loaded);
  }

  private Reply tune(String arguments) {
    if (arguments.isEmpty()) {
      return Reply.of(String.join("\n", cache.channels()), "channels", cache.channels());
    }
    if (!arguments.matches("\\S+(\\s+\\d{1,9})?")) {
      throw ErrorCode.INVALID.because("usage: .tune CHANNEL [ITEMS]");
    }
    String[] parts = arguments.split("\\s+");
    List<String> tables =
        parts.length == 1 ? cache.tune(parts[0]) : cache.tune(parts[0], Integer.parseInt(parts[1]));
    return Reply.of(
        "tuned in for " + String.join(", ", tables), "channel", parts[0], "tables", tables);
  }

  private Reply untune(String channel) {
    cache.untune(channel);
    return Replies.status("untuned");
  }

  private Reply uncache(String select) {
    cache.uncache(select);
    return Replies.status("uncached");
  }

  private Reply disconnect(String how) {
    if (how.isEmpty()) {
      cache.disconnect();
    } else if (how.equalsIgnoreCase("now")) {
      cache.disconnectNow();
    } else {
      throw ErrorCode.INVALID.because("usage: .disconnect [now]");
    }
    return Reply.of("offline", "state", Replies.word(cache.state()));
  }

  private Reply signOut(String how) {
    if (how.isEmpty()) {
      cache.signOut();
    } else if (how.equalsIgnoreCase("discard")) {
      cache.signOutDiscardingPending();
    } else {
      throw ErrorCode.INVALID.because("usage: .signout [discard]");
    }
    return Reply.of("signed out", "status", "signed-out", "state", Replies.word(cache.state()));
  }

  private Reply integration(Integration integration) {
    return Replies.of(cache.state(), integration);
  }

  private Reply retry(String arguments) {
    String[] parts = arguments.split("\\s+", 2);
    return Replies.of(
        parts.length == 1 ? cache.retry(tid(parts[0])) : cache.retry(tid(parts[0]), parts[1]));
  }

  private Reply discard(String argument) {
    cache.discard(tid(argument));
    return Replies.status("discarded");
  }

  private Reply set(String name, String word, Roamcache changed) {
    cache = changed;
    return Reply.of(name + " " + word, name, word.toLowerCase(Locale.ROOT));
  }

  private Reply help() {
    TextTable table =
        new TextTable("Command", "Purpose")
            .row("SELECT, INSERT, UPDATE, DELETE", "Run SQL on the cache; end it with a semicolon")
            .row(
                "EXPLAIN, CREATE INDEX, DROP INDEX", "Show a plan; change the device's own indexes")
            .row("BEGIN, COMMIT, ROLLBACK", "Group statements");
    commands
        .values()
        .forEach(
            command -> table.row(command.name() + " " + command.arguments(), command.purpose()));
    return Reply.of(table.toString().stripTrailing(), "commands", commands.keySet());
  }

  private Reply quit() {
    quit = true;
    return Reply.of("", "status", "closed");
  }

  private void define(
      String name, String arguments, String purpose, Function<String, Reply> action) {
    commands.put(name, new DotCommand(name, arguments, purpose, action));
  }

  private static long tid(String text) {
    if (!text.matches("\\d{1,18}")) {
      throw ErrorCode.INVALID.because("'" + text + "' is not a transaction number");
    }
    return Long.parseLong(text);
  }

  static <E extends Enum<E>> E choice(String word, E[] choices) {
    return Arrays.stream(choices)
        .filter(choice -> choice.name().equalsIgnoreCase(word))
        .findFirst()
        .orElseThrow(
            () ->
                ErrorCode.INVALID.because(
                    "'"
                        + word
                        + "' is not one of "
                        + Arrays.stream(choices).map(Replies::word).toList()));
  }
}
