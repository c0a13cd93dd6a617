package dev.roamcache.sql.function.json;

import dev.roamcache.sql.function.Library;

/** The functions and operators on json and jsonb. */
public final class JsonLibrary {
  private JsonLibrary() {}

  public static void addTo(Library library) {
    JsonReading.addTo(library);
    JsonbReading.addTo(library);
    Containment.addTo(library);
    JsonbEditing.addTo(library);
    JsonBuilding.addTo(library);
    JsonbBuilding.addTo(library);
  }
}
