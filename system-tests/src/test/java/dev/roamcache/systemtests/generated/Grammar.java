package dev.roamcache.systemtests.generated;

import java.util.List;

/** Draws statements that have one right answer. Its parts reach one another through it. */
final class Grammar {
  final Dice dice;
  final Library library;
  final Draft draft = new Draft();
  final Templates templates = new Templates(this);
  final Expressions expressions = new Expressions(this);
  final Conditions conditions = new Conditions(this);
  final Sources sources = new Sources(this);
  final Joins joins = new Joins(this);
  final Groups groups = new Groups(this);
  final Windows windows = new Windows(this);
  final Orders orders = new Orders(this);
  final Selects selects = new Selects(this);
  final Queries queries = new Queries(this);

  Grammar(Dice dice, Library library) {
    this.dice = dice;
    this.library = library;
  }

  Sql next() {
    int roll = dice.between(1, 100);
    if (roll <= 4) {
      Scope authors = Scope.TOP.reading(Library.AUTHOR.as("a").columns(), 20).local();
      return draft.finish(
          templates.fill(dice.pick(Templates.MISTAKES), Type.INT, authors, 1), false);
    }
    if (roll <= 16) {
      return draft.finish(new Writes(this).any(), false);
    }
    if (roll <= 26) {
      return draft.finish(new Pages(this).any(), true);
    }
    Query query = queries.any(Scope.TOP, List.of());
    return draft.finish(query.sql(), query.ordered());
  }
}
