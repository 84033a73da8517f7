/* Writes scenes as the page of a vector PDF, in millimetres. */
#ifndef BATTEN_PDF_PAGE_WRITER_H
#define BATTEN_PDF_PAGE_WRITER_H

#include "base/buffer.h"
#include "render/overlay.h"

typedef struct {
    point size;   /* in millimetres */
    double scale; /* the scenes' device units a millimetre */
    batten_color background;
    const scene *layers[2]; /* from the bottom up; any may be without a drawing */
    const overlay *marks;
} pdf_sheet;

batten_status pdf_write_sheet(batten_context *context, const pdf_sheet *sheet, buffer *out);

#endif
