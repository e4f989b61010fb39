#include "cli/output.hpp"

#include <cerrno>
#include <cstdio>
#include <cstring>

#include "driver/trusted_digits.hpp"
#include "syntax/syntax.hpp"

namespace antiquad::cli {

void write_output(std::string_view text) {
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
        throw output_error(std::string("cannot write to standard output: ") + std::strerror(errno));
    }
}

void write_note(std::string_view line) {
    std::string text;
    for (const char c : line) text += static_cast<unsigned char>(c) < ' ' && c != '\n' ? ' ' : c;
    std::fprintf(stderr, "%s\n", text.c_str());
}

int exit_code(status outcome) {
    if (outcome == status::invalid) return 2;
    return outcome == status::converged || outcome == status::zero || outcome == status::fixed_order ? 0 : 1;
}

json result_json(const formula::result& answer, json object) {
    object.set("status", to_string(answer.status)).set("value", answer.value);
    if (answer.imag) object.set("imag", answer.imag);
    object.set("error", answer.error).set("digits", answer.digits).set("proved", answer.proved);
    object.set("evaluations", answer.evaluations).set("probes", answer.probes);
    object.set("method", answer.method).set("message", answer.message);
    object.set("seconds", answer.seconds).set("sampling_seconds", answer.sampling_seconds);
    if (!answer.explanation.empty()) object.set("explanation", answer.explanation);
    return object;
}

void write_caveats(const formula::result& answer) {
    for (const std::string& line : answer.explanation) write_note(line);
    if (answer.status == status::converged && !answer.message.empty()) write_note(answer.message);
    if (answer.status == status::zero && !answer.proved) write_note("zero: " + answer.message);
}

void write_notes(const formula::result& answer) {
    write_caveats(answer);
    if (answer.status == status::converged || (answer.status == status::zero && !answer.proved)) return;
    const std::string_view verdict = answer.status == status::invalid ? "antiquad" : to_string(answer.status);
    write_note(std::string(verdict) + (answer.message.empty() ? "" : ": ") + answer.message);
}

void write_proof_note(const formula::result& answer) {
    if (answer.proved && exit_code(answer.status) == 0) {
        write_note(answer.error ? "proved: the error is at most " + *answer.error : "proved");
    }
}

int report(const formula::result& answer, bool as_json) {
    if (as_json) {
        write_caveats(answer);
        write_output(result_json(answer).line());
    } else {
        if (const std::optional<std::string> value = detail::trusted_digits(answer)) write_output(*value + '\n');
        write_notes(answer);
    }
    return exit_code(answer.status);
}

formula::result failure(status outcome, const std::string& message) {
    formula::result answer;
    answer.status = outcome;
    answer.message = message;
    return answer;
}

formula::result failure_of(const std::exception_ptr& thrown) {
    try {
        std::rethrow_exception(thrown);
    } catch (const detail::invalid_input& refusal) {
        return failure(status::invalid, refusal.what());
    } catch (const std::exception& error) {
        return failure(status::not_converged, std::string("internal error: ") + error.what());
    }
}

}  // namespace antiquad::cli
