// Tails that oscillate for ever, or change only far out, and runs that are stopped.

#include "support/families.hpp"

using namespace support;

namespace {

real zeta_of(const real& s) { return through_mpfr(mpfr_zeta, s); }

constexpr family endless_families[] = {
    {"chirp",
     [](member& m) {
         const real p = m.uniform("p", 1.1, 5);
         const real w = m.decades("w", -2, 2);
         m.ask("sin(w*x^p)", "0", "inf");
         return gamma_of(1 + 1 / p) * sin(pi / (2 * p)) / pow(w, 1 / p);
     }},
    {"wave at a finite end",
     [](member& m) {
         const real s = m.uniform("s", 0.05, 0.95);
         m.ask("sin(1/x)/x^(1+s)", "0", "inf");
         return gamma_of(s) * sin(pi * s / 2);
     }},
    {"two Bessel waves",
     [](member& m) {
         m.uniform("a", 0.2, 1);
         const real b = m.uniform("b", 1.2, 3);
         m.ask("besselj(0,a*x)*besselj(1,b*x)", "0", "inf");
         return 1 / b;
     }},
    {"drifting phase",
     [](member& m) {
         const real c = m.uniform("c", 0, 3);
         const real p = m.uniform("p", 0.05, 2);
         m.ask("(1+c/x)*cos(x+c*log(x))/x^p-p*sin(x+c*log(x))/x^(p+1)", "1", "inf");
         return real(-sin(real(1)));
     }},
    {"sawtooth",
     [](member& m) {
         const real s = m.uniform("s", 0.05, 0.95);
         m.ask("(x-floor(x)-1/2)/x^(s+1)", "1", "inf");
         return 1 / (s - 1) - (zeta_of(s) + real(1) / 2) / s;
     }},
    {"staircase",
     [](member& m) {
         const real s = m.uniform("s", 1.1, 4);
         m.ask("floor(x)^-s", "1", "inf");
         return zeta_of(s);
     }},
    {"rectified wave",
     [](member& m) {
         const real w = m.uniform("w", 0.5, 3);
         const real c = m.decades("c", -5, -2);
         m.ask("abs(sin(w*x))*exp(-c*x)", "0", "inf");
         return w / (c * c + w * w) / tanh(pi * c / (2 * w));
     }},
    {"Poisson kernel",
     [](member& m) {
         const real a = m.uniform("a", 1.5, 4);
         const real b = m.uniform("b", 0.3, 3);
         m.ask("1/((a+cos(x))*(b^2+x^2))", "0", "inf");
         const real q = (sqrt(a * a - 1) - a) * exp(-b);
         return pi / (2 * b * sqrt(a * a - 1)) * (1 + q) / (1 - q);
     }},
    {"wave in a denominator",
     [](member& m) {
         const real c = m.uniform("c", 1.5, 6);
         m.ask("(2+cos(x))/(2*x+c+sin(x))^2", "0", "inf");
         return 1 / c;
     }},
};

/// With a wave, a periodic factor or neither, times a factor that falls.
std::string harmless(member& m) {
    return m.one_of<std::string>(
        {"exp(-x)", "exp(-x^2)", "1/(1+x^2)", "sin(x)/x", "cos(x^2)", "sin(x)^2/x^2", "exp(-x)*abs(sin(x))"});
}

formula::result within_probes(const formula::problem& integral, formula::options settings, std::size_t most_probes) {
    std::atomic<bool> stop = false;
    settings.cancel = &stop;
    settings.on_progress = [&](const formula::progress& now) { stop = now.probes > most_probes; };
    return formula::integrate(integral, settings);
}

}  // namespace

/// The low digits leave the bounds little room.
BOOST_AUTO_TEST_CASE(endless_oscillation_is_proved) { run_families(endless_families, 3, {1, 2, 3, 5, 8, 20}, true); }
BOOST_AUTO_TEST_CASE(waves_are_proved) { run_families(wave_families, 3, {1, 2, 3, 5, 8, 12}, true); }

BOOST_AUTO_TEST_CASE(a_stopped_run_states_a_true_error) {
    int with_error = 0;
    for (const family& kind : endless_families) {
        for (int index = 0; index < case_count(3); ++index) {
            member drawn(kind.name + std::string(" stopped"), index);
            const real exact = kind.draw(drawn);
            const formula::options settings{.digits = 15, .max_evaluations = std::size_t{1} << drawn.integer(1, 11)};
            BOOST_TEST_INFO_SCOPE(command(drawn.integral, settings)
                                  << " --max-evaluations " << *settings.max_evaluations);
            const formula::result found = formula::integrate(drawn.integral, settings);
            check_honest(found, exact);
            with_error += found.status == status::not_converged && found.error ? 1 : 0;
        }
    }
    BOOST_TEST(with_error >= 5);
}

BOOST_AUTO_TEST_CASE(what_fails_only_far_out_gets_no_value) {
    const std::pair<const char*, status> faults[] = {{"*sqrt(1-x/c)", status::undefined},
                                                     {"*acos(x/c)", status::undefined},
                                                     {"+h*(log(c-x)-log(c-x))", status::undefined},
                                                     {"+h/(x-c)^2", status::divergent},
                                                     {"+h/(x^2*(log(x)-log(c)))", status::divergent},
                                                     {"+h/(x+c)", status::divergent},
                                                     {"+h*cos(x)*x/(x+c)", status::divergent},
                                                     {"+h*(1+sign(x-c))/x", status::divergent}};
    int decided = 0;
    const int cases = case_count(32);
    for (int index = 0; index < cases; ++index) {
        member drawn("late fault", index);
        const auto& [fault, verdict] = faults[index % std::size(faults)];
        drawn.decades("c", 1, index % 2 == 0 ? 3 : 30);
        drawn.decades("h", -60, 0);
        drawn.ask(harmless(drawn) + fault, "2", "inf");
        const formula::result found = within_probes(drawn.integral, {.digits = 8}, 20'000);
        BOOST_TEST_INFO_SCOPE(command(drawn.integral, {}) << ": " << summary(found));
        BOOST_TEST((found.status == verdict || (found.status == status::not_converged && !found.error)));
        decided += found.status == verdict ? 1 : 0;
    }
    BOOST_TEST(4 * decided >= 3 * cases);
}

BOOST_AUTO_TEST_CASE(a_late_jump_or_change_of_leading_term_is_counted) {
    tally cases;
    for (int index = 0; index < case_count(12); ++index) {
        member drawn("late change", index);
        const real c = drawn.decades("c", 1, 12);
        if (index % 3 == 0) {
            drawn.ask("sin(x)/x+(1+sign(x-c))*c/x^2", "0", "inf");
            cases.run(drawn.integral, {.digits = 15, .prove = true}, pi / 2 + 2);
        } else if (index % 3 == 1) {
            drawn.ask("cos(x)/(1+x^2)+c/(c^2+x^2)", "0", "inf");
            cases.run(drawn.integral, {.digits = 15, .prove = true}, pi / 2 * (1 + exp(real(-1))));
        } else {
            drawn.ask("sin(x)*sign(c-x)", "0", "2*c");
            cases.run(drawn.integral, {.digits = 15, .prove = true}, 1 - 2 * cos(c) + cos(2 * c));
        }
    }
    cases.check_nearly_all_solved();
}

BOOST_AUTO_TEST_CASE(a_late_jump_of_the_phase_is_counted) {
    check_solved(formula::integrate({"cos(x+sign(x-1000))/x-sin(x+sign(x-1000))/x^2", "1", "inf"}),
                 (sin(real(999)) - sin(real(1001))) / 1000, 30);
}

BOOST_AUTO_TEST_CASE(an_argument_may_stay_where_an_identity_fails) {
    const std::tuple<const char*, const char*, real> cases[] = {
        {"sinc(1/2+sign(1e6-x)/2)/x^2", "1", sin(real(1)) * (1 - ten_to(-6)) + ten_to(-6)},
        {"gamma(1/4+3/4*sign(x-1e6))/x^2", "1", -2 * sqrt(pi) * (1 - ten_to(-6)) + ten_to(-6)},
        {"0^(1+sign(1000-x))/x^2", "1", ten_to(-3)},
        {"acot(1/x-1/1000)/x^2", "1",
         999 * ten_to(-3) * atan(real(1000) / 999) - atan(real(1000)) / 1000 + log(real(1998001) / 1000001) / 2}};
    for (const auto& [integrand, lower, exact] : cases) {
        BOOST_TEST_INFO_SCOPE(integrand);
        check_solved(formula::integrate({integrand, lower, "inf"}, {.digits = 12}), exact, 12);
    }
    BOOST_TEST((formula::integrate({"x^(-floor(x))", "2", "inf"}, {.digits = 8}).status == status::converged));
    for (const char* integrand : {"sqrt(sin(x))", "sqrt(cos(x)+0.99)", "exp(-x)+0^(1000-x)"}) {
        BOOST_TEST((formula::integrate({integrand, "0", "inf"}, {.digits = 8}).status == status::undefined), integrand);
    }
}

BOOST_AUTO_TEST_CASE(a_piece_may_hold_nothing_but_its_conditions) {
    check_solved(formula::integrate({"floor(x)*sqrt(x)", "0", "2"}), (sqrt(real(32)) - 2) / 3, 30);
    check_solved(formula::integrate({"0*log(x)", "0", "1"}), 0, 30);
}

BOOST_AUTO_TEST_CASE(an_exponent_that_may_be_whole_gives_no_verdict) {
    check_honest(formula::integrate({"(-2)^(sin(x)^2+cos(x)^2)", "0", "1"}, {.digits = 8, .timeout_seconds = 0.3}), -2);
}

BOOST_AUTO_TEST_CASE(a_term_that_diverges_by_itself_gives_no_verdict) {
    const formula::result found = within_probes(
        {"exp(x)*cos(exp(x))-exp(x)*cos(exp(x)+exp(-2*x))+abs(sin(x))/x^2", "1", "inf"}, {.digits = 8}, 20'000);
    BOOST_TEST((found.status == status::converged || found.status == status::not_converged), summary(found));
}

BOOST_AUTO_TEST_CASE(terms_of_different_kinds_are_summed_each_by_itself) {
    const char* const two_periods = "(abs(sin(x))+abs(sin(sqrt(2)*x)))*exp(-x/500)";
    const auto rectified = [](const real& w) { return w / (real(1) / 250'000 + w * w) / tanh(pi / (1000 * w)); };
    check_solved(formula::integrate({two_periods, "0", "inf"}, {.digits = 8}), rectified(1) + rectified(sqrt(real(2))),
                 8);
    check_solved(formula::integrate({"sin(exp(x))+2*exp(-x^2)*cos(x)", "-inf", "inf"}),
                 pi / 2 + 2 * sqrt(pi) * exp(real(-1) / 4), 30);
}

BOOST_AUTO_TEST_CASE(an_assumed_zero_is_said_and_can_be_refused) {
    const formula::problem integral{"x^(2+gamma(1/3)*gamma(2/3)-2*pi/sqrt(3))", "-1", "0"};
    const formula::result found = formula::integrate(integral);
    check_solved(found, real(1) / 3, 30);
    BOOST_TEST((!found.proved && found.message.starts_with("not proved")), summary(found));
    const formula::result refused = formula::integrate(integral, {.require_proof = true});
    BOOST_TEST((refused.status == status::not_converged && !refused.error && refused.digits == 0), summary(refused));
}

BOOST_AUTO_TEST_CASE(a_zero_that_a_failed_inner_integral_assumed_is_said) {
    const std::string zero = "(gamma(1/3)*gamma(2/3)-2*pi/sqrt(3))";
    const std::string failing = "integral(sqrt(" + zero + "+y)+sqrt(1-y+integral(sin(u),u,-1,1)),y,0,1)";
    const formula::result found = formula::integrate({"if(x>5," + failing + ",(" + zero + "+x)/x)", "0", "1"});
    check_solved(found, real(1), 30);
    BOOST_TEST(!found.proved);
}

/// The trapezoid rule with n points misses by about 2 I_n(1): by 1e-188 for n = 100, and by 1e-705 for n = 300.
BOOST_AUTO_TEST_CASE(a_tiny_constant_is_followed_as_far_as_the_result_needs) {
    const auto miss = [](const std::string& n) {
        return "(sum(exp(cos(2*pi*k/" + n + ")),k,1," + n + ")/" + n + "-besseli(0,1))";
    };
    const formula::result plain = formula::integrate({miss("100") + "/x+1", "0", "1"}, {.digits = 15});
    BOOST_TEST((plain.status == status::divergent), summary(plain));
    const formula::result inner =
        formula::integrate({"integral((" + miss("300") + "+y)/y,y,0,1)", "0", "1"}, {.digits = 400});
    BOOST_TEST((inner.status == status::divergent), summary(inner));
}

BOOST_AUTO_TEST_CASE(a_divergence_on_one_side_spares_the_other) {
    const std::vector<formula::result> found = formula::antiderivative({"exp(1/x)", "-1", "1"}, {"0", "1"});
    check_solved(found.at(0), exp(real(-1)) + ei_of(-1), 30);
    BOOST_TEST((found.at(1).status == status::divergent));
}

BOOST_AUTO_TEST_CASE(huge_constants_end_no_process) {
    for (const char* integrand : {"sin(exp(1e30)*x)/x", "sin(exp(1e12)*x)/x", "abs(sin(exp(1e30)*x))/x^2"}) {
        const formula::result found =
            formula::integrate({integrand, "1", "inf"}, {.digits = 8, .timeout_seconds = 0.3});
        BOOST_TEST((found.status == status::not_converged), integrand << ": " << summary(found));
    }
}
