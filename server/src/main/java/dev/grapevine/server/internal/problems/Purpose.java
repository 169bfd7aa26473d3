package dev.grapevine.server.internal.problems;

import dev.grapevine.api.parameter.Parameter;

/** What a request asks of a family, which decides the parameters that are read. */
enum Purpose {
  SOLVE,
  EVALUATE,
  /** An evaluation, and a solve that bounds the optimum. */
  CERTIFY;

  boolean reads(Parameter<?> parameter) {
    return this == CERTIFY || (this == SOLVE ? parameter.isForSolve() : parameter.isForEvaluate());
  }

  /** A certified list stands in for k with its size. */
  boolean requires(Parameter<?> parameter) {
    return parameter.isRequired()
        && (this != CERTIFY || parameter.isForEvaluate() || !parameter.name().equals("k"));
  }
}
