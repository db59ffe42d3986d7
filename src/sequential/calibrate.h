// Finds the member of a two-parameter family of tests that has two given risks.
#ifndef LT_CALIBRATE_H
#define LT_CALIBRATE_H

#include "sequential/ratio.h"

// The producer's risk must fall as `inner` rises. With it held, the consumer's risk must fall as `outer` rises.
typedef struct {
  lt_status (*risk)(void *family, double inner, double outer, bool consumer, double *risk);
  void *family;
  double inner, outer; // a guess, then the answer
  double least_inner, most_inner, least_outer, most_outer;
} lt_calibration;

// Aiming this share below a stated risk keeps the true one from exceeding it by a rounding error.
#define LT_RISK_MARGIN 1e-4

// LT_INFEASIBLE if even the greatest `outer` leaves the consumer's risk too high. The family's last call is
// the consumer's risk at the answer.
lt_status lt_calibrate(lt_calibration *calibration, lt_risks aims);

#endif
