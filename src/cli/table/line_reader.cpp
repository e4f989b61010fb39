#include "cli/table/line_reader.hpp"

#include <fcntl.h>
#include <iconv.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <utility>

#include "syntax/syntax.hpp"
#include "syntax/utf8.hpp"

namespace antiquad::cli {
namespace {

using detail::invalid_input;
using namespace std::string_view_literals;

constexpr std::size_t max_line_bytes = std::size_t{16} << 20;
constexpr std::string_view replacement_character = "\uFFFD";
constexpr std::string_view byte_order_mark = "\uFEFF";

std::shared_ptr<void> open_converter(const std::string& encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
        throw invalid_input("'" + encoding + "' is not a known encoding; 'iconv --list' gives the names");
    }
    return {converter, iconv_close};
}

/// Converts `bytes`, and leaves in it only the start of a character that is not yet complete.
std::string convert(void* converter, std::string& bytes, std::size_t unit_size) {
    std::string text;
    char* in = bytes.data();
    std::size_t left = bytes.size();
    while (left > 0) {
        std::array<char, 4096> buffer{};
        char* out = buffer.data();
        std::size_t room = buffer.size();
        const bool stopped = iconv(static_cast<iconv_t>(converter), &in, &left, &out, &room) == std::size_t(-1);
        const int cause = stopped ? errno : 0;
        text.append(buffer.data(), out);
        if (cause == EINVAL) break;
        if (cause == EILSEQ) {
            text += replacement_character;
            const std::size_t skipped = std::min(unit_size, left);
            in += skipped;
            left -= skipped;
        }
    }
    bytes.erase(0, bytes.size() - left);
    return text;
}

/// The encoding and its unit size. Without a mark, the zero bytes of ASCII characters give UTF-16 away.
std::pair<const char*, std::size_t> wide_encoding(std::string_view start) {
    if (start.starts_with("\xFF\xFE\0\0"sv)) return {"UTF-32LE", 4};
    if (start.starts_with("\0\0\xFE\xFF"sv)) return {"UTF-32BE", 4};
    if (start.starts_with("\xFF\xFE")) return {"UTF-16LE", 2};
    if (start.starts_with("\xFE\xFF")) return {"UTF-16BE", 2};
    const std::size_t zero = start.substr(0, 4).find('\0');
    if (zero == std::string_view::npos) return {nullptr, 1};
    return {zero % 2 == 1 ? "UTF-16LE" : "UTF-16BE", 2};
}

}  // namespace

byte_source open_input(const std::string& path) {
    const int opened = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY);
    const auto fail = [name = path == "-" ? "standard input" : "'" + path + "'"] {
        throw invalid_input("cannot read " + name + ": " + std::strerror(errno));
    };
    if (opened < 0) fail();
    const std::shared_ptr<void> closer(nullptr, [opened](void*) { close(opened); });
    return [opened, closer, fail](std::span<char> buffer) {
        const ssize_t count = read(opened, buffer.data(), buffer.size());
        if (count < 0) fail();
        return static_cast<std::size_t>(count);
    };
}

line_reader::line_reader(byte_source source, const std::string& encoding, std::function<void(const std::string&)> warn)
    : source_(std::move(source)), warn_(std::move(warn)) {
    if (!encoding.empty()) converter_ = open_converter(encoding);
    while (undecoded_.size() < 4 && read_more()) continue;
    detect_encoding();
}

bool line_reader::read_more() {
    std::array<char, 16384> buffer{};
    const std::size_t count = at_end_ ? 0 : source_(buffer);
    undecoded_.append(buffer.data(), count);
    at_end_ = count == 0;
    return !at_end_;
}

void line_reader::detect_encoding() {
    if (undecoded_.starts_with("PK\3\4") || undecoded_.starts_with("\xD0\xCF\x11\xE0")) {
        throw invalid_input("this is a workbook or an archive, not text; save the sheet as CSV");
    }
    const auto [name, unit_size] = wide_encoding(undecoded_);
    unit_size_ = unit_size;
    if (name != nullptr && !converter_) converter_ = open_converter(name);
}

std::optional<text_line> line_reader::next() {
    std::string line;
    while (true) {
        if (taken_ == decoded_.size()) {
            decoded_ = converter_ ? convert(converter_.get(), undecoded_, unit_size_) : std::exchange(undecoded_, {});
            taken_ = 0;
            if (!decoded_.empty() || read_more()) continue;
            if (!std::exchange(undecoded_, {}).empty()) line += replacement_character;
            if (line.empty()) return std::nullopt;
            break;
        }
        const char c = decoded_[taken_++];
        if (std::exchange(after_return_, c == '\r') && c == '\n') continue;
        if (c == '\r' || c == '\n') break;
        if (line.size() == max_line_bytes) {
            throw invalid_input("line " + std::to_string(line_number_ + 1) + " is longer than the limit of 16 MiB");
        }
        if (c != '\x1A') line += c;  // DOS ends a file with it.
    }
    ++line_number_;
    while (line.starts_with(byte_order_mark)) line.erase(0, byte_order_mark.size());  // Joined files have several.
    return text_line{line_number_, as_utf8(std::move(line))};
}

std::string line_reader::as_utf8(std::string line) {
    if (detail::is_utf8(line)) return line;
    if (warn_) {
        std::exchange(warn_, {})("line " + std::to_string(line_number_) +
                                 " is not UTF-8, and is read as Windows-1252; --encoding names another code page");
    }
    // This byte is a superscript 1 there but pi in Mac Roman, and either would parse. 0x81 is no character.
    for (char& c : line) c = c == '\xB9' ? '\x81' : c;
    return convert(open_converter("WINDOWS-1252").get(), line, 1);
}

}  // namespace antiquad::cli
