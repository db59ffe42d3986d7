#include "distribution/life.h"

double lt_hazard(const lt_life *life, double t) {
  if (life->type->hazard) return life->type->hazard(life, t);
  return exp(lt_log_pdf(life, t) - lt_log_tails(life, t).log_upper);
}

void lt_sample(const lt_life *life, lt_random *random, double *times, size_t count) {
  if (life->type->sample) {
    life->type->sample(life, random, times, count);
    return;
  }
  lt_uniform_each(random, times, count);
  for (size_t i = 0; i < count; i++) times[i] = lt_quantile(life, lt_tails_of(times[i]));
}
