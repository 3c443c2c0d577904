#include "core/picture/geometry/level_choice.h"

#include <numbers>

#include "core/picture/geometry/line_scan.h"

namespace kktlab {
namespace {

/// How finely the lowest direction around a point is sought.
constexpr double kLowestAngleResolution = 1e-5;
/// What that leaves of the lowest value, as a share of the rise from there.
constexpr double kFloorAccuracy = 100 * kLowestAngleResolution * kLowestAngleResolution;

constexpr std::size_t kQuantileSteps = 64;

/// Moves the values that pass to the front, and counts them. It has no branch to mispredict.
template <class Test>
std::size_t gather(std::span<double> values, Test passes) {
    std::size_t count = 0;
    for (double& value : values) {
        std::swap(value, values[count]);
        count += passes(values[count]) ? 1 : 0;
    }
    return count;
}

/// Puts the values of the ranks wanted in place, which is quicker than sorting them all.
void select(std::span<double> values, std::span<const std::size_t> ranks, std::size_t first) {
    if (ranks.empty() || values.size() < 2) return;
    const auto at = [&](std::size_t sevenths) { return values[sevenths * values.size() / 7]; };
    const double pivot = std::clamp(at(3), std::min(at(1), at(6)), std::max(at(1), at(6)));
    const std::size_t below = gather(values, [=](double value) { return value < pivot; });
    const std::size_t done = below > 0 ? below : gather(values, [=](double value) { return value == pivot; });
    const auto rest = std::ranges::lower_bound(ranks, first + done);
    if (below > 0) select(values.first(below), {ranks.begin(), rest}, first);
    select(values.subspan(done), {rest, ranks.end()}, first + done);
}

/// The values on a circle: the least, which lies on the floor of any valley, and a typical high one.
struct Ring {
    double floor = kNaN;
    double wall = kNaN;
};

Ring ringAround(Field& field, Point centre, double radius) {
    constexpr int kSamples = 16;
    constexpr double kStep = 2 * std::numbers::pi / kSamples;
    const auto atAngle = [&](double angle) {
        return field.value(centre + radius * Point{std::cos(angle), std::sin(angle)});
    };
    std::vector<Sample> samples;
    for (int i = 0; i < kSamples; ++i) {
        if (const Sample sample{i * kStep, atAngle(i * kStep)}; std::isfinite(sample.value))
            samples.push_back(sample);
    }
    if (samples.empty()) return {};
    std::ranges::sort(samples, {}, &Sample::value);
    const Sample lowest = findExtreme(atAngle, samples[0].at - kStep, samples[0].at + kStep, -1, -kInfinity,
                                      kLowestAngleResolution);
    return {std::fmin(lowest.value, samples[0].value), samples[samples.size() * 3 / 4].value};
}

}  // namespace

Distribution::Distribution(std::vector<double> values) {
    std::erase_if(values, [](double value) { return !std::isfinite(value); });
    if (values.empty()) return;
    const std::size_t steps = std::min(kQuantileSteps, values.size() - 1);
    std::vector<std::size_t> ranks{0};
    for (std::size_t i = 1; i <= steps; ++i) ranks.push_back(i * (values.size() - 1) / steps);
    select(values, ranks, 0);
    for (const std::size_t rank : ranks) quantiles_.push_back(values[rank]);
}

double Distribution::quantile(double fraction) const {
    const double place = std::clamp(fraction, 0.0, 1.0) * static_cast<double>(quantiles_.size() - 1);
    const auto below = static_cast<std::size_t>(place);
    return std::lerp(quantiles_[below], quantiles_[std::min(below + 1, quantiles_.size() - 1)],
                     place - std::floor(place));
}

double Distribution::rank(double value) const {
    if (value <= quantiles_.front()) return 0;
    if (value >= quantiles_.back()) return 1;
    const auto above = std::ranges::upper_bound(quantiles_, value);
    const double part = (value - above[-1]) / (*above - above[-1]);
    const double place =
        static_cast<double>(above - quantiles_.begin() - 1) + (std::isfinite(part) ? part : 0);
    return place / static_cast<double>(quantiles_.size() - 1);
}

double roundestIn(Range band) {
    if (band.low < 0 && band.high > 0) return 0;
    const double size = interval::largestMagnitude(band);
    const int top = static_cast<int>(std::floor(std::log10(size))) + 1;
    for (int exponent = top; exponent > top - 16; --exponent) {
        for (const double factor : {1.0, 0.5, 0.2}) {
            const double step = factor * std::pow(10.0, exponent);
            const double nearest = std::round(band.centre() / step) * step;
            if (nearest > band.low && nearest < band.high) return roundToDigits(nearest, 15);
        }
    }
    return band.centre();
}

/// Curves closer in value than this would wobble visibly with rounding.
double LevelChoice::leastGap() const {
    return std::max(64 * noise_, std::numeric_limits<double>::min());
}

bool LevelChoice::isFlat() const {
    return distribution_->quantile(1) - distribution_->quantile(0) <= 2 * leastGap();
}

void LevelChoice::spaceEvenly(int count) {
    const Range values{distribution_->quantile(0), distribution_->quantile(1)};
    // Rounding down to a nice step shortens it by a factor of 1.5 on average.
    const double step = niceStep(std::max(1.5 * values.size() / count, 2.5 * leastGap()));
    if (!std::isfinite(step)) return;
    const double first = std::floor(values.low / step) + 1;
    for (int i = 0; i < 2 * count && (first + i) * step < values.high; ++i) {
        const double level = roundToDigits((first + i) * step, 15);
        if (levels_.empty() || level > levels_.back()) levels_.push_back(level);
    }
}

void LevelChoice::spreadByArea(int count) {
    constexpr double kPlay = 0.25;
    for (int i = 0; i < count; ++i) {
        addIn({distribution_->quantile((i + 0.5 - kPlay) / count),
               distribution_->quantile((i + 0.5 + kPlay) / count)});
    }
    // Where a plateau fills most of the view, the rest has too little area to earn levels.
    if (std::ssize(levels_) >= count / 2) return;
    const Range values{distribution_->quantile(0), distribution_->quantile(1)};
    const int parts = count / 2;
    for (int i = 0; i < parts; ++i)
        addIn({values.at((i + 0.5 - kPlay) / parts), values.at((i + 0.5 + kPlay) / parts)});
}

void LevelChoice::addAround(Field& field, Point centre, int count) {
    const double atCentre = field.value(centre);
    Ring inner = ringAround(field, centre, 16);
    for (const double radius : {40.0, 80.0, 140.0, 240.0}) {
        const Ring outer = ringAround(field, centre, radius);
        const auto fill = [&](Range band) {
            if (std::ssize(levels_) >= count + count / 2 || !levelsIn(levels_, band).empty()) return;
            if (band.size() > 0 && !wouldCrowd(band.centre(), count)) addIn(band.scaled(0.5));
        };
        const bool rises = outer.floor - inner.floor > kFloorAccuracy * (outer.wall - outer.floor);
        if (rises && !(inner.floor < atCentre)) fill({inner.floor, outer.floor});
        if (radius < 200) fill({inner.wall, outer.wall});
        inner = outer;
    }
}

/// Whether the curve would run beside another all across the picture. The lowest ones are short anyway.
bool LevelChoice::wouldCrowd(double level, int count) const {
    const double rank = distribution_->rank(level);
    const double room = 0.4 * std::min(rank, 1.0 / count);
    return std::ranges::any_of(
        levels_, [&](double other) { return std::abs(distribution_->rank(other) - rank) < room; });
}

void LevelChoice::addIn(Range band) {
    if (!(band.size() >= leastGap() / 8) || !interval::isBounded(band)) return;
    const double level = roundestIn(band);
    if (!levelsIn(levels_, Range::around(level, leastGap() / 2)).empty()) return;
    levels_.insert(std::ranges::upper_bound(levels_, level), level);
}

}  // namespace kktlab
