package dev.roamcache.protocol.write;

import dev.roamcache.protocol.codec.Message;
import java.util.List;

/** Another row with the same values in these unique columns, or with none listed in any. */
@Message
public record Clash(List<String> columns) {}
