package dev.roamcache.sql.function.time;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.protocol.value.Input;
import dev.roamcache.sql.type.Dates;
import dev.roamcache.sql.type.Interval;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A time zone: a region, whose rules the host has, or else a fixed offset in microseconds east. */
record Zone(@Nullable ZoneId region, long fixed) {
  static final Zone UTC = new Zone(null, 0);

  /**
   * Those of PostgreSQL's default abbreviations that are common and have always meant one offset.
   */
  private static final String ABBREVIATIONS =
      " utc=0 uct=0 ut=0 gmt=0 z=0 zulu=0 wet=0 bst=60 cet=60 met=60 mez=60 wat=60 cest=120"
          + " mest=120 mesz=120 eet=120 sast=120 ist=120 eest=180 eat=180 idt=180 pkt=300 npt=345"
          + " ict=420 hkt=480 pht=480 myt=480 awst=480 jst=540 kst=540 acst=570 acdt=630 aest=600"
          + " aedt=660 nzst=720 nzdt=780 brst=-120 ndt=-150 brt=-180 adt=-180 nst=-210 ast=-240"
          + " edt=-240 est=-300 cdt=-300 cot=-300 pet=-300 cst=-360 mdt=-360 mst=-420 pdt=-420"
          + " pst=-480 akdt=-480 akst=-540 hst=-600 ";

  private static final Pattern POSIX =
      Pattern.compile(
          "(?:<[^>]*>|[^-+,\\d<][^-+,\\d]*)?([+-]?)(\\d{1,9})(?::(\\d{1,9})(?::(\\d{1,9}))?)?([^:\\d].*)?");
  private static final Pattern ISO =
      Pattern.compile("([+-])(\\d\\d?)(?:(\\d\\d)|:(\\d\\d?)(?::(\\d\\d?))?)?");
  private static final long UNIX_SECONDS = Dates.UNIX_DAYS * 86_400;

  /** What AT TIME ZONE means by a name. A bare offset counts westwards, as in POSIX. */
  static Zone named(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    int at = ABBREVIATIONS.indexOf(" " + lower + "=");
    if (at >= 0 && !lower.contains("=")) {
      int start = at + lower.length() + 2;
      String minutes = ABBREVIATIONS.substring(start, ABBREVIATIONS.indexOf(' ', start));
      return new Zone(null, Integer.parseInt(minutes) * Interval.MINUTE);
    }
    String region = Regions.BY_NAME.get(lower);
    if (region != null) {
      return new Zone(ZoneId.of(region), 0);
    }
    Matcher posix = POSIX.matcher(lower);
    boolean offset = posix.matches();
    if (offset ? posix.group(5) != null : lower.matches("[a-z]{3,7}")) {
      throw ErrorCode.UNSUPPORTED.because(
          "the time zone "
              + Input.quoted(name)
              + " is not supported; name a region, such as 'Europe/Paris'");
    }
    if (!offset || number(posix, 2) > 167 || number(posix, 3) > 59 || number(posix, 4) > 60) {
      throw unknown(name);
    }
    return offset(
        !"-".equals(posix.group(1)), number(posix, 2), number(posix, 3), number(posix, 4));
  }

  /** What {@code make_timestamptz} means by a name. An offset counts eastwards, as in ISO 8601. */
  static Zone namedOrIso(String name) {
    Matcher iso = ISO.matcher(name);
    if (iso.matches()) {
      long minutes = number(iso, 3) + number(iso, 4);
      if (number(iso, 2) > 15 || minutes > 59 || number(iso, 5) > 59) {
        throw unknown(name);
      }
      return offset("-".equals(iso.group(1)), number(iso, 2), minutes, number(iso, 5));
    }
    if (name.matches("\\d.*")) {
      throw unknown(name);
    }
    if (name.matches("[+-].*")) {
      throw ErrorCode.UNSUPPORTED.because(
          "the offset " + Input.quoted(name) + " is not supported; write it as +hh:mm");
    }
    return named(name);
  }

  static Zone of(Interval offset) {
    if (offset.months() != 0 || offset.days() != 0) {
      throw ErrorCode.INVALID.because(
          "an interval that is a time zone must be finite, without months or days");
    }
    return new Zone(null, (int) (offset.micros() / Interval.SECOND) * Interval.SECOND);
  }

  /** What the zone's clocks show at an instant. It may lie just outside the range of timestamps. */
  long toLocal(long instant) {
    if (region == null) {
      return Math.addExact(instant, fixed);
    }
    Instant second = Instant.ofEpochSecond(Math.floorDiv(instant, Interval.SECOND) + UNIX_SECONDS);
    return instant + second.atZone(region).getOffset().getTotalSeconds() * Interval.SECOND;
  }

  /** Of the two readings of a time that was skipped or repeated, this is the later instant. */
  long toInstant(long days, long time) {
    if (region == null) {
      return Dates.timestamp(days, time - fixed);
    }
    LocalDateTime local = Dates.date(days).atStartOfDay().plusSeconds(time / Interval.SECOND);
    long east =
        local.toEpochSecond(ZoneOffset.UTC)
            - local.atZone(region).withLaterOffsetAtOverlap().toEpochSecond();
    return Dates.timestamp(days, time - east * Interval.SECOND);
  }

  private static Zone offset(boolean west, long hours, long minutes, long seconds) {
    return new Zone(
        null, (west ? -1 : 1) * ((hours * 60 + minutes) * 60 + seconds) * Interval.SECOND);
  }

  private static long number(Matcher parts, int group) {
    String digits = parts.group(group);
    return digits == null ? 0 : Long.parseLong(digits);
  }

  private static Failure unknown(String name) {
    return ErrorCode.INVALID.because("the time zone " + Input.quoted(name) + " is not known");
  }

  /** Loaded when a statement first names a region. PostgreSQL ignores the case of their names. */
  private static final class Regions {
    static final Map<String, String> BY_NAME =
        ZoneId.getAvailableZoneIds().stream()
            .filter(id -> !id.startsWith("SystemV/"))
            .collect(Collectors.toMap(id -> id.toLowerCase(Locale.ROOT), id -> id));
  }
}
