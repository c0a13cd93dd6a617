package dev.roamcache.sql.function;

import dev.roamcache.sql.type.Form;
import dev.roamcache.sql.type.Type;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The values of one call, already of the types that its signature names. */
public final class Arguments {
  /** One place in a statement where a function is called. */
  public static final class Site {
    private final List<Type> types;
    private final Form[] forms;
    private final Type result;

    /** Threads that race to fill it each see a whole entry. */
    private volatile Map.@Nullable Entry<Object, Object> remembered;

    public Site(List<Type> types, Type result) {
      this.types = types;
      this.result = result;
      forms = types.stream().map(Form::of).toArray(Form[]::new);
    }
  }

  private final Site site;
  private final Context context;
  private final @Nullable Object[] values;

  public Arguments(Site site, Context context, @Nullable Object[] values) {
    this.site = site;
    this.context = context;
    this.values = values;
  }

  public Context context() {
    return context;
  }

  public int count() {
    return values.length;
  }

  public Type type(int index) {
    return site.types.get(index);
  }

  public Form form(int index) {
    return site.forms[index];
  }

  public Type resultType() {
    return site.result;
  }

  public @Nullable Object orNull(int index) {
    return values[index];
  }

  public Object value(int index) {
    return Objects.requireNonNull(values[index]);
  }

  public String text(int index) {
    return (String) value(index);
  }

  /** An integer, a date or a time. */
  public long whole(int index) {
    return (Long) value(index);
  }

  public double real(int index) {
    return (Double) value(index);
  }

  public boolean truth(int index) {
    return (Boolean) value(index);
  }

  /** What {@code maker} makes of a key, such as a pattern. The site keeps it for its next call. */
  @SuppressWarnings("unchecked")
  public <K, V> V remembered(K key, Function<K, V> maker) {
    Map.Entry<Object, Object> known = site.remembered;
    if (known == null || !key.equals(known.getKey())) {
      known = Map.entry(key, maker.apply(key));
      site.remembered = known;
    }
    return (V) known.getValue();
  }
}
