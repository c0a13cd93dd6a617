package dev.roamcache.masterdata.importing;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectReader;
import dev.roamcache.kit.http.KnownFieldsOnly;
import dev.roamcache.masterdata.catalog.Publisher;
import dev.roamcache.masterdata.catalog.TableName;
import dev.roamcache.masterdata.database.Master;
import dev.roamcache.masterdata.database.Sql;
import dev.roamcache.model.error.ErrorCode;
import dev.roamcache.model.token.Role;
import dev.roamcache.model.wire.ImportHeader;
import dev.roamcache.model.wire.Json;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.io.IOException;
import java.io.InputStream;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** Loads rows in bulk. */
@Path("/v1/imports")
public class ImportResource {
  /** Strict for the reason that {@link KnownFieldsOnly} gives. */
  private static final ObjectReader HEADER =
      Json.mapper()
          .readerFor(ImportHeader.class)
          .with(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  private final Publisher publisher;
  private final Master master;

  ImportResource(Publisher publisher, Master master) {
    this.publisher = publisher;
    this.master = master;
  }

  @POST
  @RolesAllowed(Role.ADMIN)
  @Operation(
      summary = "Load rows into a table, creating and publishing it if need be; all or nothing",
      description = "A header line, then one JSON array of values a line.")
  public ImportHeader.Reply load(InputStream lines) throws IOException {
    try (JsonParser body = Json.mapper().createParser(lines)) {
      ImportHeader header = body.nextToken() == null ? null : HEADER.readValue(body);
      if (header == null) {
        throw ErrorCode.INVALID.because("the first line must be the import's header");
      }
      // The table's triggers expect the database's usual search path, not that of the catalog.
      String path = master.call(session -> session.first(Sql.of("SHOW search_path"))).orElse("");
      return publisher.transact(
          session -> {
            session.execute(Sql.of("SELECT set_config('search_path', ?, true)", path));
            ImportHeader.Reply reply = new Import(publisher, session, body).load(header);
            return reply.withWarnings(publisher.warnings(session, TableName.parse(reply.table())));
          });
    }
  }
}
