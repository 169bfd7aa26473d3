package dev.grapevine.api.parameter;

/** From least to most, both included. The most is infinite where the user gave none. */
public record Range(double least, double most) {}
