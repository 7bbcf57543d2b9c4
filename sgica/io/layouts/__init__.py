"""One module a way to lay out a matrix. A table that none of them recognises holds samples.

Each has a function `find`, which returns the matrix, or None if the layout is not its own. It
adds to the notes only in the first case. To add a layout, write that function and list it here.
"""

from sgica.io.layouts import blocks, journal, levels, pairs, rowtype, square, stacked, triangle

# These look at all of a file's rows, since a printout has no single header.
PRINTED = (levels.find, blocks.find, stacked.find, journal.find)
# These look at the table that was found among them.
TABULAR = (rowtype.find, pairs.find, triangle.find, square.find)
