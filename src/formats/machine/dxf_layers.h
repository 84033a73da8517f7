/* Gives each pen of a job a DXF layer: a name that CAD programs accept, and a standard colour. */
#ifndef BATTEN_DXF_LAYERS_H
#define BATTEN_DXF_LAYERS_H

#include "plot/job.h"

/* Release 12 takes 31 characters: 22 of the pen's name, and a number that tells names apart. */
enum {
    DXF_STEM_CHARACTERS = 22,
    DXF_NAME_SIZE = DXF_STEM_CHARACTERS * (sizeof "\\U+0000" - 1) + sizeof "$12345678"
};

typedef struct {
    char name[DXF_NAME_SIZE];
    char folded[DXF_NAME_SIZE]; /* layers are told apart whatever their case */
    int color;
} dxf_layer;

/* One for each pen, for the caller to free; NULL without memory. */
dxf_layer *dxf_layers_of(const batten_job *job);
/* Of pens that differ in colour, and whose layers do not. */
void dxf_warn_of_shared_colors(batten_context *context, const batten_job *job,
                               const dxf_layer *layers);

#endif
