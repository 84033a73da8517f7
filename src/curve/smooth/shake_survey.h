/* Decides for each line of a drawing whether it shows shake, and which tolerance suits it.
 *
 *     shake_survey survey = {0};
 *     for each line:   shake_survey_add(&survey, measure, pen);
 *     shake_survey_finish(&survey);
 *     for each index:  shake_verdict verdict = shake_survey_verdict(&survey, index, strength);
 *     shake_survey_fini(&survey);
 *
 * A line is judged together with those like it: of the same pen, and with steps of about the same
 * length. The shorter it is, the more they count. */
#ifndef BATTEN_SHAKE_SURVEY_H
#define BATTEN_SHAKE_SURVEY_H

#include "curve/smooth/shake.h"

/* Lengths are in the measures' units. */
typedef struct {
    bool shaky;       /* or else exact */
    double tolerance; /* far from any feature; for an exact line it is a fine one */
    double jitter;    /* the part of that which the jitter of its points needs */
    double strength;  /* that both include */
} shake_verdict;

typedef struct shake_entry shake_entry;
typedef struct shake_group shake_group;

/* Starts as {0}. */
typedef struct {
    ARRAY(shake_entry) entries; /* one for each line that was added */
    ARRAY(shake_group) groups;
} shake_survey;

/* Both return false when memory runs out. `pen` is equal for lines that are painted alike. */
bool shake_survey_add(shake_survey *survey, shake_measure measure, uint32_t pen);
bool shake_survey_finish(shake_survey *survey);
/* Of the line that was added as number `index`, from 0. `strength` scales the tolerance, and above
 * 1 less evidence will do for a line that does not look drafted. */
shake_verdict shake_survey_verdict(const shake_survey *survey, size_t index, double strength);
void shake_survey_fini(shake_survey *survey);

/* The tolerance of a shaky line beside a feature of this size; see wobble_of(). */
double shake_tolerance_near(shake_verdict verdict, double feature);
/* The standard deviation of the shake that a tolerance is chosen for. */
double shake_noise_for(double tolerance);

#endif
