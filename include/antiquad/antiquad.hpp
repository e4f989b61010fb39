#pragma once
// Everything in antiquad::antiquad. Formulas are in <antiquad/formula.hpp>, and need antiquad::formula.

#include <antiquad/antiderivative.hpp>
#include <antiquad/collocation/dense.hpp>
#include <antiquad/extrapolation/levin.hpp>
#include <antiquad/extrapolation/richardson.hpp>
#include <antiquad/extrapolation/shanks.hpp>
#include <antiquad/grade.hpp>
#include <antiquad/integrate.hpp>
#include <antiquad/multiple.hpp>
#include <antiquad/rules/double_exponential.hpp>
#include <antiquad/rules/gauss_legendre.hpp>
#include <antiquad/scalar/multiprecision.hpp>
#include <antiquad/status.hpp>
#include <antiquad/study/convergence.hpp>
#include <antiquad/study/cutoffs.hpp>
#include <antiquad/substitution.hpp>
