/* Turns one mark after another into linework. */
#ifndef BATTEN_MARK_TRACE_H
#define BATTEN_MARK_TRACE_H

#include "curve/smooth/smoother.h"
#include "plot/marks/hiding.h"
#include "plot/marks/linework.h"

/* What all threads share. */
typedef struct {
    const linework_source *source;
    const placement *place; /* NULL when only measuring */
    matrix to_machine, to_page;
    double edge;
    clip_set clips;
    region page, paper;
    const occluder_map *hiding; /* or NULL */
} tracing;

/* A batch's scratch. Each step turns `path` into `next`, and then they swap. */
typedef struct {
    const tracing *all;
    linework_batch batch;
    batten_path path, next;
    region_search search;
    path_cutter cutter;
    smoother fitter;
    bool is_counted; /* the last mark was, as cropped */
    bool has_hidden; /* any line so far */
} tracer;

/* Leaves the batch. */
void tracer_fini(tracer *work);
/* Appends to the batch, whose path keeps any error. */
void trace_mark(tracer *work, mark traced);

#endif
