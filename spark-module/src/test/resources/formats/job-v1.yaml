version: 1
input: ../../../../../examples/data/pbc.csv
subject: id
within: month
responses: [log_bilirubin, albumin, log_ast, log_protime]
between: [arm, sex]
covariates: age
keep-incomplete: true # so that each analysis has every subject who is complete in its own responses

analyses:
  - analysis: kronecker
    between: arm
  - analysis: repeated
    name: albumin
    responses: albumin
    between: arm
    compare: month
  - analysis: mmrm
    name: bilirubin
    responses: log_bilirubin
    between: arm
  - analysis: manova
    name: baseline
    responses: [log_bilirubin@0, albumin@0, log_ast@0, log_protime@0]
    type: 2
  - analysis: cpc
    responses: [log_bilirubin@0, albumin@0, log_ast@0, log_protime@0]
    between: sex
  - analysis: normality
    responses: log_bilirubin
    between: arm
