# Answers "read FOLDER", "manova" and "gls", one to a line, with a line of numbers.
input <- file("stdin", "r")
while (length(request <- readLines(input, 1))) {
  answer <- if (startsWith(request, "read ")) {
    rows <- read.csv(list.files(substring(request, 6), "^part.*csv$", full.names = TRUE), stringsAsFactors = TRUE)
    nrow(rows)
  } else if (request == "manova") {
    car::Anova(lm(as.matrix(rows[-1]) ~ g, rows))$SSP$g
  } else {
    logLik(nlme::gls(y ~ g * factor(visit), rows[order(rows$id, rows$visit), ], nlme::corSymm(form = ~ visit | id), nlme::varIdent(form = ~ 1 | visit)))
  }
  cat(format(c(answer), digits = 17, trim = TRUE), "\n")
  flush(stdout())
}
