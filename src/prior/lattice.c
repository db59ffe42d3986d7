// The integral is taken in slices of one "outer" parameter, which is ln spread if that is free. Within a slice the
// density of the other parameters is nearly normal, but its centre and width change from slice to slice. So each slice
// finds its own, and maps an evenly spread set of points through them. Each point is then weighted by the true density
// over that of the mapping.
#include "prior/lattice.h"

#include "solve/safeguarded.h"

#include <string.h>

enum { MOST_POINTS = 131072, LEAST_POINTS = 2048, SLICE_POINTS = 256, SLICE_STEPS = 40 };
// Large data get fewer points, so that their rows times the points stay near this number.
static const double MOST_WORK = 2e7;
// The weights must be even enough to be worth this share of the points.
static const double LEAST_EFFECTIVE_SHARE = 0.02;
// A point with less than this share of the mean weight is dropped.
static const double NEGLIGIBLE = 1e-7;

// The posterior with its outer parameter held, as a function of the other, "inner" parameters.
typedef struct {
  lt_objective whole;
  size_t outer;
  double held;
  double centre[LT_MAX_ORDER]; // of the inner parameters
  lt_matrix factors;           // of their covariance, as lt_cholesky() leaves them
} slice;

static size_t whole_index(const slice *self, size_t inner) { return inner < self->outer ? inner : inner + 1; }

static void to_whole(const slice *self, double outer, const double *inner, double *theta) {
  theta[self->outer] = outer;
  for (size_t i = 0; i + 1 < self->whole.order; i++) theta[whole_index(self, i)] = inner[i];
}

static void slice_score(const void *data, const double *inner, lt_score *score) {
  const slice *self = data;
  double theta[LT_MAX_ORDER] = {0};
  lt_score whole;
  to_whole(self, self->held, inner, theta);
  self->whole.score(self->whole.model, theta, &whole);
  *score = (lt_score){.value = whole.value};
  for (size_t i = 0; i + 1 < self->whole.order; i++) {
    score->gradient[i] = whole.gradient[whole_index(self, i)];
    for (size_t j = 0; j <= i; j++)
      score->information[i][j] = whole.information[whole_index(self, i)][whole_index(self, j)];
  }
}

// Moves the slice to another value of the outer parameter. If its centre is not found there, it keeps its last one.
static lt_status move_slice(const lt_context *context, slice *self, double held) {
  lt_objective objective = {self->whole.order - 1, slice_score, self, self->whole.is_slow, SLICE_STEPS};
  double centre[LT_MAX_ORDER], highest;
  lt_covariance covariance;
  if (objective.order == 0) return LT_OK;
  self->held = held;
  memcpy(centre, self->centre, sizeof centre);
  LT_TRY(lt_maximize_roughly(context, &objective, centre, &highest));
  LT_TRY(lt_find_covariance(&objective, centre, &covariance));
  if (!lt_cholesky(covariance.of, objective.order, 0)) return LT_NO_CONVERGENCE;
  memcpy(self->centre, centre, sizeof centre);
  memcpy(self->factors, covariance.of, sizeof(lt_matrix));
  return LT_OK;
}

// Student's t with two degrees of freedom. Its tails are heavy enough to cover those of a skewed posterior.
static double student_quantile(double share) { return (2 * share - 1) / sqrt(2 * share * (1 - share)); }
static double student_log_density(double value) { return -1.5 * log(2 + value * value); }

// The multiples of these steps, modulo 1, spread evenly over a cube. They are the powers of 1 / x, where x^(d + 1) =
// x + 1 in d dimensions. For one dimension x is the golden ratio.
static void find_steps(size_t dimensions, double *steps) {
  double root = 2;
  for (int i = 0; i < 100; i++) root = pow(1 + root, 1 / (double)(dimensions + 1));
  for (size_t i = 0; i < dimensions; i++) steps[i] = pow(root, -(double)(i + 1));
}

typedef struct {
  const lt_context *context;
  const lt_posterior_density *density;
  lt_lattice *lattice;
  double steps[LT_MAX_ORDER];
} lattice_job;

static double *weight_of(lt_lattice *lattice, size_t point) { return &lattice->numbers[point * (lattice->order + 1)]; }

// Gives the outer parameter at a place along the points, and ln of the mapping's density there, up to a constant.
static double outer_value(const lt_lattice *lattice, size_t outer, double place, double *log_density) {
  double standard = student_quantile(place / (double)lattice->count);
  *log_density = student_log_density(standard);
  return lattice->mode.estimate.theta[outer] + standard * sqrt(lattice->mode.covariance.of[outer][outer]);
}

// Places one point, and stores the logarithm of its weight.
static void place_point(const lattice_job *job, const slice *local, size_t point) {
  double *weight = weight_of(job->lattice, point), inner[LT_MAX_ORDER] = {0}, moves[LT_MAX_ORDER] = {0}, log_mapping;
  double outer = outer_value(job->lattice, local->outer, (double)point + 0.5, &log_mapping);
  for (size_t i = 0; i + 1 < job->lattice->order; i++) {
    double standard = student_quantile(fmod(0.5 + (double)point * job->steps[i], 1));
    double width = sqrt(local->factors[i][i]);
    moves[i] = width * standard;
    inner[i] = local->centre[i] + moves[i];
    for (size_t j = 0; j < i; j++) inner[i] += local->factors[i][j] * moves[j];
    log_mapping += student_log_density(standard) - log(width);
  }
  to_whole(local, outer, inner, weight + 1);
  *weight = isfinite(log_mapping) ? lt_log_posterior(job->density, weight + 1) - log_mapping : -INFINITY;
}

// Fills the slices on one side of the mode, from the middle outward, so that each search starts near its answer.
static lt_status fill_half(const lattice_job *job, slice local, bool is_upper) {
  size_t half = job->lattice->count / SLICE_POINTS / 2;
  for (size_t done = 0; done < half; done++) {
    size_t first = (is_upper ? half + done : half - 1 - done) * SLICE_POINTS;
    double unused, middle = outer_value(job->lattice, local.outer, (double)first + SLICE_POINTS / 2.0, &unused);
    lt_status status = move_slice(job->context, &local, middle);
    if (lt_is_fatal(status)) return status;
    for (size_t point = first; point < first + SLICE_POINTS; point++) place_point(job, &local, point);
    LT_TRY(lt_poll(job->context, (double)(done + (is_upper ? half : 0)) / (double)(2 * half)));
  }
  return LT_OK;
}

// Turns the logarithms into weights that add up to 1, and drops the negligible points.
static lt_status normalize(lt_lattice *lattice) {
  double highest = -INFINITY, sum = 0, squares = 0, count = (double)lattice->count;
  size_t kept = 0;
  for (size_t point = 0; point < lattice->count; point++) highest = fmax(highest, *weight_of(lattice, point));
  for (size_t point = 0; point < lattice->count; point++) {
    double *weight = weight_of(lattice, point);
    *weight = exp(*weight - highest);
    sum += *weight;
    squares += *weight * *weight;
  }
  if (!(sum * sum / squares >= LEAST_EFFECTIVE_SHARE * count)) return LT_NO_CONVERGENCE;
  for (size_t point = 0; point < lattice->count; point++) {
    double *weight = weight_of(lattice, point);
    *weight /= sum;
    if (*weight > NEGLIGIBLE / count)
      memmove(weight_of(lattice, kept++), weight, (lattice->order + 1) * sizeof(double));
  }
  lattice->count = kept;
  return LT_OK;
}

static size_t point_count(const lt_posterior_density *density) {
  size_t count = MOST_POINTS;
  while (count > LEAST_POINTS && (double)count * (double)lt_rows(density->likelihood.model->data) > MOST_WORK)
    count /= 2;
  return count;
}

size_t lt_lattice_size(const lt_posterior_density *density) {
  return sizeof(lt_lattice) + point_count(density) * (lt_posterior_objective(density).order + 1) * sizeof(double);
}

lt_status lt_fill_lattice(const lt_context *context, const lt_posterior_density *density, const double *start,
                          lt_lattice *lattice) {
  const lt_likelihood *likelihood = &density->likelihood;
  slice local = {lt_posterior_objective(density), .outer = likelihood->frees_spread && likelihood->frees_mu};
  lattice_job job = {context, density, lattice, {0}};
  *lattice = (lt_lattice){point_count(density), local.whole.order, {.has_estimate = true, .has_covariance = true}};
  lt_maximum *mode = &lattice->mode.estimate;
  memcpy(mode->theta, start, lattice->order * sizeof(double));
  LT_TRY(lt_maximize(context, &local.whole, mode->theta, &mode->log_likelihood));
  LT_TRY(lt_find_covariance(&local.whole, mode->theta, &lattice->mode.covariance));
  for (size_t i = 0; i + 1 < lattice->order; i++) local.centre[i] = mode->theta[whole_index(&local, i)];
  LT_TRY(move_slice(context, &local, mode->theta[local.outer]));
  find_steps(lattice->order - 1, job.steps);
  LT_TRY(fill_half(&job, local, false));
  LT_TRY(fill_half(&job, local, true));
  return normalize(lattice);
}
