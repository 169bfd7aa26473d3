/** Text on its way to a terminal, a file or a spreadsheet, where users' names must stay text. */
@NullMarked
package dev.grapevine.cli.terminal;

import org.jspecify.annotations.NullMarked;
