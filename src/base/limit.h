/* The limits on any job, far above real use. docs/limits.md lists them. */
#ifndef BATTEN_LIMIT_H
#define BATTEN_LIMIT_H

#include "base/context.h"

/* A fuzzer's build lowers this, so that a slow input is a fault and not just a large job. */
#ifndef BATTEN_SEGMENT_LIMIT
#define BATTEN_SEGMENT_LIMIT 20000000
#endif

enum {
    LIMIT_FILE_BYTES = 256 << 20, /* also after decompression */
    LIMIT_NESTING = 256,
    LIMIT_ELEMENTS = 4000000,              /* counting each one that a use or a marker repeats */
    LIMIT_SEGMENTS = BATTEN_SEGMENT_LIMIT, /* in points, so a cubic counts as three */
    /* Tests of a point or a segment against an edge, in one clip, union or search for holes. */
    LIMIT_EDGE_TESTS = 500000000,
    LIMIT_PICTURE_SIDE = 32000,
    LIMIT_PICTURE_PIXELS = 100000000,
    LIMIT_IMAGE_PIXELS = 5 * BATTEN_SEGMENT_LIMIT, /* in all the images that a drawing shows */
    LIMIT_JPEG_SCANS = 100,                        /* encoders write about ten */
    /* Pixels painted for the masks and patterns of a picture: so many million, and the whole
       picture so many times over. */
    LIMIT_MOTIF_MEGAPIXELS = BATTEN_SEGMENT_LIMIT / 5000,
    LIMIT_MOTIF_COATS = 200,
    LIMIT_PDF_POINTS = 100000,
    LIMIT_CHILD_SECONDS = 30,
    LIMIT_CHILD_BYTES = 512 << 20
};

/* In a path's own units and in millimetres on the page. */
#define LIMIT_COORDINATE 1e12
/* The least tolerance on a drawing, in millimetres. */
#define LIMIT_TOLERANCE 1e-4
/* The least tolerance as a share of the largest coordinate, below which doubles cannot hold it. */
#define LIMIT_RELATIVE_TOLERANCE 1e-11

typedef struct {
    int most;
    const char *unit; /* in the plural */
} count_limit;

/* Refuses a count, or an estimate of one, that is past the limit or is NaN. The message is
 * "SUBJECT past the limit of MOST UNIT; REMEDY", and `remedy` may be NULL. */
batten_status limit_check(batten_context *context, double count, count_limit limit, size_t line,
                          const char *subject, const char *remedy);

static inline batten_status limit_check_segments(batten_context *context, double count,
                                                 const char *subject, const char *remedy)
{
    return limit_check(context, count, (count_limit){LIMIT_SEGMENTS, "segments"}, 0, subject,
                       remedy);
}

batten_status limit_refuse_coordinate(batten_context *context, size_t line);
/* The error for a tolerance below this share of the coordinates of `subject`, such as "a shape". */
batten_status limit_refuse_tolerance(batten_context *context, size_t line, const char *subject,
                                     double least_share);

/* Refuses an argument that is outside its range or is NaN. */
batten_status limit_check_range(batten_context *context, const char *name, double value,
                                double least, double most);

#endif
