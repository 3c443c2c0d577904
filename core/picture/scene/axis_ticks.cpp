#include "core/picture/scene/axis_ticks.h"

namespace kktlab {
namespace {

/// Outside these the labels share a power of ten.
constexpr double kFinestPlainTick = 1e-3;
constexpr double kLargestPlainTick = 1e5;
/// Keeps an exact power of ten in its own decade, whatever the rounding of log10.
constexpr double kDecadeSlack = 1e-9;

std::string powerOfTen(double exponent) {
    return exponent == 0 ? "1" : "10" + superscript(std::lround(exponent));
}

}  // namespace

AxisTicks chooseTicks(const ChartAxis& axis, double pixels, double spacing) {
    AxisTicks result{{}, axis.name};
    double step = niceStep(2.2 * axis.range.size() * spacing / std::max(pixels, 2 * spacing));
    if (axis.ticks != Ticks::Plain) step = std::max(step, 1.0);
    if (axis.ticks == Ticks::None || !(step > 0) || !std::isfinite(step)) return result;

    double offset = 0;
    double unit = 1;
    if (axis.ticks == Ticks::Plain && std::abs(axis.range.centre()) > 2000 * step) {
        offset = roundToResolution(axis.range.centre(), 10 * step);
        result.name += (offset > 0 ? " − " : " + ") + formatNumber(std::abs(offset), 14);
    }
    const double largest = std::max(std::abs(axis.range.low - offset), std::abs(axis.range.high - offset));
    if (axis.ticks == Ticks::Plain && (step < kFinestPlainTick || largest >= kLargestPlainTick)) {
        const double exponent = std::floor(std::log10(step) + kDecadeSlack);
        unit = std::pow(10.0, exponent);
        result.name += ", in units of " + powerOfTen(exponent);
    }
    const double first = std::ceil((axis.range.low - offset) / step);
    for (int i = 0; i < 100 && offset + (first + i) * step <= axis.range.high; ++i) {
        const double value = (first + i) * step;
        result.ticks.push_back({offset + value, axis.ticks == Ticks::PowersOfTen
                                                    ? powerOfTen(value)
                                                    : formatNumber(value / unit, 7)});
    }
    return result;
}

int digitsForScale(std::vector<double> marks) {
    std::erase_if(marks, [](double mark) { return !std::isfinite(mark); });
    double spacing = kInfinity;
    for (std::size_t i = 1; i < marks.size(); ++i) {
        if (marks[i] != marks[i - 1]) spacing = std::min(spacing, std::abs(marks[i] - marks[i - 1]));
    }
    int digits = 3;
    for (const double mark : marks) {
        while (digits < 15 && std::abs(roundToDigits(mark, digits) - mark) > spacing / 20) ++digits;
    }
    return digits;
}

}  // namespace kktlab
