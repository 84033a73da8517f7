/* Fills the drawing's arrays, and shares names and groups where it can. */
#include "svg/resolve/drawing_builder.h"

#include "base/buffer.h"
#include "svg/values/scan.h"

uint32_t builder_id_name(drawing_builder *builder, uint32_t node)
{
    uint32_t name = node_map_get(&builder->id_names, node);
    const char *id = name == NO_INDEX ? tree_value(builder->tree, node, NAME_ID) : NULL;
    if (id) {
        name = drawing_add_name(builder->drawing, id);
        guard_check_memory(builder->guard,
                           name != NO_INDEX &&
                               node_map_set(&builder->id_names, builder->tree, node, name));
    }
    return name;
}

void builder_add_shape(drawing_builder *builder, drawing_shape shape, const drawing_style *style)
{
    if (!guard_ok(builder->guard))
        return;
    const size_t styles = builder->drawing->styles.count;
    shape.style = drawing_add_style(builder->drawing, style);
    if (guard_check_memory(builder->guard, shape.style != NO_INDEX) &&
        guard_spend(builder->guard, (builder->drawing->styles.count - styles) * sizeof *style))
        builder->guard->status =
            drawing_add_shape(builder->guard->context, builder->drawing, shape);
}

drawing_group builder_group_of(drawing_builder *builder, uint32_t node, const svg_place *place)
{
    const own_style *own = &place->style->own;
    drawing_group group = group_within(place->group);
    group.opacity = own->opacity;
    group.blend = (blend_mode)own->blend;
    builder->drawing->has_blends |= group.blend != BLEND_NORMAL;
    group.isolated = own->isolated || own->filter.text;
    const uint32_t name = tree_node(builder->tree, node)->name;
    /* These may cut, though the drawing gets no clip for them. */
    const bool encloses = (place->hidden && own->clip_path.text) ||
                          (node != 0 && (name == NAME_SVG || name == NAME_SYMBOL));
    const bool by_box = (own->clip_path.text || own->mask.text || own->filter.text ||
                         own->transform_box != BOX_VIEW) &&
                        effects_are_by_box(builder->ids, builder->cascade, own);
    if (!encloses && !by_box && !own->filter.text && !own->mask.text && !own->blend)
        return group;
    const uint32_t index = (uint32_t)builder->drawing->effects.count;
    const uint32_t first = node_map_get(&builder->first_effects, node);
    const drawing_effect effect = {.transform = place->transform,
                                   .element = first == NO_INDEX ? index : first,
                                   .line = tree_line(builder->tree, node),
                                   .filters = own->filter.text != NULL,
                                   .masks = own->mask.text != NULL,
                                   .blends = own->blend != BLEND_NORMAL,
                                   .by_box = by_box};
    if (guard_spend(builder->guard, sizeof effect) &&
        guard_check_memory(builder->guard, ARRAY_PUSH(&builder->drawing->effects, effect) &&
                                               node_map_set(&builder->first_effects, builder->tree,
                                                            node, effect.element)))
        group.effect = index;
    return group;
}

static bool only_clips(const drawing_group *group)
{
    return group->opacity == 1 && group->id == NO_INDEX && group->label == NO_INDEX &&
           group->title == NO_INDEX && group->effect == NO_INDEX && !group->isolated;
}

void builder_open_group(drawing_builder *builder, svg_place *place, drawing_group group)
{
    batten_drawing *drawing = builder->drawing;
    if (only_clips(&group) && group.clip == NO_INDEX)
        return;
    group.parent = place->group;
    /* Neighbours that only share a clip can share a group. */
    const size_t count = drawing->groups.count;
    const bool shared = count > builder->unshared_groups && only_clips(&group) &&
                        only_clips(&drawing->groups.items[count - 1]) &&
                        drawing->groups.items[count - 1].parent == group.parent &&
                        drawing->groups.items[count - 1].clip == group.clip;
    if (shared || guard_check_memory(builder->guard, ARRAY_PUSH(&drawing->groups, group)))
        place->group = (uint32_t)drawing->groups.count - 1;
}

void builder_end_sharing(drawing_builder *builder)
{
    builder->unshared_groups = builder->drawing->groups.count;
}

uint32_t builder_open_layer(drawing_builder *builder, uint32_t node, svg_place *place)
{
    batten_drawing *drawing = builder->drawing;
    if (tree_node(builder->tree, node)->name != NAME_G || place->uses || place->not_editable ||
        !text_is_word(tree_value(builder->tree, node, NAME_INKSCAPE_GROUPMODE), "layer"))
        return NO_INDEX;
    const char *label = tree_value(builder->tree, node, NAME_INKSCAPE_LABEL);
    uint32_t name = label ? drawing_add_name(drawing, label) : builder_id_name(builder, node);
    if (!label && name == NO_INDEX) {
        buffer numbered = {0};
        buffer_add_format(&numbered, "Layer %zu", drawing->layers.count + 1);
        name = buffer_string(&numbered) ? drawing_add_name(drawing, numbered.data) : NO_INDEX;
        buffer_fini(&numbered);
    }
    const drawing_layer layer = {name,
                                 .hidden = place->hidden || place->style->inherited.invisible};
    if (guard_check_memory(builder->guard, name != NO_INDEX) && place->layer == NO_INDEX &&
        guard_check_memory(builder->guard, ARRAY_PUSH(&drawing->layers, layer)))
        place->layer = (uint32_t)drawing->layers.count - 1;
    return name;
}

uint32_t builder_title(drawing_builder *builder, uint32_t node, const svg_place *place)
{
    if (place->uses || place->not_editable)
        return NO_INDEX;
    const char *label = tree_value(builder->tree, node, NAME_INKSCAPE_LABEL);
    const char *title = label ? label : tree_value(builder->tree, node, NAME_DATA_NAME);
    const uint32_t name = title ? drawing_add_name(builder->drawing, title) : NO_INDEX;
    guard_check_memory(builder->guard, !title || name != NO_INDEX);
    return name;
}

void builder_fini(drawing_builder *builder)
{
    node_map_fini(&builder->id_names);
    node_map_fini(&builder->first_effects);
}
