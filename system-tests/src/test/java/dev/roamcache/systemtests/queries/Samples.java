package dev.roamcache.systemtests.queries;

import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Interval;
import dev.roamcache.sql.type.Type;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Awkward values of the number and time types, and the words that their functions take. */
final class Samples {
  private static final String SMALL =
      "0|1|-1|2|3|-3|7|10|12|-12|24|30|31|59|60|100|2024|32767|-32768";
  private static final String REALS =
      "0|-0|1|-1|0.5|-0.5|1.5|2.5|-2.5|0.1|2|3|10|0.25|59.9999999|60|1e-5|1234.5678|NaN|Infinity|-Infinity|33554448|1e10";
  private static final String DATES =
      "2000-01-01|1999-12-31|2024-02-29|2023-01-31|2021-01-03|2024-12-30|1970-01-01|0001-01-01|1900-03-01|"
          + "0001-12-31 BC|0045-02-29 BC|1001-06-01 BC|4714-11-24 BC|12345-06-07|294276-12-31|infinity|-infinity";
  private static final String STAMPS =
      DATES
          + "|2024-03-10 02:30|2024-11-03 01:30|2024-11-03 05:30|2024-11-03 06:30:00.5|2024-03-31 02:00|2024-10-27 02:59:59.999999|"
          + "2018-11-04 12:00|2011-12-30 12:00|294276-12-31 23:59:59.999999|1999-12-31 23:59:59.5|1850-05-05 05:05:05.05";
  private static final Map<String, String> BY_TYPE =
      Map.ofEntries(
          Map.entry("bool", "t|f"),
          Map.entry("int2", SMALL),
          Map.entry("int4", SMALL + "|65536|2147483647|-2147483648"),
          Map.entry(
              "int8", SMALL + "|2147483648|3037000500|9223372036854775807|-9223372036854775808"),
          Map.entry("float4", REALS + "|3.4028235e38|1e-45|1.1754944e-38|16777216"),
          Map.entry(
              "float8",
              REALS
                  + "|1.7976931348623157e308|5e-324|1e23|1e-300|709.9|-746|9223372036854775808|5.684341886080802e-14|1700000000.123456"),
          Map.entry(
              "numeric",
              "0|0.00|1|-1|1.000|2|-2|3|0.5|-0.5|2.5|10|0.9|1.1|1.0001|0.99999999|9999|10000|0.0001|0.00001234|123456.789|-7.25|1e20|1e-20|1e100|"
                  + "99999999999999999999.5|2147483647.5|5999|-6000|NaN|Infinity|-Infinity"),
          Map.entry("date", DATES + "|5874897-12-31|294277-01-01"),
          Map.entry("timestamp", STAMPS),
          Map.entry("timestamptz", STAMPS),
          Map.entry("time", "00:00|24:00|12:00|23:59:59.999999|01:02:03.04|13:30:00.5"),
          Map.entry(
              "interval",
              "0|1 day|-1 day|24:00|1 mon|-1 mon|30 days|1 year|-14 mon|1 mon -1 sec|-1 day +25:00|00:15|-05:30|0.000001|1 week|"
                  + "1 year 2 mons 3 days 04:05:06.789|-1234 years -5 mons -45 days -100:00:00.5|2147483647 days|-2147483648 mons|9223372036854775807 us|-9223372036854775808 us|infinity|-infinity"));
  private static final String UNITS =
      "microseconds|milliseconds|second|minute|hour|day|week|month|quarter|year|decade|century|millennium|isoyear|julian|epoch|dow|isodow|doy|timezone|timezone_hour|YEARS|mm|m|ms|qtr|fortnight";
  private static final String ZONES =
      "UTC|utc|Z|America/New_York|europe/berlin|Europe/London|Asia/Kolkata|Asia/Kathmandu|Australia/Lord_Howe|America/Sao_Paulo|Pacific/Apia|Etc/GMT+5|EST5EDT|Japan|"
          + "EST|pdt|CET|IST|NPT|MSK|UTC+3|GMT-02:30|+05:30|-8|5|<+07>-7|+0530|UTC+168|Mars/Olympus|";
  private static final String DATE_PATTERNS =
      "YYYY|YYY|YY|Y|Y,YYY|IYYY|IY|I|MM|Month|MONTH|month|Mon|MON|RM|rm|DD|dd|DDD|IDDD|D|ID|Day|DAY|dy|Dy|W|WW|IW|Q|CC|J|HH|HH12|HH24|hh24|MI|SS|SSSS|MS|US|FF1|FF3|FF6|"
          + "AM|pm|a.m.|BC|ad|B.C.|TZ|tz|TZH|TZM|OF|FM|FM|FM|TM|FX|th|TH| | |-|:|/|\"at Y\"|\\\"|é|T";
  private static final String NUMBER_PATTERNS =
      "9|9|9|99|999|0|00|,|G|.|D|.99|.00|FM|S|MI|PL|SG|PR|L|$| |\"x9\"|%";
  private static final String NUMBER_FORMATS =
      "999|FM999|000|9,999.99|FM9,999,990.00|FM999.99|990.99|S9999|9999S|9999.9MI|9999PR|L9G999D99|FM$999,999.00|FM00|.999|0.9999999999999999999|RN|9.9EEEE|";
  private static final String READINGS =
      "2024-02-29~YYYY-MM-DD|2023-02-29~YYYY-MM-DD|20240105~YYYYMMDD|5 Dec 2000~DD Mon YYYY|05 september 69~DD Month YY|12/31/99 11:59 pm~MM/DD/YY HH:MI AM|"
          + "2024-01-05T10:20:30.45~YYYY-MM-DD\"T\"HH24:MI:SS.MS|2024-01-05 10:20:30.987654 -05:30~YYYY-MM-DD HH24:MI:SS.FF3 TZH:TZM|2024 366~YYYY DDD|2460000~J|"
          + "2000   JUN~YYYY/MON|2000 - 06~FXYYYY - MM|44 BC 03 15~YYYY BC MM DD|Friday 1st Mar 2024~Day DDth Mon YYYY|10:00 +02~HH24:MI OF|02-30~MM-DD|2024 3600~YYYY SSSS|2024-1-2 3:4:5.6~YYYY-MM-DD HH24:MI:SS.US";
  private static final String INTERVAL_WORDS =
      "1 |2|-3 |+4 |1.5 |-0.75 |.5|1-2 |-1-11 |10:20 |-1:2:3.5 |1:2.5 |100:61 |day |days |h|m|s|hr|min |mon|year |weeks |ms |us |decade |c |millennium |ago|@ |, |- |quarter |2147483648 ";
  private static final String ISO_WORDS =
      "1Y|2M|-3D|1.5W|0.5Y|T|T|4H|5.5M|6.789S|0001-02-03|04:05:06|00010203|040506|1e2D|7";
  private static final String SPELLINGS =
      "| |x| 12 |+5|-0|1_000|1__0|0x1F|-0b101|0o17|0o8|1.|.5|1e3|1E-2|1e|1e400|1d|١|inf|-Infinity|+infinity|nan|TRUE|tr|of|o|yes|32768|epoch|allballs|now|"
          + "2024-02-30|2024-1-5|20240105|2024/01/05|1/5/2024|13/5/2024|Jan 5 2024|2024-01-05T10:20:30Z|2024-01-05 10:20+5|2024-01-05 10:20:30.1234567-03:30|2024-01-05 10:20+17|"
          + "2024-01-05 24:00|2024-01-05 23:59:60|2024-01-05 25:00|4714-11-23 BC|5874898-01-01|294277-01-01|0000-01-01|10:20|1:02:03|24:00:01|10:20 pm|"
          + "{A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11}|a0eebc999c0b4ef8bb6d6bb9bd380a11|\\x0aFF|\\x0|a\\001";

  private final Random random;

  Samples(Random random) {
    this.random = random;
  }

  <T> T pick(List<T> pool) {
    return pool.get(random.nextInt(pool.size()));
  }

  private String pick(String pool) {
    return pick(List.of(pool.split("\\|", -1)));
  }

  String ofType(Type type) {
    if (type.equals(Referee.PAIR)) {
      return pick("(1,a)|(0,é)|(-2,b c)");
    }
    String pool = BY_TYPE.get(type.catalogName());
    if (pool == null) {
      return pick(TextSamples.ofType(type.catalogName()));
    }
    return random.nextInt(3) > 0 || type.is(Base.BOOL) ? pick(pool) : fresh(type.base());
  }

  /** What a person might write for a type, rightly or not. */
  String spelling(Type type) {
    if (type.is(Base.INTERVAL)) {
      return random.nextInt(4) == 0 ? "P" + several(ISO_WORDS, 4) : several(INTERVAL_WORDS, 5);
    }
    return random.nextBoolean() ? ofType(type) : pick(SPELLINGS);
  }

  /** Arguments for a function of numbers or times. */
  List<String> ofCall(String name, List<Type> types) {
    if (name.startsWith("to_") && types.get(0).is(Base.TEXT)) {
      return reading();
    }
    List<String> texts = new ArrayList<>();
    for (Type type : types) {
      texts.add(type.is(Base.TEXT) ? word(name, types, texts.size()) : ofType(type));
    }
    if (name.startsWith("make_") && random.nextInt(4) > 0) {
      List<Integer> limits =
          name.equals("make_time") ? List.of(25, 61, 61) : List.of(2100, 13, 32, 25, 61, 61);
      for (int i = 0; i < Math.min(limits.size(), types.size()); i++) {
        texts.set(i, Integer.toString(random.nextInt(limits.get(i))));
      }
    }
    if (name.equals("factorial") || (name.startsWith("percentile") && random.nextInt(8) > 0)) {
      texts.set(0, pick(name.equals("factorial") ? "-1|0|1|20|100|32178" : "0|0.1|0.25|0.5|0.9|1"));
    }
    return texts;
  }

  private String word(String name, List<Type> types, int index) {
    if (name.equals("to_char")) {
      if (!types.get(0).base().isNumber()) {
        return several(DATE_PATTERNS, 4);
      }
      return random.nextBoolean() ? pick(NUMBER_FORMATS) : several(NUMBER_PATTERNS, 6);
    }
    return pick(index == 0 && !name.equals("timezone") ? UNITS : ZONES);
  }

  /** A text and its format, half of the time with one character of the text changed. */
  private List<String> reading() {
    String[] pair = pick(READINGS).split("~");
    int at = random.nextInt(pair[0].length());
    String changed =
        pair[0].substring(0, at) + pick("| |0|1|9|-|x") + pair[0].substring(at + random.nextInt(2));
    return List.of(random.nextBoolean() ? pair[0] : changed, pair[1]);
  }

  private String several(String pool, int most) {
    return IntStream.rangeClosed(0, random.nextInt(most))
        .mapToObj(i -> pick(pool))
        .collect(Collectors.joining());
  }

  private String fresh(Base type) {
    long signed = random.nextLong() >> random.nextInt(64);
    LocalDate date = LocalDate.ofEpochDay(random.nextInt(4000, 20_000));
    LocalTime time = LocalTime.ofNanoOfDay(random.nextLong(Interval.DAY) * 1000);
    return switch (type) {
      case INT2 -> Short.toString((short) signed);
      case INT4 -> Integer.toString((int) signed);
      case INT8 -> Long.toString(signed);
      case NUMERIC -> BigDecimal.valueOf(signed, random.nextInt(20)).toPlainString();
      case FLOAT4, FLOAT8 -> BigDecimal.valueOf(signed, random.nextInt(-3, 20)).toString();
      case DATE -> date.toString();
      case TIME -> time.toString();
      case INTERVAL ->
          random.nextInt(-30, 30)
              + " mons "
              + random.nextInt(-70, 70)
              + " days "
              + signed % (3 * Interval.DAY)
              + " us";
      default -> date + " " + time;
    };
  }
}
