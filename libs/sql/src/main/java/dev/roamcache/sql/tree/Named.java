package dev.roamcache.sql.tree;

/** A column of an answer, or one that a name can refer to. */
public record Named(String name, Expr value) {}
