/** Fair, loss-aware rumor mitigation under the temporal competitive independent cascade. */
@NullMarked
package dev.grapevine.tlrm;

import org.jspecify.annotations.NullMarked;
