package dev.roamcache.model.offline;

import com.fasterxml.jackson.annotation.JsonProperty;

/** When a transaction made on a device conflicts with what happened on the master meanwhile. */
public enum Policy {
  @JsonProperty("row")
  ROW,
  @JsonProperty("column")
  COLUMN,
  @JsonProperty("semantic")
  SEMANTIC,
  @JsonProperty("overwrite")
  OVERWRITE
}
