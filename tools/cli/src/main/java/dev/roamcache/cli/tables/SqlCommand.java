package dev.roamcache.cli.tables;

import com.fasterxml.jackson.databind.JsonNode;
import dev.roamcache.tools.connection.ProfileOptions;
import dev.roamcache.tools.terminal.JsonOutput;
import dev.roamcache.tools.terminal.TextTable;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code roamcache sql}. */
@Command(
    name = "sql",
    description = "Runs SELECT, INSERT, UPDATE or DELETE on published tables as one transaction.")
public final class SqlCommand implements Runnable {
  @Mixin private ProfileOptions platform;
  @Mixin private JsonOutput json;

  @Parameters(paramLabel = "STATEMENTS", description = "Statements, separated by semicolons.")
  private String statements;

  @Override
  public void run() {
    JsonNode reply = platform.rest().post("/v1/sql", Map.of("sql", statements));
    if (json.wanted()) {
      JsonOutput.print(reply);
    } else {
      reply.path("results").forEach(SqlCommand::show);
    }
  }

  private static void show(JsonNode result) {
    if (result.has("rows")) {
      showRows(result);
    }
    if (result.has("count")) {
      System.out.println(rows(result.path("count").asLong()) + " changed");
    } else {
      System.out.println("(" + rows(result.path("rows").size()) + ")");
    }
  }

  private static void showRows(JsonNode result) {
    TextTable table =
        new TextTable(result.path("columns").valueStream().map(JsonNode::asText).toList());
    for (JsonNode row : result.path("rows")) {
      table.addRow(row.valueStream().map(SqlCommand::cell).toList());
    }
    table.print();
  }

  private static @Nullable Object cell(JsonNode value) {
    return value.isNumber() ? value.numberValue() : value.asText(null);
  }

  private static String rows(long count) {
    return count + (count == 1 ? " row" : " rows");
  }
}
