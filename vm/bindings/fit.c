#include "fit/fit.h"
#include "bindings/data.h"
#include "bindings/distribution.h"
#include "bindings/model.h"
#include "bindings/values.h"
#include "fit/bootstrap.h"
#include "fit/interval.h"
#include "fit/large_sample.h"
#include "fit/location.h"
#include "fit/rank.h"

static const char SOLUTION_TYPE[] = "lifetest solution";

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

static void push_estimate(lua_State *L, const lt_estimate *estimate, size_t terms) {
  lua_createtable(L, 0, 8);
  vm_push_location_scale(L, &estimate->life);
  lua_setfield(L, -2, "life");
  vm_set_number(L, "log_likelihood", estimate->log_likelihood);
  if (terms) vm_set_numbers(L, "slopes", estimate->slope, terms);
}

// fit(model, how): { life, log_likelihood, slopes, least_gap, has_only_spike }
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
  push_estimate(L, &estimate, fitter.model.terms);
  if (fitter.model.least_gap == 0) return 1;
  vm_set_number(L, "least_gap", fitter.model.least_gap);
  vm_set_flag(L, "has_only_spike", has_only_spike);
  return 1;
}

// solution(): where the intervals of one model keep its estimate and covariance
static int new_solution(lua_State *L) {
  *(lt_solution *)vm_new_object(L, sizeof(lt_solution), SOLUTION_TYPE, NULL) = (lt_solution){0};
  return 1;
}

// interval(model, solution, { target, argument, method, tail, below, above, root_below, root_above, resamples, seed }):
// { estimate, below, above, root_below, root_above, is_exact, is_weighted, is_uncalibrated }
static int interval(lua_State *L) {
  lt_solution *solution = luaL_checkudata(L, 2, SOLUTION_TYPE);
  lt_interval_request request = vm_check_interval_request(L, 3);
  lt_context *context = vm_push_context(L);
  lt_model model;
  lt_relation relation;
  lt_interval found;
  VM_TRY(L, vm_check_model(L, 1, context, &model, &relation));
  VM_TRY(L, lt_find_interval(context, &model, solution, &request, &found));
  vm_push_interval(L, found);
  return 1;
}

// draw_estimates(model, count, seed, is_large): { { life, slopes }... }, those of a bootstrap's draws that have a fit,
// or for a large sample normal draws
static int draw_estimates(lua_State *L) {
  lt_bootstrap_request request = {.resamples = (size_t)luaL_checkinteger(L, 2),
                                  .seed = (uint64_t)luaL_checkinteger(L, 3)};
  bool is_large = lua_toboolean(L, 4);
  lt_context *context = vm_push_context(L);
  lt_fitter fitter;
  lt_estimate estimate;
  request.draws = lt_alloc(context, request.resamples, sizeof(lt_estimate));
  if (!request.draws) return vm_fail(L, LT_NO_MEMORY);
  VM_TRY(L, open_fitter(L, context, &fitter));
  VM_TRY(L, lt_fit(&fitter, NULL, &estimate));
  VM_TRY(L, is_large ? lt_draw_large_sample(&fitter.model, &estimate, request.seed, request.resamples, request.draws)
                     : lt_bootstrap(context, &fitter.model, &estimate, &request));
  lua_newtable(L);
  lua_Integer kept = 0;
  for (size_t i = 0; i < request.resamples; i++) {
    if (!request.draws[i].life.family) continue;
    push_estimate(L, &request.draws[i], fitter.model.terms);
    lua_rawseti(L, -2, ++kept);
  }
  return 1;
}

// log_likelihood(life, data)
static int log_likelihood(lua_State *L) {
  lua_pushnumber(L, lt_log_likelihood(vm_check_life(L, 1), vm_check_data(L, 2)));
  return 1;
}

const luaL_Reg vm_fit_functions[] = {{"fit", fit},
                                     {"solution", new_solution},
                                     {"interval", interval},
                                     {"draw_estimates", draw_estimates},
                                     {"log_likelihood", log_likelihood},
                                     {NULL, NULL}};
