// The interface between a statistical model and the engine of this folder. A model gives its log likelihood, its life,
// and a way to simulate its data. From those the engine finds intervals, calibrates them, and draws parameters.
// docs/architecture.md has a recipe for adding a model.
#ifndef LT_INFER_MODEL_H
#define LT_INFER_MODEL_H

#include "infer/target.h"
#include "solve/inference.h"

typedef struct lt_model lt_model;

// The parameters at which a likelihood is highest, and its logarithm there.
typedef struct {
  double theta[LT_MAX_ORDER], log_likelihood;
} lt_maximum;

// What has been computed for a model so far. A caller may keep it from one request to the next.
typedef struct {
  lt_maximum estimate; // until has_estimate is set, its theta is where the search for the estimate starts
  lt_covariance covariance;
  bool has_estimate, has_covariance;
} lt_solution;

typedef enum { LT_BY_LIKELIHOOD, LT_BY_FISHER, LT_BY_BOOTSTRAP, LT_BY_CALIBRATION } lt_interval_method;

// In each pair, index 0 is for the bound below the estimate on the working scale, and index 1 for the bound above it.
typedef struct {
  lt_target target;
  lt_interval_method method;
  double tail; // the probability that is left outside one bound
  bool wanted[2];
  double root[2]; // the signed root (see infer/profile.h) at each bound, or NaN for the normal quantile
  size_t resamples;
  uint64_t seed;
} lt_interval_request;

typedef struct {
  double estimate, bound[2];
  double root[2];       // the signed root at each bound, or NaN if it was not used
  bool is_exact;        // the confidence is exact, but for any simulation error
  bool is_uncalibrated; // the data allow no calibration, so these are plain likelihood bounds
} lt_interval;

// Where to search for a bound, on the working scale.
typedef struct {
  double centre;          // the signed root is negative below this value and positive above it
  double guess, step;     // the first value to try, and the first step from it
  double lowest, highest; // the search stays between these; if they are equal, that value is the bound
  double beyond[2];       // the bound to give if the search reaches the lowest or the highest value
  double tolerance;
} lt_search_range;

typedef struct {
  size_t count;
  uint64_t seed;
  double *theta; // receives model->parameters numbers for each draw; the first is NaN where a draw failed
  bool is_exact; // set if the percentiles of the draws are exact confidence bounds
} lt_draws;

// The functions of one kind of model. `self` is the model's own state, which only one thread uses at a time.
typedef struct {
  // The life under some parameters. It may point into `self`, and then lasts until the next call. NULL if the model
  // has no life.
  lt_life (*life)(void *self, const double *theta);

  // The names of the model's own kinds of target, ended by NULL, and their working values. Both may be NULL.
  const char *const *target_names;
  double (*value)(void *self, const lt_target *target, const double *theta);

  // For calibration. Each of the `count` replicas starts as a copy of the model. The first function gives each one a
  // `self` and an objective with data of its own, and the second fills those data with a new sample. If they are NULL,
  // or the first one fails, bounds are left uncalibrated and say so.
  lt_status (*open_replicas)(lt_context *context, const lt_model *model, lt_random *random, lt_model *replicas,
                             size_t count);
  void (*simulate)(void *self, const double *theta, lt_random *random);

  // The rest are optional.

  // A faster way to the maximum than the general solver. `held` may be NULL, and `found` comes in as a start. It must
  // not allocate. LT_INFEASIBLE says that no parameters meet the constraint.
  lt_status (*refit)(const lt_context *context, void *self, const lt_held_target *held, lt_maximum *found);

  // A search range for a target that has limits, or that need not wait for the covariance.
  lt_status (*search_range)(lt_context *context, lt_model *model, const lt_target *target, double root,
                            lt_search_range *range);

  // Bounds on the working scale that the model finds by itself, such as exact or credible ones. It is asked first for
  // every request, may also replace the estimate, and gives LT_INFEASIBLE to leave the request to the engine.
  lt_status (*own_bounds)(lt_context *context, lt_model *model, const lt_interval_request *request,
                          lt_interval *interval);

  // Draws of the true parameters, such as those of a posterior, that are better than the normal law around the
  // estimate.
  lt_status (*draw)(lt_context *context, lt_model *model, lt_draws *draws);

  // For a model whose likelihood has many peaks and can degenerate, as a mixture's does. It says whether a peak counts
  // toward the profile of a target. The engine then looks for other peaks before it accepts a bound, and leaves the
  // interval open where the profile cannot be followed until it has fallen far enough.
  bool (*is_real_peak)(void *self, const lt_target *target, const double *theta);
} lt_model_type;

// How the distribution of the signed root depends on the true parameters: noticeably, only slightly, or not at all.
typedef enum { LT_ROOT_VARIES, LT_ROOT_IS_STEADY, LT_ROOT_IS_PIVOTAL } lt_root_behaviour;

struct lt_model {
  const lt_model_type *type;
  void *self;
  lt_objective objective;
  size_t parameters; // the length of theta: the objective's order, and then any parameters that lie at a limit
  lt_scales scales;
  size_t rows;
  // The failures, or other independent observations, for each parameter that places the life. Above 150 the plain
  // likelihood bounds need no calibration.
  double sample_size;
  lt_root_behaviour root_behaviour; // only that of a replica is read
  lt_solution solution;
  bool is_replica; // the engine sets this, since the refits of a replica need fewer digits
};

// These two fill in the model's solution, unless it is already there. The second includes the first.
lt_status lt_find_estimate(const lt_context *context, lt_model *model);
lt_status lt_find_model_covariance(const lt_context *context, lt_model *model);

double lt_working_value(const lt_model *model, const lt_target *target, const double *theta);

// The standard error of a target on its working scale, by the delta method. The model must have its covariance.
double lt_standard_error(const lt_model *model, const lt_target *target);

// The maximum of the likelihood, under a constraint unless `held` is NULL. `found` comes in as the start, and holds the
// best point reached even if the search fails. A model without its own refit must have its covariance for a constraint.
lt_status lt_refit(const lt_context *context, const lt_model *model, const lt_held_target *held, lt_maximum *found);

// Draws of the true parameters. With `is_large`, or if the model has no way of its own, they come from the normal law
// with the estimate's covariance.
lt_status lt_draw_estimates(lt_context *context, lt_model *model, bool is_large, lt_draws *draws);

#endif
