package dev.roamcache.masterdata.sql;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.roamcache.masterdata.catalog.Details;
import dev.roamcache.masterdata.catalog.Offer;
import dev.roamcache.masterdata.catalog.Offers;
import dev.roamcache.masterdata.database.DatabaseSettings;
import dev.roamcache.masterdata.database.Master;
import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.schema.TableDetails;
import dev.roamcache.server.token.Role;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/** Runs an administrator's SQL on published tables. */
@Path("/v1/sql")
public class SqlResource {
  private final Offers offers;
  private final Master master;
  private final DatabaseSettings settings;
  private final Details details;
  private final Collating collating;

  /** One or more statements, separated by semicolons. */
  public record SqlRequest(@Nullable String sql) {}

  /** The last statement's result, with every statement's beside it. */
  public record SqlReply(@JsonUnwrapped Script.Result last, List<Script.Result> results) {}

  SqlResource(
      Offers offers,
      Master master,
      DatabaseSettings settings,
      Details details,
      Collating collating) {
    this.details = details;
    this.collating = collating;
    this.settings = settings;
    this.offers = offers;
    this.master = master;
  }

  @POST
  @RolesAllowed(Role.ADMIN)
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Run SELECT, INSERT, UPDATE and DELETE as one transaction")
  public SqlReply run(SqlRequest request) {
    if (request.sql() == null) {
      throw ErrorCode.INVALID.because("\"sql\" is required");
    }
    List<Offer> all = offers.all();
    List<TableDetails> known = details.of(all.stream().map(Offer::table).toList(), all);
    Script script = new Script(request.sql(), all, known, master.call(settings::read), collating);
    List<Script.Result> results = master.transact(script::run);
    return new SqlReply(results.get(results.size() - 1), results);
  }
}
