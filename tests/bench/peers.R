# R's side of each job: Rscript peers.R JOB FOLDER
library(survival)
arguments <- commandArgs(trailingOnly = TRUE)
job <- arguments[1]
path <- function(name) file.path(arguments[2], name)

fit_weibull <- function(data, weights = NULL) {
  model <- survreg(Surv(time, status) ~ 1, data, weights = weights, dist = "weibull")
  c(1 / model$scale, exp(coef(model)))
}

data <- switch(job,
  fit_large = read.csv(path("large.csv")),
  accelerated = read.csv(path("stresses.csv")),
  read.csv(path("small.csv"))
)

work <- switch(job,
  fit_large = ,
  fit_small = function() fit_weibull(data),
  bootstrap = function() {
    set.seed(1)
    shapes <- replicate(10000, fit_weibull(data, rexp(nrow(data)))[1])
    quantile(fit_weibull(data)[1]^2 / shapes, c(0.025, 0.975))
  },
  accelerated = function() {
    model <- survreg(Surv(time, status) ~ I(1 / kelvin) + I(-log(volts)), data, dist = "weibull")
    c(1 / model$scale, coef(model)[2:3])
  },
  read = function() {
    table <- read.csv(path("large.csv"))
    c(nrow(table), sum(table$status))
  }
)

calls <- if (job == "fit_small") 300 else 1
timings <- if (job %in% c("bootstrap", "fit_large")) 1 else 5
seconds <- numeric(timings)
for (i in seq_len(timings)) {
  seconds[i] <- system.time(for (call in seq_len(calls)) answer <- work())[["elapsed"]] / calls
}
cat(format(c(median(seconds), answer), digits = 15), "\n")
