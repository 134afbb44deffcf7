# shellcheck shell=bash
# Spark runs a task on each core, so the native BLAS must not start threads of its own.
export OPENBLAS_NUM_THREADS=${OPENBLAS_NUM_THREADS:-1}
# An OpenBLAS that is older than the processor does not see that it has AVX-512.
if grep -qsw avx512bw /proc/cpuinfo; then export OPENBLAS_CORETYPE=${OPENBLAS_CORETYPE:-SkylakeX}; fi
