#pragma once
// Integrals that are analysed before they are sampled. Link antiquad::formula.

#include <antiquad/formula/text.hpp>
