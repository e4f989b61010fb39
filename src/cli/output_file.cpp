#include "cli/output_file.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "cli/output.hpp"

namespace antiquad::cli {
namespace {

using file_identity = std::optional<std::pair<dev_t, ino_t>>;

/// Nothing unless it is a regular file: a terminal or /dev/null may well be both read and written.
file_identity identity_of(int failure, const struct stat& facts) {
    if (failure != 0 || !S_ISREG(facts.st_mode)) return std::nullopt;
    return std::pair(facts.st_dev, facts.st_ino);
}

file_identity identity_of(const std::string& path) {
    struct stat facts = {};
    return identity_of(stat(path.c_str(), &facts), facts);
}

file_identity identity_of(int descriptor) {
    struct stat facts = {};
    return identity_of(fstat(descriptor, &facts), facts);
}

}  // namespace

void protect_input(const arguments& given) {
    const std::string path = given.text("FILE").value_or("-");
    const file_identity input = path == "-" ? identity_of(STDIN_FILENO) : identity_of(path);
    if (!input) return;
    if (given.has("--csv") && identity_of(given.text("--csv").value_or("")) == input) {
        throw invalid_input("--csv names the file that is read, and would overwrite it; choose another name");
    }
    if (identity_of(STDOUT_FILENO) == input) {
        throw output_error("standard output goes to the file that is read; send it to another");
    }
}

void require_distinct_files(const arguments& given, const std::string& one, const std::string& other) {
    if (!given.has(one) || !given.has(other)) return;
    std::error_code ignored;
    const auto place = [&](const std::string& name) {
        return std::filesystem::weakly_canonical(std::filesystem::absolute(given.all(name).back(), ignored), ignored);
    };
    const file_identity first = identity_of(place(one));
    const bool is_new = !std::filesystem::exists(place(one), ignored);
    if (first ? first == identity_of(place(other)) : is_new && place(one) == place(other)) {
        throw invalid_input(one + " and " + other + " name the same file; choose two names");
    }
}

void check_output_file(const arguments& given, const std::string& name) {
    const std::optional<std::string> path = given.text(name);
    if (!path) return;
    std::error_code ignored;
    if (path->empty() || std::filesystem::is_directory(*path, ignored))
        throw invalid_input(name + " needs a file name");
    const std::filesystem::path folder = std::filesystem::absolute(*path, ignored).parent_path();
    if (access(std::filesystem::exists(*path, ignored) ? path->c_str() : folder.c_str(), W_OK) != 0) {
        throw invalid_input("cannot write to " + *path + ": " + std::strerror(errno));
    }
}

void write_output_file(const arguments& given, const std::string& name, const std::string& contents) {
    const std::optional<std::string> path = given.text(name);
    if (!path) return;
    std::ofstream file(*path, std::ios::binary);
    file << contents;
    file.close();
    if (!file) throw output_error("cannot write to " + *path + ": " + std::strerror(errno));
}

}  // namespace antiquad::cli
