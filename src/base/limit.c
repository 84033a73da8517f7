/* Checks counts against their limits, and arguments against their ranges. */
#include "base/limit.h"

#include "base/number.h"

batten_status limit_check(batten_context *context, double count, count_limit limit, size_t line,
                          const char *subject, const char *remedy)
{
    if (count <= limit.most)
        return BATTEN_OK;
    return CONTEXT_FAIL(context, BATTEN_ERROR_LIMIT, line, "%s past the limit of %d %s%s%s",
                        subject, limit.most, limit.unit, remedy ? "; " : "", remedy ? remedy : "");
}

batten_status limit_check_range(batten_context *context, const char *name, double value,
                                double least, double most)
{
    if (value >= least && value <= most)
        return BATTEN_OK;
    return CONTEXT_FAIL(context, BATTEN_ERROR_ARGUMENT, 0, "the %s must be from %s to %s, not %s",
                        name, number_text(least).text, number_text(most).text,
                        number_text(value).text);
}

batten_status limit_refuse_coordinate(batten_context *context, size_t line)
{
    return CONTEXT_FAIL(context, BATTEN_ERROR_LIMIT, line, "a coordinate is past the limit of %s",
                        number_text(LIMIT_COORDINATE).text);
}

batten_status limit_refuse_tolerance(batten_context *context, size_t line, const char *subject,
                                     double least_share)
{
    return CONTEXT_FAIL(context, BATTEN_ERROR_LIMIT, line,
                        "the tolerance is too fine for %s of this size (the limit is %s of its "
                        "coordinates); raise it",
                        subject, number_text(least_share).text);
}
