/** Excel workbooks, whose sheets become the same rows that text gives. */
@NullMarked
package dev.grapevine.formats.internal.workbook;

import org.jspecify.annotations.NullMarked;
