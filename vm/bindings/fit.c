#include "bindings/bindings.h"

#include "fit/bootstrap.h"
#include "fit/interval.h"
#include "fit/location.h"
#include "fit/rank.h"

#include <gsl/gsl_statistics_double.h>

lt_status vm_check_model(lua_State *L, int index, lt_context *context, lt_model *model, lt_relation *relation) {
  lua_getfield(L, index, "family");
  lua_getfield(L, index, "data");
  *model = lt_plain_model(vm_check_family(L, -2), vm_check_data(L, -1));
  model->fixed_mu = vm_number_field(L, index, "mu", NAN);
  model->fixed_spread = vm_number_field(L, index, "spread", NAN);
  model->location = vm_number_field(L, index, "location", 0);
  model->least_gap = vm_number_field(L, index, "least_gap", 0);
  bool has_relation = lua_getfield(L, index, "relation") != LUA_TNIL;
  if (has_relation) vm_check_relation(L, lua_gettop(L), relation);
  lua_pop(L, 3);
  if (!has_relation) return LT_OK;
  luaL_argcheck(L, relation->stresses == model->data->stresses, index, "the stresses do not match");
  return lt_add_terms(context, relation, model);
}

static lt_status open_fitter(lua_State *L, lt_context *context, lt_fitter *fitter) {
  lt_model model;
  lt_relation relation;
  LT_TRY(vm_check_model(L, 1, context, &model, &relation));
  return lt_fitter_init(context, fitter, &model);
}

typedef enum { BY_LIKELIHOOD, LOCATE_BY_LIKELIHOOD, LOCATE_BY_FIRST_FAILURE, RANK_X, RANK_Y } fit_way;

static lt_status estimate_by(fit_way way, lt_context *context, lt_fitter *fitter, lt_estimate *estimate,
                             bool *has_only_spike) {
  if (way == BY_LIKELIHOOD) return lt_fit(fitter, NULL, estimate);
  if (way == RANK_X || way == RANK_Y) return lt_fit_ranks(context, &fitter->model, way == RANK_X, estimate);
  lt_status status = lt_locate_by_likelihood(fitter, estimate); // it sets the least gap for either way
  *has_only_spike = status == LT_LOCATION_AT_FAILURE;
  return way == LOCATE_BY_LIKELIHOOD || lt_is_fatal(status) ? status : lt_locate_by_first_failure(fitter, estimate);
}

// fit(model, how): life, log likelihood, slopes, least gap, and whether the likelihood only rises to the first failure
static int fit(lua_State *L) {
  static const char *const ways[] = {"likelihood", "locate_likelihood", "locate_first_failure", "rank_x", "rank_y",
                                     NULL};
  fit_way way = (fit_way)luaL_checkoption(L, 2, NULL, ways);
  lt_context context; // nothing raises while it holds scratch, and a small fit would feel a userdata's cost
  lt_fitter fitter;
  lt_estimate estimate;
  bool has_only_spike = false;
  vm_init_context(L, &context);
  lt_status status = open_fitter(L, &context, &fitter);
  if (status == LT_OK) status = estimate_by(way, &context, &fitter, &estimate, &has_only_spike);
  lt_release(&context, NULL);
  VM_TRY(L, status);
  vm_push_life(L, &estimate.life);
  lua_pushnumber(L, estimate.log_likelihood);
  fitter.model.terms ? vm_push_numbers(L, estimate.slope, fitter.model.terms) : lua_pushnil(L);
  lua_pushnumber(L, fitter.model.least_gap);
  lua_pushboolean(L, has_only_spike);
  return 5;
}

typedef struct {
  lt_fitter fitter;
  lt_estimate estimate;
  lt_target target;
  double tail, centre, bound[2];
  bool wanted[2];
} interval_job;

static lt_status likelihood_bounds(interval_job *job) {
  for (int side = 0; side < 2; side++)
    if (job->wanted[side])
      LT_TRY(
          lt_likelihood_bound(&job->fitter, &job->estimate, &job->target, job->tail, 2 * side - 1, &job->bound[side]));
  return LT_OK;
}

static lt_status fisher_bounds(lua_State *L, interval_job *job) {
  double error = 0;
  if (isfinite(job->centre) || job->fitter.model.least_gap > 0)
    LT_TRY(lt_standard_error(&job->fitter, &job->estimate, &job->target, &error));
  vm_set_number(L, "standard_error", error);
  double reach = -lt_normal_quantile(lt_tails_of(job->tail)) * error;
  job->bound[0] = job->centre - reach;
  job->bound[1] = job->centre + reach;
  return LT_OK;
}

static lt_status bootstrap_bounds(lua_State *L, lt_context *context, interval_job *job) {
  lt_bootstrap_request request = {
      .resamples = vm_size_field(L, 2, "resamples"), .seed = vm_size_field(L, 2, "seed"), .target = &job->target};
  request.values = lt_doubles(context, request.resamples);
  if (!request.values) return LT_NO_MEMORY;
  LT_TRY(lt_bootstrap(context, &job->fitter.model, &job->estimate, &request));
  size_t kept = 0;
  for (size_t i = 0; i < request.resamples; i++)
    if (!isnan(request.values[i])) request.values[kept++] = request.values[i];
  // The k-th least of n draws has probability k / (n + 1) below it. A resample without a fit is no random loss but
  // an extreme one, so it counts against both bounds.
  size_t rank = lt_max_size(1, (size_t)round(job->tail * (double)(request.resamples + 1)));
  size_t lost = request.resamples - kept;
  if (rank <= lost || rank > request.resamples) return LT_NO_FAILURE;
  rank = lt_min_size(kept, rank - lost);
  job->bound[0] = gsl_stats_select(request.values, 1, kept, rank - 1);
  job->bound[1] = gsl_stats_select(request.values, 1, kept, kept - rank);
  lt_resampling resampling = lt_resampling_of(&job->fitter.model);
  lua_pushboolean(L, resampling <= LT_STOPPED_AT_FAILURE);
  lua_setfield(L, -2, "is_exact");
  lua_pushboolean(L, resampling == LT_WEIGHTED);
  lua_setfield(L, -2, "is_weighted");
  return LT_OK;
}

static double natural_value(const interval_job *job, double working) {
  const lt_family *family = job->fitter.model.family;
  if (job->target.kind == LT_OF_RELIABILITY) return exp(lt_working_tails(family, working).log_upper);
  return job->target.kind == LT_OF_SPREAD || (job->target.kind == LT_OF_QUANTILE && family->logarithmic) ? exp(working)
                                                                                                         : working;
}

// interval(model, { target, argument, method, tail, below, above, resamples, seed }): { estimate, below, above },
// the last two being the bounds on the working scale's lower and upper side, in natural units
static int interval(lua_State *L) {
  enum { LIKELIHOOD, FISHER, BOOTSTRAP };
  static const char *const methods[] = {"likelihood", "fisher", "bootstrap", NULL}, *const sides[] = {"below", "above"};
  static const char *const targets[] = {"mu", "spread", "location", "slope", "quantile", "reliability", NULL};
  interval_job job;
  lua_getfield(L, 2, "method");
  lua_getfield(L, 2, "target");
  int method = luaL_checkoption(L, -2, NULL, methods);
  job.target =
      (lt_target){(lt_target_kind)luaL_checkoption(L, -1, NULL, targets), vm_number_field(L, 2, "argument", 0)};
  job.tail = vm_number_field(L, 2, "tail", NAN);
  for (int side = 0; side < 2; side++) {
    lua_getfield(L, 2, sides[side]);
    job.wanted[side] = lua_toboolean(L, -1);
  }
  lt_context *context = vm_push_context(L);
  VM_TRY(L, open_fitter(L, context, &job.fitter));
  VM_TRY(L, lt_fit(&job.fitter, NULL, &job.estimate));
  job.centre = lt_working_value(&job.target, &job.estimate);
  lua_newtable(L);
  VM_TRY(L, method == LIKELIHOOD ? likelihood_bounds(&job)
            : method == FISHER   ? fisher_bounds(L, &job)
                                 : bootstrap_bounds(L, context, &job));
  const lt_model *model = &job.fitter.model;
  if (job.target.kind == LT_OF_LOCATION && !model->terms && !model->offset && job.wanted[1])
    job.bound[1] = fmin(job.bound[1], lt_first_failure(model->data));
  vm_set_number(L, "estimate", natural_value(&job, job.centre));
  for (int side = 0; side < 2; side++)
    vm_set_number(L, sides[side],
                  natural_value(&job, job.wanted[side] ? job.bound[side]
                                      : side           ? INFINITY
                                                       : -INFINITY));
  return 1;
}

// draw_lives(model, count, seed): the lives of a bootstrap
static int draw_lives(lua_State *L) {
  lt_bootstrap_request request = {.resamples = (size_t)luaL_checkinteger(L, 2),
                                  .seed = (uint64_t)luaL_checkinteger(L, 3)};
  lt_context *context = vm_push_context(L);
  lt_fitter fitter;
  lt_estimate estimate;
  request.lives = lt_alloc(context, request.resamples, sizeof(lt_distribution));
  if (!request.lives) return vm_fail(L, LT_NO_MEMORY);
  VM_TRY(L, open_fitter(L, context, &fitter));
  VM_TRY(L, lt_fit(&fitter, NULL, &estimate));
  VM_TRY(L, lt_bootstrap(context, &fitter.model, &estimate, &request));
  lua_newtable(L);
  lua_Integer kept = 0;
  for (size_t i = 0; i < request.resamples; i++) {
    if (!request.lives[i].family) continue;
    vm_push_life(L, &request.lives[i]);
    lua_rawseti(L, -2, ++kept);
  }
  return 1;
}

// log_likelihood(life, data)
static int log_likelihood(lua_State *L) {
  lua_pushnumber(L, lt_log_likelihood(vm_check_life(L, 1), vm_check_data(L, 2)));
  return 1;
}

const luaL_Reg vm_fit_functions[] = {
    {"fit", fit}, {"interval", interval}, {"draw_lives", draw_lives}, {"log_likelihood", log_likelihood}, {NULL, NULL}};
