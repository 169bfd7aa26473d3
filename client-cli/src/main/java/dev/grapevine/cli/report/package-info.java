/** Self-contained HTML pages with plots, which ECharts draws. */
@NullMarked
package dev.grapevine.cli.report;

import org.jspecify.annotations.NullMarked;
