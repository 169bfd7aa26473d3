package dev.grapevine.rcm.forward;

/** Seeds and boosts, each in the order in which its gain is told. */
public record Plan(int[] seeds, int[] boosts) {}
