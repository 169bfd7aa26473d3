package dev.grapevine.testkit.internal;

/** A contract test whose family chooses exactly k nodes, since fewer may be worth more. */
public interface ExactSize {}
