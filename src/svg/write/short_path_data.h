/* Writes the path data of a smoothed outline in few bytes, so that a file does not swell. */
#ifndef BATTEN_SHORT_PATH_DATA_H
#define BATTEN_SHORT_PATH_DATA_H

#include "base/buffer.h"
#include "geom/path.h"

typedef struct {
    const char *old; /* the path data that was read, as it stands in the file; or NULL */
    size_t old_length;
    int decimals;           /* for a subpath that has changed */
    int unchanged_decimals; /* for all, if the old data cannot tell which have */
} path_data_source;

/* A subpath that is as it was keeps its old text. Each segment of the others is relative or
 * absolute, whichever is shorter. */
void svg_add_short_path_data(buffer *out, const batten_path *path, path_data_source source);

#endif
