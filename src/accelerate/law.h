// Life-stress laws, and the terms they put into ln(life) = intercept + sum of coefficient * term.
#ifndef LT_LAW_H
#define LT_LAW_H

#include "fit/model.h"

typedef struct {
  const char *name;
  double (*term)(double stress);
  double (*stress_at)(double term);    // the inverse of `term`
  double (*known_part)(double stress); // added with coefficient 1; may be NULL
} lt_law;

const lt_law *lt_law_named(const char *name);

// One stress's term, or the product of two. A known coefficient is not estimated. A factor with named levels has a term
// for each level but that of the reference, which is 1 at that level and 0 at the others.
typedef struct {
  size_t first, second; // second is LT_MAX_STRESSES for a term of one stress
  double coefficient;
  bool known;
  double level; // the value of the stress that stands for such a level; NaN for any other term
} lt_term;

typedef struct {
  size_t stresses, terms;
  const lt_law *law[LT_MAX_STRESSES];
  double reference[LT_MAX_STRESSES];
  lt_term term[LT_MAX_TERMS];
} lt_relation;

// Computes each term at `stress`, minus its value at the reference condition. Returns the same difference for the sum
// of the laws' known parts, such as the -ln T of the Eyring law.
double lt_terms_at(const lt_relation *relation, const double *stress, double *terms);

// ln(life at `stress` / life at the reference), with the relation's coefficients.
double lt_log_life_ratio(const lt_relation *relation, const double *stress);

// The intercept of the relation, given ln(life) at the reference.
double lt_intercept(const lt_relation *relation, double log_life);

// Gives the model a term for each unknown coefficient, in order, and an offset for all that is known.
// The data's stress columns are in the order of the relation's.
lt_status lt_add_terms(lt_context *context, const lt_relation *relation, lt_family_model *model);

// Copies the data into `converted`, which must have the same sizes. Each time is multiplied by its acceleration factor,
// to give the equivalent time at the reference condition.
void lt_convert_to_reference(const lt_relation *relation, const lt_data *data, lt_data *converted);

// Copies the estimated slopes of a model built by lt_add_terms() into the relation's unknown coefficients.
void lt_adopt_slopes(lt_relation *relation, const double *slopes);

#endif
