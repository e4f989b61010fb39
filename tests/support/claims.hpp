#pragma once
// Holds what formula::integrate claims against a value that is known otherwise.

#include <antiquad/formula/text.hpp>

#include <boost/multiprecision/mpfr.hpp>
#include <boost/test/unit_test.hpp>
#include <string>

namespace support {

namespace formula = antiquad::formula;
using antiquad::status;

using real =
    boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<450>, boost::multiprecision::et_off>;

/// The digits of a closed form in `real` that are relied on. The rest may cancel.
constexpr int reliable_digits = 310;

inline real ten_to(long exponent) { return pow(real(10), real(exponent)); }

inline real through_mpfr(int (*function)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t), real x) {
    function(x.backend().data(), x.backend().data(), MPFR_RNDN);
    return x;
}
inline real gamma_of(const real& x) { return through_mpfr(mpfr_gamma, x); }
inline real erf_of(const real& x) { return through_mpfr(mpfr_erf, x); }
inline real ei_of(const real& x) { return through_mpfr(mpfr_eint, x); }
inline const real pi = acos(real(-1));

/// The command that repeats a case.
inline std::string command(const formula::problem& integral, const formula::options& settings) {
    std::string text =
        "antiquad integrate '" + integral.integrand + "' '" + integral.lower + "' '" + integral.upper + "'";
    for (const formula::parameter& given : integral.parameters) text += " --let " + given.name + "=" + given.formula;
    if (settings.digits) text += " --digits " + std::to_string(*settings.digits);
    return settings.prove ? text + " --prove" : text;
}

inline std::string summary(const formula::result& found) {
    return std::string(to_string(found.status)) + " " + found.value.value_or("") + " +- " + found.error.value_or("?") +
           " " + found.message;
}

inline bool is_solved(const formula::result& found) {
    return found.status == status::converged || found.status == status::zero;
}

/// Whatever the status, nothing false is said: no verdict, no error below the true one, no wrong digit.
inline void check_honest(const formula::result& found, const real& exact, int exact_digits = reliable_digits) {
    BOOST_TEST_INFO_SCOPE(summary(found) << "; exact " << exact.str(40));
    BOOST_TEST((is_solved(found) || found.status == status::not_converged));
    BOOST_TEST((found.value && found.error) >= (is_solved(found) || found.proved || found.digits > 0));
    if (!found.value || !found.error) return;
    const real value(*found.value);
    const real miss = abs(value - exact) - abs(exact) * ten_to(1 - exact_digits);
    BOOST_TEST(static_cast<bool>(miss <= real(*found.error)), "the error is too small");
    if (found.digits == 0 || value == 0) return;
    const long leading = floor(log10(abs(value)) + ten_to(-400)).convert_to<long>();
    BOOST_TEST(static_cast<bool>(miss <= ten_to(leading + 1 - found.digits)), "a trusted digit is wrong");
}

/// The digits asked for are there, and right.
inline void check_solved(const formula::result& found, const real& exact, int digits,
                         int exact_digits = reliable_digits) {
    check_honest(found, exact, exact_digits);
    BOOST_TEST_INFO_SCOPE(summary(found));
    BOOST_TEST(to_string(found.status) == (exact == 0 ? "zero" : "converged"));
    if (exact != 0) BOOST_TEST(found.digits >= digits);
}

/// Runs random cases. Each must be honest, and nearly all must be solved, with a proof if one is asked for.
class tally {
public:
    void run(const formula::problem& integral, formula::options settings, const real& exact) {
        constexpr std::size_t most_probes = 200'000;  // gives up on a hopeless case long before the default limit
        std::atomic<bool> gives_up = false;
        settings.cancel = &gives_up;
        settings.on_progress = [&](const formula::progress& so_far) { gives_up = so_far.probes > most_probes; };
        BOOST_TEST_INFO_SCOPE(command(integral, settings));
        const formula::result found = formula::integrate(integral, settings);
        check_honest(found, exact);
        if (found.status == status::converged) BOOST_TEST(found.digits >= settings.digits.value_or(30));
        ++cases_;
        if (is_solved(found) && (found.proved || !settings.prove)) return;
        ++shortfalls_;
        BOOST_TEST_MESSAGE("fell short: " << command(integral, settings) << ": " << summary(found));
    }

    void check_nearly_all_solved() const {
        BOOST_TEST_MESSAGE(cases_ - shortfalls_ << " of " << cases_ << " solved");
        BOOST_TEST(cases_ > 0);
        BOOST_TEST(50 * shortfalls_ <= cases_);
    }

private:
    int cases_ = 0;
    int shortfalls_ = 0;
};

}  // namespace support
