#pragma once
// The settings that MPFR, Boost.Multiprecision and the processor keep for each thread.

#include <antiquad/scalar/multiprecision.hpp>

#include <cfenv>

namespace antiquad::detail {

using precision_policy = boost::multiprecision::variable_precision_options;

/// Boost's rule for the precision of results, where Real has one.
template <real_scalar Real>
precision_policy current_policy() {
    if constexpr (scalar_traits<Real>::has_runtime_precision) return Real::thread_default_variable_precision_options();
    return {};
}

/// Sets that rule until it goes out of scope.
template <real_scalar Real>
class policy_scope {
public:
    /// The caller's rule, if the solvers can work under it. With preserve_target_precision, Boost 1.81 reads the
    /// target of a move, so it cannot swap or sort; with one precision throughout, the uniform rule is the same.
    policy_scope()
        : policy_scope(current_policy<Real>() == precision_policy::preserve_target_precision
                           ? precision_policy::assume_uniform_precision
                           : current_policy<Real>()) {}
    explicit policy_scope(precision_policy policy) { set(policy); }
    policy_scope(const policy_scope&) = delete;
    policy_scope& operator=(const policy_scope&) = delete;
    ~policy_scope() { set(previous_); }

    [[nodiscard]] precision_policy previous() const { return previous_; }

private:
    static void set([[maybe_unused]] precision_policy policy) {
        if constexpr (scalar_traits<Real>::has_runtime_precision) {
            Real::thread_default_variable_precision_options(policy);
        }
    }

    precision_policy previous_ = current_policy<Real>();
};

/// All that a caller's function may depend on, whatever type it takes. Made with the calling thread's values.
struct thread_state {
    using mpfr = boost::multiprecision::mpfr_float;
    using mpf = boost::multiprecision::mpf_float;

    mpfr_exp_t least_exponent = mpfr_get_emin(), greatest_exponent = mpfr_get_emax();
    mpfr_prec_t default_bits = mpfr_get_default_prec();
    mpfr_rnd_t mpfr_rounding = mpfr_get_default_rounding_mode();
    unsigned mpfr_digits = mpfr::thread_default_precision(), mpf_digits = mpf::thread_default_precision();
    precision_policy mpfr_policy = mpfr::thread_default_variable_precision_options();
    precision_policy mpf_policy = mpf::thread_default_variable_precision_options();
    int hardware_rounding = std::fegetround();

    void install() const {
        mpfr_set_emin(least_exponent);
        mpfr_set_emax(greatest_exponent);
        mpfr_set_default_prec(default_bits);
        mpfr_set_default_rounding_mode(mpfr_rounding);
        mpfr::thread_default_precision(mpfr_digits);
        mpf::thread_default_precision(mpf_digits);
        mpfr::thread_default_variable_precision_options(mpfr_policy);
        mpf::thread_default_variable_precision_options(mpf_policy);
        if (std::fegetround() != hardware_rounding) std::fesetround(hardware_rounding);
    }
};

/// Lends one thread's state to the calling thread until it goes out of scope.
class thread_state_scope {
public:
    explicit thread_state_scope(const thread_state& lent) { lent.install(); }
    thread_state_scope(const thread_state_scope&) = delete;
    thread_state_scope& operator=(const thread_state_scope&) = delete;
    ~thread_state_scope() { own_.install(); }

private:
    thread_state own_;
};

}  // namespace antiquad::detail
