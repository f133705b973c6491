# Prints the seconds that ets() and forecast() take for the series of a file, and then each AICc.
#
#   Rscript ets.R FILE PERIOD
suppressMessages(library(forecast))
arguments <- commandArgs(trailingOnly = TRUE)
rows <- read.csv(arguments[1])
series <- lapply(split(rows$y, factor(rows$unique_id, unique(rows$unique_id))), ts,
                 frequency = as.integer(arguments[2]))
fit <- function(y) forecast(ets(y), h = 18, level = 95)$model$aicc

invisible(fit(series[[1]]))
elapsed <- system.time(scores <- vapply(series, fit, numeric(1)))[["elapsed"]]
cat(elapsed, format(scores, digits = 12), sep = "\n")
