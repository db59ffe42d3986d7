#include "repair/crow.h"

#include "numeric/integrate.h"
#include "numeric/special.h"

// For a test that stops at a set age: given W, the chance of j repairs is proportional to z^j / (j! (j - 1)!).
// This is the chance of at most `most`, summed outwards from the likeliest j.
static double chance_of_at_most(double most, double product) {
  static const double NEGLIGIBLE = 1e-20;
  double likeliest = fmax(1, round(sqrt(product))), within = likeliest <= most, all = 1;
  for (int direction = -1; direction <= 1; direction += 2) {
    double term = 1, count = likeliest;
    while (term > NEGLIGIBLE && count + direction >= 1) {
      term *= direction > 0 ? product / (count * (count + 1)) : count * (count - 1) / product;
      count += direction;
      all += term;
      within += count <= most ? term : 0;
    }
  }
  return within / all;
}

static double excess_at_set_age(double log_product, void *data) {
  const lt_crow_request *request = data;
  if (request->is_upper) return request->tail - chance_of_at_most(request->repairs, exp(log_product));
  return 1 - chance_of_at_most(request->repairs - 1, exp(log_product)) - request->tail;
}

// For a test that stops at a repair, z is the product of two independent gamma variables, of shapes N and N - 1.
typedef struct {
  const lt_crow_request *request;
  double log_product;
} gamma_product;

static double tail_given_factor(double log_factor, void *data) {
  const gamma_product *self = data;
  double repairs = self->request->repairs;
  lt_tails other = lt_gamma_tails(self->log_product - log_factor, repairs, NULL);
  return exp(lt_log_gamma_density(log_factor, repairs - 1) +
             (self->request->is_upper ? other.log_upper : other.log_lower));
}

static double excess_at_repair(double log_product, void *data) {
  static const double LOG_ODDS[] = {-45, -20, -8, -2, 2, 8, 20, 45};
  enum { BREAKS = sizeof LOG_ODDS / sizeof LOG_ODDS[0] };
  const lt_crow_request *request = data;
  double breaks[BREAKS], tail;
  for (size_t i = 0; i < BREAKS; i++)
    breaks[i] = lt_gamma_log_quantile(lt_tails_of_log_odds(LOG_ODDS[i]), request->repairs - 1);
  if (lt_integrate(tail_given_factor, &(gamma_product){request, log_product}, breaks, BREAKS, &tail) != LT_OK)
    return NAN;
  return request->is_upper ? request->tail - tail : tail - request->tail;
}

lt_status lt_crow_bound(const lt_crow_request *request, double *log_product) {
  lt_crow_request asked = *request;
  double centre = 2 * log(request->repairs), error = sqrt(2 / request->repairs);
  double guess = centre + (request->is_upper ? -error : error) * lt_normal_quantile(lt_tails_of(request->tail));
  lt_search search = {request->is_stopped_at_repair ? excess_at_repair : excess_at_set_age, &asked, centre - 60,
                      centre + 12, 1e-11};
  return lt_root_from(&search, guess, error / 4, log_product);
}

// Given N, shape * W is gamma with the shape N. The test passes if T W / z reaches the MTBF to be shown, and the true
// MTBF is T / (shape * expected repairs). Where N has many likely values, evenly spaced ones stand for the rest.
lt_status lt_chance_of_showing(const lt_context *context, const lt_growth_test *test, double *chance) {
  double mean = test->expected_repairs, deviation = sqrt(mean), stride = fmax(1, floor(deviation / 4));
  double first = fmax(2, floor(mean - 8 * deviation));
  size_t terms = (size_t)((16 * deviation + 20) / stride);
  *chance = 0;
  for (size_t i = 0; i < terms; i++) {
    double repairs = first + stride * (double)i, log_product;
    LT_TRY(lt_poll(context, NAN));
    LT_TRY(lt_crow_bound(&(lt_crow_request){repairs, false, 1 - test->confidence, true}, &log_product));
    double log_poisson = lt_log_gamma_density(log(mean), repairs) - log(repairs);
    *chance +=
        stride * exp(log_poisson + lt_gamma_tails(log_product - log(mean * test->margin), repairs, NULL).log_upper);
  }
  *chance = fmin(1, *chance);
  return LT_OK;
}
