/**
 * Fair, loss-aware rumor mitigation under the temporal competitive independent cascade.
 *
 * <ul>
 *   <li>The problem: {@code Options}, {@code Losses}, {@code Scenario}.
 *   <li>One sample: {@code ReverseWalk} draws a {@code World}, {@code Pruner} stores it, {@code
 *       Race} plays it, and {@code Saviors} reduces it to sets of nodes.
 *   <li>Many samples: {@code Pools} and {@code Evidence} to choose on, {@code Audit} to check on.
 *   <li>Choosing: {@code Greedy} grows a {@code Campaign} towards an {@code Aim}, for {@code
 *       FairGreedy} (the paper) and {@code Auto}.
 *   <li>Answering: {@code RumorSearch}, {@code GroupReport}, and {@code Playout} to evaluate.
 * </ul>
 */
@NullMarked
package dev.grapevine.tlrm;

import org.jspecify.annotations.NullMarked;
