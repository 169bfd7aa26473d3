package dev.grapevine.tlrm;

/** The two coverage functions between which the true objective is sandwiched. */
public enum Side {
  /** The nodes that save the root on their own. With no window, to hit one of them is enough. */
  LOWER,

  /** The nodes that can break one path of the rumor. Every set that saves the root holds one. */
  UPPER
}
