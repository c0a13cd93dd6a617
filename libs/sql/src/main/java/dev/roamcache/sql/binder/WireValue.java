package dev.roamcache.sql.binder;

import dev.roamcache.protocol.value.Row;
import dev.roamcache.protocol.write.Expression;
import dev.roamcache.protocol.write.Op;
import dev.roamcache.sql.parser.Name;
import dev.roamcache.sql.parser.TableName;
import dev.roamcache.sql.parser.Term;
import dev.roamcache.sql.parser.TypeName;
import dev.roamcache.sql.plan.Compiler;
import dev.roamcache.sql.plan.Shape;
import dev.roamcache.sql.run.Allowance;
import dev.roamcache.sql.run.Evaluator;
import dev.roamcache.sql.run.Frame;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Named;
import dev.roamcache.sql.tree.Relation;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Form;
import dev.roamcache.sql.type.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An {@link Expression} from the wire, made ready for the one evaluator. */
public final class WireValue {
  private final List<Expression.Field> fields;
  private final List<Form> forms;

  private final Form form;
  private final Evaluator evaluator;
  private final Shape shape;
  private final Map<String, Type> enums = new HashMap<>();

  public WireValue(Expression expression) {
    fields = List.copyOf(expression.fields());
    forms = fields.stream().map(field -> Form.of(Type.of(field.type()))).toList();
    Binding binding = new Binding(new Enums(), Parameters.NONE, List.of());
    List<Named> columns =
        fields.stream()
            .map(field -> new Named(field.column(), binding.slot(Type.of(field.type()))))
            .toList();
    Scope scope =
        Scope.top(binding).inner(List.of(new Scope.Range(null, columns, true, Expr.TRUE)));
    Expr bound = new TermBinder(scope).bind(term(expression));
    Compiler compiler = new Compiler(binding.slotCount());
    evaluator = compiler.compile(bound);
    shape = compiler.shape();
    form = Form.of(bound.type());
  }

  private final class Enums implements Schema {
    @Override
    public Relation table(TableName name) {
      throw name.unknown();
    }

    @Override
    public @Nullable Type enumeration(String name) {
      return enums.get(name);
    }
  }

  /** The value for a row, which must have every column that the expression reads. */
  public @Nullable String of(Row row) {
    Frame frame = shape.frame(new Object[0], () -> 0, Allowance.EXPRESSIONS);
    for (int i = 0; i < fields.size(); i++) {
      String text = row.get(fields.get(i).column());
      frame.slots[i] = text == null ? null : forms.get(i).stored(text);
    }
    Object value = evaluator.value(frame);
    return value == null ? null : form.format(value);
  }

  private Term term(Expression expression) {
    if (expression instanceof Expression.Field field) {
      return new Term.Reference(null, new Name(field.column(), true), 0);
    }
    if (expression instanceof Expression.Constant constant) {
      return new Term.Literal(Type.of(constant.type()), constant.value());
    }
    Expression.Call call = (Expression.Call) expression;
    List<Term> parts = new ArrayList<>(call.arguments().stream().map(this::term).toList());
    if (call.op() == Op.ROUND && parts.size() == 2) {
      parts.set(1, cast(parts.get(1), Type.INT4));
    }
    return switch (call.op()) {
      case CAST -> cast(parts.get(0), Type.of(call.type()));
      case AND, OR, NOT, IS_NULL, IS_TRUE, IN, CASE ->
          new Term.Construct(Term.Construct.Kind.valueOf(call.op().name()), parts, 0);
      case COALESCE, ABS, LENGTH, ROUND, COUNT, COUNT_DISTINCT, SUM, AVG, MIN, MAX ->
          new Term.Call(call.op().sql(), parts, false, List.of(), false, null, null, 0);
      default -> new Term.Operation(call.op() == Op.LIKE ? "~~" : call.op().sql(), parts, 0);
    };
  }

  private Term cast(Term value, Type to) {
    String name = Type.builtIn(to.catalogName()) == null ? "type" + enums.size() : to.catalogName();
    enums.put(name, to);
    List<Integer> modifiers =
        to.size() == 0
            ? List.of()
            : to.is(Base.NUMERIC)
                ? List.of(to.size(), to.scale())
                : List.of(to.size() - (to.base().isText() ? 0 : 1));
    return new Term.Cast(
        value,
        new TypeName(to.is(Base.TEXT) && to.size() > 0 ? "varchar" : name, modifiers, false, 0));
  }
}
