package dev.roamcache.client.internal;

import com.ibm.icu.text.Collator;
import com.ibm.icu.util.ULocale;
import dev.roamcache.sql.type.Collation;
import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Collations from ICU4J, which PostgreSQL's own ICU agrees with. It is loaded at the first COLLATE.
 */
final class IcuCollations implements Collation.Maker {
  @Override
  public @Nullable Comparator<String> forLanguage(String tag) {
    try {
      return Loaded.forLanguage(tag);
    } catch (NoClassDefFoundError leftOut) {
      return null;
    }
  }

  private static final class Loaded {
    static @Nullable Comparator<String> forLanguage(String tag) {
      ULocale locale = ULocale.forLanguageTag(tag);
      if (!tag.equals("und")
          && Stream.of(ULocale.getAvailableLocales())
              .noneMatch(known -> known.toLanguageTag().equals(tag))) {
        return null;
      }
      Collator collator = Collator.getInstance(locale).freeze();
      return collator::compare;
    }
  }
}
