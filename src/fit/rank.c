#include "fit/rank.h"

#include "data/life_table.h"

// Welford's running means and sums of products.
typedef struct {
  const lt_location_scale *life;
  double count, mean_y, mean_z, y_y, y_z, z_z;
} line_sums;

static void add_point(void *data, double time, double position) {
  line_sums *sums = data;
  const lt_location_scale *life = sums->life;
  double y = lt_response_at(life, time);
  double z = lt_standard_quantile(life, lt_tails_of(position));
  double y_step = y - sums->mean_y, z_step = z - sums->mean_z;
  sums->count++;
  sums->mean_y += y_step / sums->count;
  sums->mean_z += z_step / sums->count;
  sums->y_y += y_step * (y - sums->mean_y);
  sums->y_z += y_step * (z - sums->mean_z);
  sums->z_z += z_step * (z - sums->mean_z);
}

// On exponential paper the line t = mean * H passes through the origin, with H = -ln(1 - position).
static void add_exponential_point(void *data, double time, double position) {
  line_sums *sums = data;
  double hazard = -log1p(-position);
  sums->y_y += time * time;
  sums->y_z += time * hazard;
  sums->z_z += hazard * hazard;
}

lt_status lt_fit_ranks(lt_context *context, const lt_family_model *model, bool time_on_rank, lt_estimate *estimate) {
  lt_location_scale *life = &estimate->life;
  *life = lt_family_member(model->family, model->fixed_mu, model->fixed_spread, model->location);
  lt_life_table table;
  LT_TRY(lt_make_life_table(context, model->data, &table));
  if (table.rows == 0) return LT_NO_FAILURE;
  if (table.time[0] <= model->location) return LT_INFEASIBLE;
  line_sums sums = {.life = life};
  bool is_exponential = !lt_has_spread(model->family);
  LT_TRY(lt_visit_positions(context, &table, is_exponential ? add_exponential_point : add_point, &sums));
  if (is_exponential && isnan(life->mu)) {
    life->mu = log(time_on_rank ? sums.y_z / sums.z_z : sums.y_y / sums.y_z);
    if (!isfinite(life->mu)) return LT_NO_CONVERGENCE;
  } else if (!isnan(life->mu)) { // the line passes through (0, mu), not through the means
    double offset = sums.mean_y - life->mu;
    sums.y_y += sums.count * offset * offset;
    sums.y_z += sums.count * offset * sums.mean_z;
    sums.z_z += sums.count * sums.mean_z * sums.mean_z;
  }
  if (isnan(life->sigma)) life->sigma = time_on_rank ? sums.y_z / sums.z_z : sums.y_y / sums.y_z;
  if (!(life->sigma > 0 && isfinite(life->sigma))) return isnan(life->mu) ? LT_SPREAD_VANISHES : LT_SPREAD_UNBOUNDED;
  if (isnan(life->mu)) life->mu = sums.mean_y - life->sigma * sums.mean_z;
  lt_life fitted = lt_life_of(life);
  estimate->log_likelihood = lt_log_likelihood(&fitted, model->data);
  return LT_OK;
}
