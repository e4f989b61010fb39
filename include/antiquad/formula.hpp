#pragma once
// Integrals that are analysed before they are sampled: formulas in text, and generic callables. Link antiquad::formula.

#include <antiquad/formula/callable.hpp>
#include <antiquad/formula/text.hpp>
