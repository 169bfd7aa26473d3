package dev.grapevine.engine.internal.spread;

import dev.grapevine.api.answer.Interval;

/**
 * What a check found of some seeds.
 *
 * @param byGroup estimates of the weight reached in each group, if the check was given groups
 */
public record Reached(Interval objective, double[] byGroup) {}
