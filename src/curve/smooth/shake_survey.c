/* Each measure of a line is the mean of its own and its group's, weighted by their readings. */
#include "curve/smooth/shake_survey.h"

/* The group counts for this many readings. Tuned: with fewer, the short strokes of one sketch are
 * smoothed unevenly; with more, an exact shape among them is taken for one of them. */
static const double GROUP_READINGS = 32;
/* In a group that shows a hand, this much evidence is enough for a line. */
static const double EVIDENCE_AMONG_SHAKY = 1.0 / 3;
/* Less evidence than this many readings give, in a whole group, is an accident of some shape. */
static const double LEAST_READINGS = 32;
/* The tolerance covers the peaks of the noise: a normal variable passes 3.5 deviations once in
 * 2,000 samples. */
static const double DEVIATIONS = 3.5;
/* The most of the line's size, and of the nearest feature's, that goes on wobble and on jitter. A
 * fit that is held closer than the jitter follows it, so that gets more. Tuned: more flattens
 * letters, and less leaves a mouse's lines shaky. */
static const double WOBBLE_SIZE_SHARE = 0.04, WOBBLE_FEATURE_SHARE = 0.16;
static const double JITTER_SIZE_SHARE = 0.06, JITTER_FEATURE_SHARE = 0.3;
/* A steady hand's line gets this share of its size, so that it has few segments; but no more than
 * its width or the second share of its step, since dense points without a pen are measurements. */
static const double STEADY_SHARE = 0.004, STEADY_STEP_SHARE = 0.4;
/* Of the ink's width, for each unit of strength above 1: a change that can be seen. */
static const double VISIBLE_WIDTH_SHARE = 0.3;
/* With this much drafting, in a line or in all of its pen's, it is not taken for a steady hand's.
 */
static const double MOST_DRAFTING = 0.5;
/* An exact line gets the lesser of these shares of its size and its shorter chords. The first is
 * half the sag of a polygon of 20 sides, so coarser ones cannot become circles. */
static const double EXACT_SIZE_SHARE = 0.003, EXACT_CHORD_SHARE = 0.1;
/* Of the size: no tolerance is finer, so that a few tiny segments do not dictate it. */
static const double FINEST_SHARE = 2e-4;

/* Steps that are within the first number of doublings of each other are alike, and those within the
 * second can be of one drawing. */
enum { ALIKE_OCTAVES = 1, DRAWING_OCTAVES = 8 };
/* Two lines have no shake to lose. */
enum { FEWEST_SEGMENTS = 3 };

struct shake_entry {
    shake_measure measure;
    uint32_t pen;
};

/* Sums over the lines of one pen and octave of step, each weighted by its readings. */
struct shake_group {
    uint32_t pen;
    int octave;
    double readings, evidence, drafting;
    double shaky_readings, noise, wobble, size; /* of those that show shake */
};

bool shake_survey_add(shake_survey *survey, shake_measure measure, uint32_t pen)
{
    return ARRAY_PUSH(&survey->entries, (shake_entry){measure, pen});
}

static shake_group group_of(const shake_entry *entry)
{
    const shake_measure *own = &entry->measure;
    const double readings = (double)own->readings, evidence = own->is_drafted ? 0 : own->evidence;
    const double shaky = evidence > EVIDENCE_AMONG_SHAKY ? readings : 0;
    return (shake_group){.pen = entry->pen,
                         .octave = own->step > 0 ? ilogb(own->step) : 0,
                         .readings = readings,
                         .evidence = readings * evidence,
                         .drafting = readings * (own->is_drafted ? 1 : own->drafting),
                         .shaky_readings = shaky,
                         .noise = shaky * own->noise,
                         .wobble = shaky * own->wobble,
                         .size = shaky * own->size};
}

static void group_add(shake_group *sum, const shake_group *more)
{
    sum->readings += more->readings;
    sum->evidence += more->evidence;
    sum->drafting += more->drafting;
    sum->shaky_readings += more->shaky_readings;
    sum->noise += more->noise;
    sum->wobble += more->wobble;
    sum->size += more->size;
}

static int compare_groups(const void *first, const void *second)
{
    const shake_group *a = first, *b = second;
    if (a->pen != b->pen)
        return a->pen < b->pen ? -1 : 1;
    return a->octave - b->octave;
}

static shake_group *find_group(const shake_survey *survey, const shake_group *key)
{
    return survey->groups.count == 0 ? NULL
                                     : bsearch(key, survey->groups.items, survey->groups.count,
                                               sizeof *key, compare_groups);
}

bool shake_survey_finish(shake_survey *survey)
{
    /* The keys are sorted first and summed afterwards, so that the order of the sums is fixed. */
    for (size_t i = 0; i < survey->entries.count; i++) {
        const shake_group own = group_of(&survey->entries.items[i]);
        const shake_group key = {.pen = own.pen, .octave = own.octave};
        if (own.readings > 0 && !ARRAY_PUSH(&survey->groups, key))
            return false;
    }
    shake_group *groups = survey->groups.items;
    size_t count = 0;
    if (groups)
        qsort(groups, survey->groups.count, sizeof *groups, compare_groups);
    for (size_t i = 0; groups && i < survey->groups.count; i++)
        if (count == 0 || compare_groups(&groups[count - 1], &groups[i]) != 0)
            groups[count++] = groups[i];
    survey->groups.count = count;
    for (size_t i = 0; i < survey->entries.count; i++) {
        const shake_group own = group_of(&survey->entries.items[i]);
        shake_group *sum = find_group(survey, &own);
        if (sum)
            group_add(sum, &own);
    }
    return true;
}

/* The sums over all the lines that are like this one, with itself. */
static shake_group kin_of(const shake_survey *survey, const shake_entry *entry, int octaves)
{
    shake_group key = group_of(entry), kin = {0};
    const int last = key.octave + octaves;
    for (key.octave -= octaves; key.octave <= last; key.octave++) {
        const shake_group *found = find_group(survey, &key);
        if (found)
            group_add(&kin, found);
    }
    return kin;
}

static double blend(double own, double own_readings, double group)
{
    return (own * own_readings + group * GROUP_READINGS) / (own_readings + GROUP_READINGS);
}

/* Whoever asks for more strength says that the drawing is a hand's, which counts as evidence. */
static double benefit_of_doubt(const shake_survey *survey, const shake_entry *entry,
                               double strength)
{
    if (strength <= 1 || entry->measure.drafting >= MOST_DRAFTING)
        return 0;
    const shake_group pen = kin_of(survey, entry, DRAWING_OCTAVES);
    return pen.drafting < MOST_DRAFTING * pen.readings ? strength - 1 : 0;
}

static bool is_shaky(const shake_measure *own, const shake_group *kin, double benefit)
{
    if (own->segments < FEWEST_SEGMENTS || own->is_drafted)
        return false;
    if (benefit >= 1)
        return true;
    if (kin->evidence + benefit * kin->readings < LEAST_READINGS)
        return false;
    const double usual = kin->evidence / kin->readings + benefit;
    return blend(own->evidence + benefit, (double)own->readings, lesser(usual, 1)) >=
           (usual >= 1 ? EVIDENCE_AMONG_SHAKY : 1);
}

shake_verdict shake_survey_verdict(const shake_survey *survey, size_t index, double strength)
{
    const shake_entry *entry = &survey->entries.items[index];
    const shake_measure *own = &entry->measure;
    const shake_group kin = kin_of(survey, entry, ALIKE_OCTAVES);
    if (!is_shaky(own, &kin, benefit_of_doubt(survey, entry, strength))) {
        const double fine =
            lesser(EXACT_SIZE_SHARE * own->size, EXACT_CHORD_SHARE * own->short_step);
        return (shake_verdict){false, strength * greater(fine, FINEST_SHARE * own->size), 0,
                               strength};
    }
    const double readings = (double)own->readings, shaky = greater(kin.shaky_readings, 1);
    const double noise = blend(own->noise, readings, kin.noise / shaky);
    const double wobble = blend(own->wobble, readings, kin.wobble / shaky);
    const double size = greater(own->size, blend(own->size, readings, kin.size / shaky));
    const double jitter = lesser(DEVIATIONS * noise, JITTER_SIZE_SHARE * size);
    const double visible = VISIBLE_WIDTH_SHARE * own->width * (strength - 1) / strength;
    const double steady =
        lesser(STEADY_SHARE * own->size, greater(STEADY_STEP_SHARE * own->step, own->width));
    const double slow = clamp(greater(wobble, visible), steady, WOBBLE_SIZE_SHARE * own->size);
    return (shake_verdict){true, strength * greater(jitter, slow), strength * jitter, strength};
}

/* A feature gives way to more strength only by its square root, so that letters stay letters. */
double shake_tolerance_near(shake_verdict verdict, double feature)
{
    feature *= lesser(verdict.strength, sqrt(verdict.strength));
    return lesser(verdict.tolerance,
                  greater(WOBBLE_FEATURE_SHARE * feature,
                          lesser(verdict.jitter, JITTER_FEATURE_SHARE * feature)));
}

double shake_noise_for(double tolerance)
{
    return tolerance / DEVIATIONS;
}

void shake_survey_fini(shake_survey *survey)
{
    ARRAY_FINI(&survey->entries);
    ARRAY_FINI(&survey->groups);
}
