#pragma once

#include <bit>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace antiquad::detail {

/// Removes the first character from `text`, which is not empty. If it is not valid UTF-8, removes nothing.
inline std::optional<char32_t> take_utf8(std::string_view& text) {
    const auto first = static_cast<unsigned char>(text.front());
    const auto ones = static_cast<std::size_t>(std::countl_one(first));
    if (ones == 1 || ones > 4 || ones > text.size()) return std::nullopt;
    char32_t c = first & (0x7FU >> ones);
    for (std::size_t i = 1; i < ones; ++i) {
        const auto byte = static_cast<unsigned char>(text[i]);
        if (std::countl_one(byte) != 1) return std::nullopt;
        c = c << 6 | (byte & 0x3FU);
    }
    constexpr char32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (c < least[ones] || c > 0x10FFFF || (c >= 0xD800 && c < 0xE000)) return std::nullopt;
    text.remove_prefix(ones == 0 ? 1 : ones);
    return c;
}

inline bool is_utf8(std::string_view text) {
    while (!text.empty()) {
        if (!take_utf8(text)) return false;
    }
    return true;
}

inline void append_utf8(std::string& text, char32_t c) {
    constexpr char32_t marks[] = {0, 0xC0, 0xE0, 0xF0};
    const int more = (c >= 0x80) + (c >= 0x800) + (c >= 0x10000);
    text += static_cast<char>(marks[more] | c >> (6 * more));
    for (int i = more - 1; i >= 0; --i) text += static_cast<char>(0x80 | (c >> (6 * i) & 0x3F));
}

}  // namespace antiquad::detail
