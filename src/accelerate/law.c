#include "accelerate/law.h"

#include <string.h>

static double reciprocal(double x) { return 1 / x; }
static double minus_log(double x) { return -log(x); }
static double exp_minus(double x) { return exp(-x); }
static double identity(double x) { return x; }

// The term of a stress s is 1 / s for Arrhenius and Eyring, where s is in kelvin and Eyring also adds -ln s. It is -ln
// s for the power laws, which need s > 0, and s itself for the log-linear law.
static const lt_law laws[] = {
    {"arrhenius", reciprocal, reciprocal, NULL},   {"eyring", reciprocal, reciprocal, minus_log},
    {"inverse_power", minus_log, exp_minus, NULL}, {"coffin_manson", minus_log, exp_minus, NULL},
    {"log_linear", identity, identity, NULL},      {"categorical", identity, identity, NULL},
};

const lt_law *lt_law_named(const char *name) {
  for (size_t i = 0; i < sizeof laws / sizeof laws[0]; i++)
    if (strcmp(laws[i].name, name) == 0) return &laws[i];
  return NULL;
}

static double raw_terms(const lt_relation *relation, const double *stress, double *terms) {
  double single[LT_MAX_STRESSES + 1], known = 0;
  single[LT_MAX_STRESSES] = 1;
  for (size_t i = 0; i < relation->stresses; i++) {
    single[i] = relation->law[i]->term(stress[i]);
    if (relation->law[i]->known_part) known += relation->law[i]->known_part(stress[i]);
  }
  for (size_t j = 0; j < relation->terms; j++) {
    const lt_term *term = &relation->term[j];
    terms[j] = isnan(term->level) ? single[term->first] * single[term->second] : stress[term->first] == term->level;
  }
  return known;
}

double lt_terms_at(const lt_relation *relation, const double *stress, double *terms) {
  double at_reference[LT_MAX_TERMS];
  double known = raw_terms(relation, stress, terms) - raw_terms(relation, relation->reference, at_reference);
  for (size_t j = 0; j < relation->terms; j++) terms[j] -= at_reference[j];
  return known;
}

static double weighted_sum(const lt_relation *relation, const double *terms) {
  double sum = 0;
  for (size_t j = 0; j < relation->terms; j++) sum += relation->term[j].coefficient * terms[j];
  return sum;
}

double lt_log_life_ratio(const lt_relation *relation, const double *stress) {
  double terms[LT_MAX_TERMS], known = lt_terms_at(relation, stress, terms);
  return known + weighted_sum(relation, terms);
}

double lt_intercept(const lt_relation *relation, double log_life) {
  double terms[LT_MAX_TERMS], known = raw_terms(relation, relation->reference, terms);
  return log_life - known - weighted_sum(relation, terms);
}

lt_status lt_add_terms(lt_context *context, const lt_relation *relation, lt_family_model *model) {
  const lt_data *data = model->data;
  size_t rows = lt_rows(data);
  double *column[LT_MAX_TERMS] = {0}, *offset = NULL, at_reference[LT_MAX_TERMS];
  bool has_offset = false;
  model->terms = 0;
  for (size_t i = 0; i < relation->stresses; i++) has_offset |= relation->law[i]->known_part != NULL;
  for (size_t j = 0; j < relation->terms; j++) {
    has_offset |= relation->term[j].known;
    if (relation->term[j].known) continue;
    model->x[model->terms++] = column[j] = lt_doubles(context, rows);
    if (!column[j]) return LT_NO_MEMORY;
  }
  if (has_offset) {
    model->offset = offset = lt_doubles(context, rows);
    if (!offset) return LT_NO_MEMORY;
  }
  double known_at_reference = raw_terms(relation, relation->reference, at_reference);
  for (size_t row = 0; row < rows; row++) {
    double stress[LT_MAX_STRESSES], terms[LT_MAX_TERMS];
    for (size_t i = 0; i < relation->stresses; i++) stress[i] = data->stress[i][row];
    double known = raw_terms(relation, stress, terms) - known_at_reference;
    for (size_t j = 0; j < relation->terms; j++) {
      if (column[j])
        column[j][row] = terms[j] - at_reference[j];
      else
        known += relation->term[j].coefficient * (terms[j] - at_reference[j]);
    }
    if (offset) offset[row] = known;
  }
  return LT_OK;
}

void lt_adopt_slopes(lt_relation *relation, const double *slopes) {
  for (size_t j = 0; j < relation->terms; j++)
    if (!relation->term[j].known) relation->term[j].coefficient = *slopes++;
}

void lt_convert_to_reference(const lt_relation *relation, const lt_data *data, lt_data *converted) {
  for (size_t row = 0; row < lt_rows(data); row++) {
    double stress[LT_MAX_STRESSES] = {0};
    for (size_t i = 0; i < relation->stresses; i++) stress[i] = data->stress[i][row];
    double factor = exp(-lt_log_life_ratio(relation, stress));
    lt_copy_row(converted, row, data, row);
    converted->time[row] *= factor;
    if (row >= lt_first_interval(data)) converted->upper[row - lt_first_interval(data)] *= factor;
    if (data->has[LT_ENTRY]) converted->optional[LT_ENTRY][row] *= factor;
  }
}
