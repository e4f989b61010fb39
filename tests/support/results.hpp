#pragma once
// Checks on what antiquad::integrate answers.

#include <antiquad/integrate.hpp>

#include <boost/test/unit_test.hpp>
#include <string_view>

namespace support {

/// The closed form is itself rounded, so it is allowed 4 epsilon.
template <class Real>
boost::test_tools::predicate_result converged_to(const antiquad::result<Real>& r,
                                                 const std::type_identity_t<Real>& exact) {
    using std::abs;
    const Real allowed = r.error + 4 * antiquad::detail::epsilon<Real>() * abs(exact);
    boost::test_tools::predicate_result verdict(r.status == antiquad::status::converged &&
                                                abs(r.value - exact) <= allowed);
    verdict.message() << to_string(r.status) << ": " << r.value << " +- " << r.error << " against " << exact << ". "
                      << r.message;
    return verdict;
}

/// The result has that status, and a message with those words in it.
template <class Real, class Value>
boost::test_tools::predicate_result says(const antiquad::result<Real, Value>& r, antiquad::status expected,
                                         std::string_view words = {}) {
    boost::test_tools::predicate_result verdict(r.status == expected && r.message.find(words) != std::string::npos);
    verdict.message() << to_string(r.status) << ": " << r.message;
    return verdict;
}

}  // namespace support
