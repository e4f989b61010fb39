#include "cli/svg_plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>

namespace antiquad::cli {
namespace {

constexpr double width = 640;
constexpr double left = 78;
constexpr double right = 620;
constexpr double top = 38;
constexpr double bottom = 358;
constexpr double legend_top = bottom + 62;
constexpr double legend_row = 19;

/// Okabe and Ito's colours and two of Tol's, which colour-blind readers can tell apart.
constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00",
                             "#56b4e9", "#000000", "#882255", "#999933"};

/// A method's curves in different types coincide above their floors. So each further group of curves is dashed, and
/// has its markers at other points, and those under it show through.
constexpr std::size_t curves_in_group = 3;
constexpr std::array dashes{"", R"( stroke-dasharray="8 6")", R"( stroke-dasharray="2 7")"};

/// A circle, a square, a triangle and a diamond, each relative to its centre.
constexpr std::array markers{"m-2.6 0a2.6 2.6 0 1 0 5.2 0a2.6 2.6 0 1 0-5.2 0z", "m-2.3-2.3h4.6v4.6h-4.6z",
                             "m0-3.2 3 5.2h-6z", "m0-3.3 3 3.3-3 3.3-3-3.3z"};

/// UTF-8 text as XML character data, cut short where it would overrun the figure.
std::string escaped(std::string_view text) {
    constexpr int most_characters = 80;
    std::string result;
    int characters = 0;
    for (const char c : text) {
        const auto byte = static_cast<unsigned char>(c);
        const bool starts_character = (byte & 0xC0U) != 0x80U;
        if (starts_character && ++characters > most_characters) return result + "…";
        switch (c) {
            case '&': result += "&amp;"; break;
            case '<': result += "&lt;"; break;
            case '>': result += "&gt;"; break;
            default: result += byte < ' ' ? ' ' : c;
        }
    }
    return result;
}

/// Maps a range of values, widened to whole ticks, onto pixels.
class axis {
public:
    axis(const std::vector<double>& values, double low_pixel, double high_pixel)
        : low_pixel_(low_pixel), high_pixel_(high_pixel) {
        const double least = values.empty() ? 0 : *std::ranges::min_element(values);
        const double greatest = values.empty() ? 0 : *std::ranges::max_element(values);
        constexpr int most_ticks = 9;
        constexpr std::array<double, 3> one_two_five{2, 2.5, 2};
        for (std::size_t i = 0; step_ * most_ticks < greatest - least; ++i) step_ *= one_two_five.at(i % 3);
        low_ = std::floor(least / step_) * step_;
        high_ = std::max(std::ceil(greatest / step_) * step_, low_ + step_);
    }

    [[nodiscard]] double pixel(double value) const {
        return low_pixel_ + (value - low_) / (high_ - low_) * (high_pixel_ - low_pixel_);
    }

    [[nodiscard]] std::vector<double> ticks() const {
        std::vector<double> values;
        for (int i = 0; low_ + i * step_ <= high_; ++i) values.push_back(low_ + i * step_);
        return values;
    }

private:
    double low_pixel_;
    double high_pixel_;
    double step_ = 1;
    double low_;
    double high_;
};

std::string label(double x, double y, std::string_view anchor, std::string_view markup, std::string_view style = "") {
    return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\"{}>{}</text>\n", x, y, anchor, style, markup);
}

std::string path(std::string_view outline, std::string_view stroke, std::string_view style = "") {
    return fmt::format("<path d=\"{}\" stroke=\"{}\"{}/>\n", outline, stroke, style);
}

std::string whole_number(double value) { return fmt::format("{}{:.0f}", value < 0 ? "−" : "", std::abs(value)); }

std::string raised(std::string_view markup) {
    return fmt::format(R"(<tspan dy="-6" font-size="10">{}</tspan>)", markup);
}

std::string legend_markup(const plot_curve& curve) {
    if (curve.note.empty()) return escaped(curve.name);
    const std::size_t caret = curve.note.find('^');
    std::string markup = escaped(curve.name + ": " + curve.note.substr(0, caret));
    if (caret == std::string::npos) return markup;
    std::string exponent = curve.note.substr(caret + 1);
    if (exponent.starts_with('(') && exponent.ends_with(')')) exponent = exponent.substr(1, exponent.size() - 2);
    if (exponent.starts_with('-')) exponent = "−" + exponent.substr(1);
    return markup + raised(escaped(exponent));
}

std::string frame(const plot& figure, const axis& across, const axis& up) {
    constexpr std::string_view grid = "#e4e4e4";
    std::string svg;
    for (const double tick : across.ticks()) {
        svg += path(fmt::format("M{:.1f} {}V{}", across.pixel(tick), top, bottom), grid);
        svg += label(across.pixel(tick), bottom + 18, "middle", whole_number(tick));
    }
    for (const double tick : up.ticks()) {
        svg += path(fmt::format("M{} {:.1f}H{}", left, up.pixel(tick), right), grid);
        svg += label(left - 7, up.pixel(tick) + 5, "end", "10" + raised(whole_number(tick)));
    }
    svg += path(fmt::format("M{0} {1}H{2}V{3}H{0}z", left, top, right, bottom), "black", R"( fill="none")");
    svg += label((left + right) / 2, top - 14, "middle", escaped(figure.title));
    svg += label((left + right) / 2, bottom + 38, "middle", escaped(figure.x_label));
    return svg + label(-(top + bottom) / 2, 17, "middle", escaped(figure.y_label), R"svg( transform="rotate(-90)")svg");
}

/// The line, the markers, the floor and the row in the legend.
std::string drawing(const plot_curve& curve, std::size_t index, std::size_t groups, const axis& across,
                    const axis& up) {
    constexpr std::size_t most_markers = 80;
    const std::string_view colour = colours.at(index % colours.size());
    const std::string_view marker = markers.at(index % markers.size());
    const std::size_t group = index / curves_in_group;
    const std::size_t stride = groups * (1 + curve.points.size() / (groups * most_markers));
    const double row = legend_top + legend_row * static_cast<double>(index);

    std::string line = fmt::format("M{} {}h28", left, row);
    std::string marks = fmt::format("M{} {}{}", left + 14, row, marker);
    for (std::size_t i = 0; i < curve.points.size(); ++i) {
        const std::string place =
            fmt::format("{:.1f} {:.1f}", across.pixel(curve.points[i].x), up.pixel(curve.points[i].log10_y));
        line += (i == 0 ? "M" : "L") + place;
        if (i % stride == std::min(group, curve.points.size() - 1)) marks += fmt::format("M{}{}", place, marker);
    }
    std::string svg =
        path(line, colour, std::string(R"( fill="none" stroke-width="1.2")") + dashes.at(group % dashes.size()));
    svg += path(marks, "none", fmt::format(R"( fill="{}")", colour));
    if (curve.log10_floor) {
        svg += path(fmt::format("M{} {:.1f}H{}", left, up.pixel(*curve.log10_floor), right), colour,
                    R"( stroke-dasharray="1 3")");
    }
    return svg + label(left + 36, row + 4.5, "start", legend_markup(curve));
}

}  // namespace

std::string to_svg(const plot& figure) {
    std::vector<double> xs;
    std::vector<double> ys;
    for (const plot_curve& curve : figure.curves) {
        for (const plot_point& point : curve.points) {
            xs.push_back(point.x);
            ys.push_back(point.log10_y);
        }
        if (curve.log10_floor) ys.push_back(*curve.log10_floor);
    }
    const axis across(xs, left, right);
    const axis up(ys, bottom, top);

    std::string svg = fmt::format(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} {1}\" "
        "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"13\">\n"
        "<title>{2}</title>\n<rect width=\"{0}\" height=\"{1}\" fill=\"white\"/>\n",
        width, legend_top + legend_row * static_cast<double>(figure.curves.size()), escaped(figure.title));
    svg += frame(figure, across, up);
    const std::size_t groups = (figure.curves.size() + curves_in_group - 1) / curves_in_group;
    for (std::size_t i = 0; i < figure.curves.size(); ++i) svg += drawing(figure.curves[i], i, groups, across, up);
    return svg + "</svg>\n";
}

}  // namespace antiquad::cli
