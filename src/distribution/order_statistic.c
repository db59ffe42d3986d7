// Moments of the r-th of n failures: the integral of Q(u)^k u^r (1 - u)^(n - r + 1) over the log odds s of u.
// With s = mode + width sinh(v) the trapezoid rule in v converges geometrically, heavy tails included, and every
// term is positive: unlike the textbook's alternating sum, nothing cancels as r grows.
#include "distribution/order_statistic.h"

#include "distribution/location_scale.h"
#include "numeric/integrate.h"

enum { MAX_HALVINGS = 9 };
static const double TOLERANCE = 1e-9, NEGLIGIBLE = 1e-19, LARGEST_V = 40;

typedef struct {
  const lt_life *life;
  double before, after; // r and n - r + 1
  double mode, width;
  double centre, unit; // deviations are from the life at the mode, in this unit
  double z_at_mode;    // of a location-scale life
  lt_tails at_mode;
  int orders;     // how many moments exist
  double sums[3]; // of the weight times powers of the deviation from the life at the mode
} order_integral;

// Returns the log of the absolute deviation at probability u, and sets its sign. For a location-scale life it is
// computed from z, which stays accurate for a narrow life and cannot overflow for a wide one.
static double log_deviation_at(const order_integral *self, lt_tails u, double *sign) {
  const lt_location_scale *member = lt_as_location_scale(self->life);
  double shift = member ? member->sigma * (lt_standard_quantile(member, u) - self->z_at_mode)
                        : fmin(1e300, lt_quantile(self->life, u)) - self->centre;
  *sign = shift;
  return member && member->family->logarithmic ? fmax(shift, 0) + lt_log1mexp(-fabs(shift)) : log(fabs(shift));
}

// Adds the node at v; true while it still matters.
static bool add_node(order_integral *self, double v) {
  lt_tails u = lt_tails_of_log_odds(self->mode + self->width * sinh(v));
  double log_weight = self->before * (u.log_lower - self->at_mode.log_lower) +
                      self->after * (u.log_upper - self->at_mode.log_upper) + log(cosh(v));
  double sign, log_deviation = log_deviation_at(self, u, &sign);
  bool matters = false;
  for (int k = 0; k <= self->orders; k++) {
    double term = exp(k ? log_weight + k * log_deviation : log_weight);
    self->sums[k] += k == 1 ? copysign(term, sign) : term;
    matters |= term > NEGLIGIBLE * fabs(self->sums[k]);
  }
  return matters;
}

static void add_nodes(order_integral *self, double first, double step) {
  for (int sign = -1; sign <= 1; sign += 2)
    for (int i = 0; first + i * step < LARGEST_V; i++)
      if (!add_node(self, sign * (first + i * step)) && first + i * step > 2) break;
}

static double term_at(double v, void *data) {
  order_integral self = *(const order_integral *)data;
  int power = self.orders;
  self.sums[0] = self.sums[1] = self.sums[2] = 0;
  add_node(&self, v);
  return self.sums[power];
}

// The quantiles of a compound life may have kinks and jumps, which adaptive quadrature finds.
static lt_status integrate_adaptively(order_integral self, lt_moments *moments) {
  enum { BREAKS = 17 };
  double breaks[BREAKS], sums[3] = {0, 0, INFINITY};
  for (int i = 0; i < BREAKS; i++) breaks[i] = asinh(700 / self.width) * (2.0 * i / (BREAKS - 1) - 1);
  for (int power = self.orders; power >= 0; power--) {
    self.orders = power;
    LT_TRY(lt_integrate(term_at, &self, breaks, BREAKS, &sums[power]));
  }
  double shift = sums[1] / sums[0];
  *moments = (lt_moments){self.centre + shift, sums[2] / sums[0] - shift * shift};
  return LT_OK;
}

lt_status lt_order_moments(const lt_life *life, double rank, double units, lt_moments *moments) {
  order_integral self = {.life = life, .before = rank, .after = units - rank + 1};
  double tail_power = life->type->support(life).tail_power * self.after;
  self.orders = (tail_power > 1) + (tail_power > 2);
  *moments = (lt_moments){INFINITY, INFINITY};
  if (self.orders == 0) return LT_OK;
  self.mode = log(self.before / self.after);
  self.width = sqrt(1 / self.before + 1 / self.after);
  self.at_mode = lt_tails_of_log_odds(self.mode);
  self.centre = lt_quantile(life, self.at_mode);
  const lt_location_scale *member = lt_as_location_scale(life);
  if (!member) return integrate_adaptively(self, moments);
  self.z_at_mode = lt_standard_quantile(member, self.at_mode);
  self.unit = member->family->logarithmic ? lt_excess_at(member, self.z_at_mode) : 1;
  add_node(&self, 0);
  add_nodes(&self, 0.25, 0.25);
  double mean = NAN, square = NAN;
  for (int halving = 0; halving <= MAX_HALVINGS; halving++) {
    double new_mean = self.sums[1] / self.sums[0], new_square = self.sums[2] / self.sums[0];
    if (fabs(new_mean - mean) <= TOLERANCE * (fabs(new_mean) + sqrt(new_square) + (self.orders == 1)) &&
        fabs(new_square - square) <= TOLERANCE * new_square) {
      moments->mean = self.centre + self.unit * new_mean;
      if (self.orders == 2) moments->variance = self.unit * self.unit * (new_square - new_mean * new_mean);
      return LT_OK;
    }
    mean = new_mean;
    square = new_square;
    add_nodes(&self, ldexp(0.125, -halving), ldexp(0.25, -halving));
  }
  return LT_NO_CONVERGENCE;
}
