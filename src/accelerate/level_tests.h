// The likelihood-ratio tests that compare stress levels.
#ifndef LT_ACCELERATE_LEVEL_TESTS_H
#define LT_ACCELERATE_LEVEL_TESTS_H

#include "accelerate/law.h"
#include "accelerate/levels.h"
#include "numeric/chi_square.h"

typedef struct {
  lt_ratio_test common_shape; // a shape for each level, against one for all
  lt_ratio_test law;          // a scale for each level, against the law
} lt_level_tests;

// Runs both tests. `relation` must hold the estimated coefficients. Each level keeps the minimum life that the model
// gives it. own[i] receives the separate fit of level i, whose family is NULL if the level could not be fitted.
lt_status lt_test_levels(lt_context *context, const lt_family_model *model, const lt_relation *relation,
                         const lt_estimate *estimate, const lt_level *levels, size_t count, lt_location_scale *own,
                         lt_level_tests *tests);

// The same for the groups of the data, where `law` tests one scale for all.
lt_status lt_test_groups(lt_context *context, const lt_family_model *model, const lt_estimate *pooled,
                         lt_level_tests *tests);

#endif
