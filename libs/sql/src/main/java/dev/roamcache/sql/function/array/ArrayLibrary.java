package dev.roamcache.sql.function.array;

import dev.roamcache.sql.function.Library;

/**
 * The functions and operators on arrays. Those whose names start with a dollar sign stand for
 * syntax, and PostgreSQL has no function for them.
 */
public final class ArrayLibrary {
  private ArrayLibrary() {}

  public static void addTo(Library library) {
    Subscripts.addTo(library);
    Building.addTo(library);
    Searching.addTo(library);
  }
}
