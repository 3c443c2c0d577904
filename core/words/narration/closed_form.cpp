#include "core/words/narration/closed_form.h"

#include <numbers>

#include "core/model/base/tolerances.h"
#include "core/model/problem/problem.h"

namespace kktlab {
namespace {

constexpr int kLargestDenominator = 100;

struct Ratio {
    long above;
    long below;
};

std::optional<Ratio> asRatio(double value, int largestDenominator, int largestNumerator = 1000) {
    for (long below = 1; below <= largestDenominator; ++below) {
        const double above = value * static_cast<double>(below);
        if (!(above <= largestNumerator)) break;
        const auto whole = static_cast<long>(2 * above + 1) / 2;  // Far quicker than std::round.
        if (above > 0.5 && std::abs(above - static_cast<double>(whole)) <= 4 * kRoundingNoise * above)
            return Ratio{whole, below};
    }
    return std::nullopt;
}

/// "3√2/4"
std::string multipleOf(Ratio ratio, const std::string& unit) {
    return (ratio.above == 1 && !unit.empty() ? "" : std::to_string(ratio.above)) + unit +
           (ratio.below == 1 ? "" : "/" + std::to_string(ratio.below));
}

std::optional<std::string> quadraticSurd(double value) {
    for (const int radicand : {2, 3, 5, 6, 7, 13, 17}) {
        for (const int count : {1, -1, 2, -2, 3, -3}) {
            for (int below = 1; below <= 8; ++below) {
                const double whole = value * below - count * std::sqrt(radicand);
                if (std::abs(whole) > 30 || std::abs(whole - std::round(whole)) > kAccumulatedNoise) continue;
                if (std::round(whole) == 0)
                    return (count < 0 ? "−" : "") +
                           multipleOf({std::abs(count), below}, "√" + std::to_string(radicand));
                const std::string sum = formatNumber(std::round(whole)) + (count > 0 ? " + " : " − ") +
                                        multipleOf({std::abs(count), 1}, "√" + std::to_string(radicand));
                return below == 1 ? sum : "(" + sum + ")/" + std::to_string(below);
            }
        }
    }
    return std::nullopt;
}

bool isShownExactly(double value) {
    return std::abs(roundToDigits(value, 4) - value) <= kAccumulatedNoise * std::abs(value);
}

}  // namespace

std::optional<std::string> closedForm(double value) {
    if (value == 0) return "0";
    if (!std::isfinite(value)) return std::nullopt;
    const std::string sign = value < 0 ? "−" : "";
    const double size = std::abs(value);
    if (const auto ratio = asRatio(size, kLargestDenominator, 10'000)) return sign + multipleOf(*ratio, "");
    for (int radicand = 2; radicand <= kLargestDenominator; ++radicand) {
        if (std::ranges::any_of(std::array{4, 9, 25, 49}, [&](int square) { return radicand % square == 0; }))
            continue;
        if (const auto ratio = asRatio(size / std::sqrt(radicand), std::max(30, radicand)))
            return sign + multipleOf(*ratio, "√" + std::to_string(radicand));
    }
    if (const auto ratio = asRatio(size / std::numbers::pi, 12)) return sign + multipleOf(*ratio, "π");
    if (const auto ratio = asRatio(size / std::numbers::e, 4)) return sign + multipleOf(*ratio, "e");
    if (const auto ratio = asRatio(size * std::numbers::e, 1)) return sign + multipleOf(*ratio, "") + "/e";
    for (const int radicand : {2, 3, 4, 5, 6, 9}) {
        if (const auto ratio = asRatio(size / std::cbrt(radicand), 6))
            return sign + multipleOf(*ratio, "∛" + std::to_string(radicand));
    }
    if (const auto ratio = asRatio(std::abs(std::log(size)), 4); ratio && ratio->above <= 9)
        return sign + "exp(" + (size < 1 ? "−" : "") + multipleOf(*ratio, "") + ")";
    if (const auto ratio = size < 4 ? asRatio(std::exp(size), 5) : std::nullopt;
        ratio && ratio->above > ratio->below)
        return sign + "ln(" + multipleOf(*ratio, "") + ")";
    return quadraticSurd(value);
}

std::string withClosedForm(double value) {
    const auto form = isShownExactly(value) ? std::nullopt : closedForm(value);
    return (form ? *form + " ≈ " : "") + formatNumber(value);
}

std::string withClosedForm(const Vector& point, int shownDigits) {
    // Noise is small beside something.
    const bool tiny = maxAbs(point) <= kRoundingNoise;
    std::string digits =
        shownDigits > 4 || tiny ? formatPoint(asSpan(point), shownDigits, 0) : formatPoint(asSpan(point));
    if (tiny || point.size() > 6 || std::ranges::all_of(asSpan(point), isShownExactly)) return digits;
    std::string forms;
    for (const double coordinate : point) {
        const auto form = closedForm(withoutNoise(coordinate));
        if (!form) return digits;
        forms += (forms.empty() ? "" : ", ") + *form;
    }
    return (point.size() == 1 ? forms : "(" + forms + ")") + " ≈ " + digits;
}

}  // namespace kktlab
