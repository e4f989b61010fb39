#pragma once
// A finished study in each form of output.

#include "cli/report_table.hpp"
#include "cli/svg_plot.hpp"
#include "research/study.hpp"

namespace antiquad::cli {

/// For a terminal.
std::string study_text(const detail::order_study& study);
std::string study_text(const detail::cutoff_table& study);

/// For CSV.
cell_rows study_rows(const detail::order_study& study);
cell_rows study_rows(const detail::cutoff_table& study);

json study_json(const detail::order_study& study);
json study_json(const detail::cutoff_table& study);

/// With no title.
plot study_plot(const detail::order_study& study, bool against_evaluations);
plot study_plot(const detail::cutoff_table& study);

}  // namespace antiquad::cli
