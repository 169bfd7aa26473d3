/**
 * Eventual influence limitation, by reverse prevention sampling. {@code Eil} is the model and
 * {@code Race} plays it forwards. A victim's one cut is its {@code Saviours}, which {@code RrcSets}
 * draws. {@code PreventionSearch} chooses and certifies seeds on those sets, under the paper's
 * {@code RpsRule} or the engine's.
 */
@NullMarked
package dev.grapevine.rps;

import org.jspecify.annotations.NullMarked;
