package dev.grapevine.abris;

import dev.grapevine.api.answer.Interval;

/** A selection's shares and its objective, from samples that did not choose it. */
record Measured(double[] shares, Interval objective) {}
