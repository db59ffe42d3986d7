#include "process/sample_law.h"

#include <gsl/gsl_math.h>
#include <gsl/gsl_sf_expint.h>
#include <math.h>

// S has its harmonics from -SUM_HARMONICS to SUM_HARMONICS, and is integrated over SUM_NODES even nodes. One unit's
// characteristic function is integrated by the trapezoid rule, on UNIT_NODES from the last w down.
enum {
  SUM_HARMONICS = 64,
  SUM_TERMS = 2 * SUM_HARMONICS + 1,
  SUM_NODES = 256,
  UNIT_NODES = 960,
  MOST_HARMONICS = 1000
};
static const double LAST_W = 4.6, UNIT_STEP = 0.04, NEGLIGIBLE = 1e-12;

// The variances of w and of w^2 for one unit. The kurtosis of w is 5.4.
static const double VARIANCE = M_PI * M_PI / 6, SQUARE_VARIANCE = 4.4 * (M_PI * M_PI / 6) * (M_PI * M_PI / 6);
// The rectangle spans DEVIATIONS standard deviations each way. It is longer in T by FARTHEST_SQUARE, which one very
// short life alone can add.
static const double DEVIATIONS = 12, FARTHEST_SQUARE = 900;

static double complex turn(double angle) { return cos(angle) + I * sin(angle); }

static double unit_node(size_t node) { return LAST_W - UNIT_STEP * (double)node; }

static double sum_node(const lt_sample_law *law, size_t node) {
  return law->sum_width * ((double)node / SUM_NODES - 0.5);
}

static double sum_frequency(const lt_sample_law *law, size_t term) {
  return 2 * M_PI * ((double)term - SUM_HARMONICS) / law->sum_width;
}

static double squares_frequency(const lt_sample_law *law, size_t harmonic) {
  return 2 * M_PI * (double)harmonic / law->squares_width;
}

// Adds one harmonic in T, summed over those in S at each node. `unit_waves` and `sum_waves` hold e^(i s w) and
// e^(-i s S). False if it is negligible.
static bool add_harmonic(lt_sample_law *law, const double complex *unit_waves, const double complex *sum_waves) {
  double complex weights[UNIT_NODES], *series = law->series + law->harmonics * SUM_NODES;
  bool matters = false;
  for (size_t node = 0; node < UNIT_NODES; node++) {
    double w = unit_node(node), z = w - M_EULER;
    weights[node] = UNIT_STEP * exp(z - exp(z)) * turn(squares_frequency(law, law->harmonics) * w * w);
  }
  for (size_t node = 0; node < SUM_NODES; node++) series[node] = 0;
  for (size_t term = 0; term < SUM_TERMS; term++) {
    double complex of_unit = 0;
    for (size_t node = 0; node < UNIT_NODES; node++) of_unit += weights[node] * unit_waves[term * UNIT_NODES + node];
    double complex of_sample = cpow(of_unit, law->units);
    matters |= cabs(of_sample) > NEGLIGIBLE;
    for (size_t node = 0; node < SUM_NODES; node++) series[node] += of_sample * sum_waves[term * SUM_NODES + node];
  }
  law->harmonics++;
  return matters;
}

lt_status lt_find_sample_law(lt_context *context, size_t units, lt_sample_law *law) {
  double n = (double)units, spread = DEVIATIONS * sqrt(n * SQUARE_VARIANCE), least = fmax(0, n * VARIANCE - spread);
  *law = (lt_sample_law){n,     2 * DEVIATIONS * sqrt(n * VARIANCE),
                         least, n * VARIANCE + spread + FARTHEST_SQUARE - least,
                         0,     lt_alloc(context, (size_t)MOST_HARMONICS * SUM_NODES, sizeof(double complex))};
  double complex *unit_waves = lt_alloc(context, (size_t)SUM_TERMS * UNIT_NODES, sizeof(double complex));
  double complex *sum_waves = lt_alloc(context, (size_t)SUM_TERMS * SUM_NODES, sizeof(double complex));
  if (!law->series || !unit_waves || !sum_waves) return LT_NO_MEMORY;
  for (size_t term = 0; term < SUM_TERMS; term++) {
    double frequency = sum_frequency(law, term);
    for (size_t node = 0; node < UNIT_NODES; node++)
      unit_waves[term * UNIT_NODES + node] = turn(frequency * unit_node(node));
    for (size_t node = 0; node < SUM_NODES; node++)
      sum_waves[term * SUM_NODES + node] = turn(-frequency * sum_node(law, node));
  }
  while (law->harmonics < MOST_HARMONICS) {
    LT_TRY(lt_poll(context, NAN));
    if (!add_harmonic(law, unit_waves, sum_waves)) return LT_OK;
  }
  return LT_NO_CONVERGENCE;
}

// At one node of S, the density integrated over T up to a limit, term by term, times the box's width in S.
static double density_below(const lt_sample_law *law, size_t node, double squares) {
  double from = law->least_squares, to = fmax(from, fmin(from + law->squares_width, squares));
  double integral = creal(law->series[node]) * (to - from), lowest = squares_frequency(law, 1);
  double complex step_to = turn(-lowest * to), step_from = turn(-lowest * from), at_to = 1, at_from = 1;
  for (size_t harmonic = 1; harmonic < law->harmonics; harmonic++) {
    at_to *= step_to;
    at_from *= step_from;
    integral += 2 * cimag(law->series[harmonic * SUM_NODES + node] * (at_from - at_to)) / (lowest * (double)harmonic);
  }
  return integral / law->squares_width;
}

// The integrand is smooth, so it is replaced by its sinc interpolant, which integrates to sine integrals (Stenger's
// rule).
double lt_sample_chance(const lt_sample_law *law, double mean, double sd) {
  double chance = 0, limit = law->units * (mean + M_EULER);
  for (size_t node = 0; node < SUM_NODES; node++) {
    double sum = sum_node(law, node), beyond = (limit - sum) * SUM_NODES / law->sum_width;
    double share = isinf(limit) ? limit > 0 : 0.5 + gsl_sf_Si(M_PI * beyond) / M_PI;
    chance += share * density_below(law, node, (law->units - 1) * sd * sd + sum * sum / law->units);
  }
  return chance / SUM_NODES;
}
