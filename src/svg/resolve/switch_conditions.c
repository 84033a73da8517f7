/* The attributes by which an element, above all a switch's child, asks to be drawn or not. */
#include "svg/resolve/switch_conditions.h"

#include "svg/values/scan.h"

/* The reader's language is English whatever the locale, so that the result is the same for all. */
static bool lists_english(const char *at)
{
    at = skip_space(at);
    do {
        const char *end = skip_prefix(at, "en");
        if (end && !is_letter(*end))
            return true;
        at += strcspn(at, ",");
    } while (scan_char(&at, ','));
    return false;
}

bool conditions_hold(const svg_tree *tree, uint32_t node)
{
    const char *features = tree_value(tree, node, NAME_REQUIRED_FEATURES);
    const char *languages = tree_value(tree, node, NAME_SYSTEM_LANGUAGE);
    /* No extension is supported. Of the features, as in browsers, all pass, but for the one by
     * which a foreignObject makes way for its fallback. */
    return !tree_value(tree, node, NAME_REQUIRED_EXTENSIONS) &&
           !(features && strstr(features, "#Extensibility") &&
             tree_node(tree, node)->name == NAME_FOREIGN_OBJECT) &&
           (!languages || lists_english(languages));
}
