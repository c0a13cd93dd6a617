package dev.roamcache.protocol.wire;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.roamcache.protocol.codec.Message;
import dev.roamcache.protocol.schema.Reference;
import dev.roamcache.protocol.schema.TableDetails;
import dev.roamcache.protocol.schema.TableView;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * {@code GET /v1/tables}: the published tables as the caller's token may use them.
 *
 * @param version changes with anything else here; null from a release that has no details
 */
@Message
public record Catalog(
    List<TableView> tables,
    List<Reference> references,
    List<TableDetails> details,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String version) {
  public static final Catalog EMPTY = new Catalog(List.of(), List.of(), List.of(), null);
}
