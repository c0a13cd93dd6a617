package dev.roamcache.sql.function.text;

import dev.roamcache.sql.function.Library;

/** The functions and operators on texts and byte strings. */
public final class TextLibrary {
  private TextLibrary() {}

  public static void addTo(Library library) {
    Measures.addTo(library);
    Slices.addTo(library);
    Edits.addTo(library);
    Cases.addTo(library);
    Joins.addTo(library);
    Splits.addTo(library);
    Quotes.addTo(library);
    Format.addTo(library);
    Encodings.addTo(library);
    Like.addTo(library);
    Similar.addTo(library);
    RegexFunctions.addTo(library);
  }
}
