/* An edit makes no new paints: it drops one, or moves it between fill and stroke. So a paint is
 * always written as the element had it, gradients and currentColor included. */
#include "svg/write/style_change.h"

enum { DIGITS = 7 };

static void begin(style_writer *style, const char *name, const char *suffix)
{
    buffer_add_format(style->out, "%s%s%s:", style->separator, name, suffix);
    style->separator = ";";
}

void style_declare(style_writer *style, const char *name, const char *value)
{
    begin(style, name, "");
    buffer_add_format(style->out, "%s%s", value, style->priority);
}

static void declare_number(style_writer *style, const char *name, const char *suffix, double value)
{
    begin(style, name, suffix);
    buffer_add_digits(style->out, value, DIGITS);
    buffer_add_text(style->out, style->priority);
}

static void declare_paint(style_writer *style, const svg_document *document, const char *name,
                          const source_paint *paint, double old_opacity)
{
    static const char *const KEYWORDS[] = {[PAINT_NONE] = "none",
                                           [PAINT_CURRENT_COLOR] = "currentColor",
                                           [PAINT_CONTEXT_FILL] = "context-fill",
                                           [PAINT_CONTEXT_STROKE] = "context-stroke"};
    const bool has_server = paint->server != NO_INDEX;
    /* librsvg misreads an !important right after the address. */
    const bool has_fallback = paint->kind != PAINT_NONE || *style->priority;
    begin(style, name, "");
    if (has_server)
        buffer_add_format(style->out, "url(%s)%s", document->texts.data + paint->server,
                          has_fallback ? " " : "");
    if (paint->kind == PAINT_COLOR)
        buffer_add_format(style->out, "#%06lx", (unsigned long)color_code(paint->color));
    else if (has_fallback || !has_server)
        buffer_add_text(style->out, KEYWORDS[paint->kind]);
    buffer_add_text(style->out, style->priority);
    const double opacity =
        paint->opacity * (paint->kind == PAINT_COLOR && !has_server ? paint->color.alpha : 1);
    if (opacity != old_opacity)
        declare_number(style, name, "-opacity", opacity);
}

static void declare_pen(style_writer *style, const drawing_style *old, const drawing_style *now,
                        const source_paints *source)
{
    static const char *const CAPS[] = {"butt", "round", "square"};
    static const char *const JOINS[] = {"miter", "round", "bevel"};
    const bool is_new = !style_has_stroke(old) || now->stroke_width != old->stroke_width;
    if (is_new)
        declare_number(style, "stroke-width", "", now->stroke_width);
    if (is_new && source->unscaled_stroke)
        style_declare(style, "vector-effect", "none");
    if (now->cap != old->cap)
        style_declare(style, "stroke-linecap", CAPS[now->cap]);
    if (now->join != old->join)
        style_declare(style, "stroke-linejoin", JOINS[now->join]);
    if (source->has_dashes && !now->dash_count)
        style_declare(style, "stroke-dasharray", "none");
}

void style_declare_change(style_writer *style, const batten_drawing *drawing,
                          const drawing_outline *outline, bool is_part)
{
    static const char *const NAMES[] = {"fill", "stroke"};
    const svg_document *document = drawing->document;
    const source_element *source = &document->elements.items[outline->source];
    const source_paints *paints = &document->paints.items[source->paints];
    const drawing_style *old = &drawing->styles.items[outline->old_style];
    const drawing_style *now = &drawing->styles.items[outline->new_style];
    for (paint_role role = ROLE_FILL; role <= ROLE_STROKE; role++) {
        const bool shows = style_has_paint(now, role);
        const bool showed = style_has_paint(old, role);
        const bool stays = showed && style_paints_equal(now, role, old, role);
        if (!shows && (showed || is_part))
            style_declare(style, NAMES[role], "none");
        else if (shows && (!stays || is_part))
            declare_paint(style, document, NAMES[role], &paints->of[stays ? role : !role],
                          is_part ? NAN : paints->of[role].opacity);
    }
    if (is_part && document->markers.count)
        style_declare(style, "marker", "none");
    if (style_has_fill(now) && is_part)
        style_declare(style, "fill-rule", now->rule == FILL_EVENODD ? "evenodd" : "nonzero");
    if (style_has_stroke(now))
        declare_pen(style, old, now, paints);
}
