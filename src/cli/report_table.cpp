#include "cli/report_table.hpp"

#include <algorithm>

#include "cli/csv.hpp"
#include "cli/output.hpp"
#include "driver/trusted_digits.hpp"

namespace antiquad::cli {

std::string aligned(const cell_rows& rows) {
    std::vector<std::size_t> widths;
    for (const auto& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
    }
    std::string text;
    for (const auto& row : rows) {
        std::string line;
        for (std::size_t i = 0; i < row.size(); ++i) line += row[i] + std::string(widths[i] + 2 - row[i].size(), ' ');
        text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
    }
    return text;
}

std::string as_csv(const cell_rows& rows) {
    std::string text;
    for (const auto& row : rows) text += csv_line(row);
    return text;
}

cell_rows staircase(const detail::text_table& table, const std::vector<std::string>& labels,
                    const std::vector<std::string>& titles) {
    cell_rows rows;
    for (const std::string& label : labels) rows.push_back({label});
    for (std::size_t k = 0; k < std::min(titles.size(), table.size()); ++k) {
        rows[0].push_back(titles[k]);
        const std::size_t start = rows.size() - table[k].size();
        for (std::size_t i = 1; i < rows.size(); ++i)
            rows[i].push_back(i < start ? "" : table[k][i - start].value_or(""));
    }
    return rows;
}

json limit_json(const detail::sequence_limit& found) {
    json object;
    object.set("table", found.table).set("value", found.limit.value).set("error", found.limit.error);
    object.set("digits", found.limit.digits).set("method", found.limit.method).set("message", found.limit.message);
    return object;
}

void write_limit(const formula::result& limit) {
    if (limit.value && limit.error) {
        const std::optional<std::string> trusted = detail::trusted_digits(limit);
        write_output("estimated error: " + *limit.error + '\n');
        write_output(trusted ? "limit: " + *trusted + '\n' : "limit: " + *limit.value + " +/- " + *limit.error + '\n');
    }
    if (!limit.message.empty()) write_note(limit.message);
}

}  // namespace antiquad::cli
