#include "core/picture/geometry/region.h"

#include <cstring>
#include <utility>

#include "core/model/base/parallel.h"
#include "core/picture/geometry/identity.h"
#include "core/picture/geometry/pixel_area.h"

namespace kktlab {
namespace {

constexpr int kRegionTileSize = 128;
constexpr double kTileAllowance = 30'000;

constexpr double kSampledRegionCell = 4;  ///< In pixels, once the allowance is spent.
constexpr double kFittedCell = 16;        ///< The same for a formula too long to sample at every pixel.
constexpr std::uint8_t kVisible = 160;    ///< The least coverage of a part too thin to show by its area.

struct Pixel {
    int x;
    int y;
};

Box hullOf(const Box& a, const Box& b) {
    return {interval::hull(a[0], b[0]), interval::hull(a[1], b[1])};
}

/// Quarters cells until each constraint holds throughout, fails throughout or has a straight edge.
class TileCoverer {
public:
    /// Adds to `faint` the pixels that the region reaches but covers little of.
    TileCoverer(std::vector<Field>& fields, Coverage& coverage, std::vector<Pixel>& faint)
        : coverage_(&coverage), faint_(&faint) {
        for (Field& field : fields) curved_.push_back(&field);
    }

    /// Returns a box round what it covered.
    Box cover(const Box& tile) {
        cover(tile, 0, 0);
        return reach_;
    }

private:
    /// The constraints that are still open are the tails of two stacks, from these places on.
    void cover(const Box& box, std::size_t firstCurved, std::size_t firstStraight) {
        if (box[0].low >= coverage_->width || box[1].low >= coverage_->height) return;
        const std::size_t curvedEnd = curved_.size();
        const std::size_t straightEnd = straight_.size();
        bool possible = true;
        for (std::size_t i = firstStraight; i < straightEnd && possible; ++i) {
            possible = push(straight_[i], *sources_[i], box);
        }
        for (std::size_t i = firstCurved; i < curvedEnd && possible; ++i) possible = narrow(*curved_[i], box);
        if (possible) coverOpenCell(box, curvedEnd, straightEnd);
        curved_.resize(curvedEnd);
        straight_.resize(straightEnd);
        sources_.resize(straightEnd);
    }

    /// Pushes what remains of a constraint in `box`. False if it fails throughout.
    bool narrow(Field& field, const Box& box) {
        if (field.hasStopped()) return false;
        if (!field.exhausted()) {
            const Enclosure enclosure = field.encloseWithSlopes(box);
            if (!(enclosure.value.low <= 0)) return false;
            if (enclosure.value.high <= 0 && !enclosure.partial) return true;
            const Range atCentre = field.valueWithNoise(centreOf(box));
            const Range bounds = enclosure.singular
                                     ? interval::hull(field.enclose(box, PoleSide::Negative).value,
                                                      field.enclose(box, PoleSide::Positive).value)
                                     : Field::tightened(box, enclosure, atCentre);
            if (bounds.low > 0) return false;
            if (bounds.high <= 0 && !enclosure.partial) return true;
            if (const auto edge = straighten(box, enclosure, atCentre)) return push(*edge, field, box);
        } else if (field.isCostly() && box[0].size() <= kFittedCell) {
            const std::optional<HalfPlane> edge = fitToCorners(field, box);
            return edge && push(*edge, field, box);
        }
        curved_.push_back(&field);
        return true;
    }

    /// False if the edge leaves nothing of `box`.
    bool push(HalfPlane edge, Field& source, const Box& box) {
        const Range distances = edge.distances(box);
        if (distances.high > 0) {
            straight_.push_back(edge);
            sources_.push_back(&source);
        }
        return distances.low <= 0;
    }

    void coverOpenCell(const Box& box, std::size_t firstCurved, std::size_t firstStraight) {
        const std::span curved = std::span(curved_).subspan(firstCurved);
        const std::span straight = std::span(straight_).subspan(firstStraight);
        const double size = box[0].size();
        const Box reached = std::exchange(reach_, hullOf(reach_, box));
        if (curved.empty() && straight.empty()) return fill(box);
        if (curved.empty() && straight.size() == 1) return fillBehind(box, straight[0]);
        if (size <= kSampledRegionCell && std::ranges::any_of(curved, &Field::exhausted)) {
            return fillBySamples(box, testSamples(box, curved, straight));
        }
        if (size > 1) {
            reach_ = reached;
            for (const Box& quarter : quartersOf(box)) cover(quarter, firstCurved, firstStraight);
            return;
        }
        if (straight.size() > 1) sharpen(box, firstStraight);
        record({static_cast<int>(box[0].low), static_cast<int>(box[1].low)},
               curved.empty() ? coveredArea(box, straight) : curvedArea(box, curved, straight));
    }

    void record(Pixel pixel, std::optional<double> area) {
        if (area && (coverage_->at(pixel.x, pixel.y) = toByte(*area)) < kVisible) faint_->push_back(pixel);
    }

    /// Row by row from the inner end: whole pixels, then those that the edge cuts.
    void fillBehind(const Box& box, const HalfPlane& edge) {
        const int left = static_cast<int>(box[0].low);
        const int width = std::min(static_cast<int>(box[0].high), coverage_->width) - left;
        const int bottom = std::min(static_cast<int>(box[1].high), coverage_->height);
        const int outward = edge.normal.x < 0 ? -1 : 1;
        const int inner = outward > 0 ? left : left + width - 1;
        for (int y = static_cast<int>(box[1].low); y < bottom; ++y) {
            const double depth =
                -edge.distance({inner + 0.5 - 0.5 * outward, y + 0.5}) - std::abs(edge.normal.y) / 2;
            const int whole =
                depth > 0 ? static_cast<int>(std::min<double>(width, depth / std::abs(edge.normal.x))) : 0;
            if (whole > 0)
                std::fill_n(&coverage_->at(outward > 0 ? left : inner - whole + 1, y), whole, toByte(1));
            for (int i = whole; i < width; ++i) {
                const Pixel pixel{inner + outward * i, y};
                const std::optional<double> area = areaBehind(edge, {pixel.x + 0.5, y + 0.5});
                if (!area) break;
                record(pixel, area);
            }
        }
    }

    /// Where two edges nearly touch, a tiny error would open or close a long sliver between them.
    void sharpen(const Box& pixel, std::size_t firstStraight) {
        for (std::size_t i = firstStraight; i < straight_.size(); ++i) {
            Field& field = *sources_[i];
            if (straight_[i].error == 0 || field.exhausted()) continue;
            const auto edge =
                straighten(pixel, field.encloseWithSlopes(pixel), field.valueWithNoise(centreOf(pixel)));
            straight_[i] = edge.value_or(straight_[i]);
        }
    }

    static std::uint8_t toByte(double area) {
        return static_cast<std::uint8_t>(std::clamp(area, 0.0, 1.0) * 255.99);
    }

    void fill(const Box& box) {
        const int left = static_cast<int>(box[0].low);
        const int width = std::min(static_cast<int>(box[0].high), coverage_->width) - left;
        const int bottom = std::min(static_cast<int>(box[1].high), coverage_->height);
        for (int y = static_cast<int>(box[1].low); y < bottom; ++y)
            std::fill_n(&coverage_->at(left, y), width, toByte(1));
    }

    void fillBySamples(const Box& box, const std::array<bool, kSampleCount>& feasible) {
        const std::array<Point, kSampleCount> points = samplesIn(box);
        for (std::size_t i = 0; i < points.size(); ++i) {
            const Pixel pixel{static_cast<int>(points[i].x), static_cast<int>(points[i].y)};
            if (feasible[i] && pixel.x < coverage_->width && pixel.y < coverage_->height)
                coverage_->at(pixel.x, pixel.y) = toByte(1);
        }
    }

    Coverage* coverage_;
    std::vector<Pixel>* faint_;
    Box reach_{};
    std::vector<Field*> curved_;
    std::vector<HalfPlane> straight_;
    std::vector<Field*> sources_;  ///< Of each half-plane.
};

bool hasVisibleNeighbour(const Coverage& coverage, Pixel pixel) {
    // The region may go on beyond the border, where nothing is known of it.
    const bool onBorder =
        pixel.x == 0 || pixel.y == 0 || pixel.x == coverage.width - 1 || pixel.y == coverage.height - 1;
    if (onBorder) return true;
    for (int y = pixel.y - 1; y <= pixel.y + 1; ++y) {
        for (int x = pixel.x - 1; x <= pixel.x + 1; ++x) {
            if (coverage.at(x, y) >= kVisible) return true;
        }
    }
    return false;
}

bool isWideSomewhere(const Coverage& coverage) {
    const std::uint8_t* first = coverage.values.data();
    const std::ptrdiff_t across = 2;
    const std::ptrdiff_t down = across * coverage.width;
    const std::ptrdiff_t end = std::ssize(coverage.values) - down;
    for (std::ptrdiff_t i = down; i < end; ++i) {
        const auto* full = static_cast<const std::uint8_t*>(std::memchr(first + i, 255, end - i));
        if (full == nullptr) return false;
        if ((full[-across] & full[across] & full[-down] & full[down]) == 255) return true;
        i = full - first;
    }
    return false;
}

}  // namespace

Coverage coverFeasibleRegion(std::span<const PlaneFunction> inequalities, const Viewport& view,
                             const StopCheck& stop) {
    Coverage coverage{std::max(0, view.width), std::max(0, view.height), {}};
    coverage.values.resize(static_cast<std::size_t>(coverage.width) * coverage.height);
    if (!isDrawable(view)) return coverage;

    // Rounding would speckle a constraint that is zero everywhere.
    std::vector<PlaneFunction> functions(inequalities.begin(), inequalities.end());
    std::erase_if(functions, [&](const PlaneFunction& function) {
        return vanishesEverywhere(function, view, stop) &&
               !IntervalEvaluator(function.nodes()).enclose({view.x, view.y}).partial;
    });

    const std::vector<Box> tiles = tilesOf(view, kRegionTileSize);
    const StopCheck sharedStop = sharedAmongThreads(stop);
    std::vector<std::vector<Pixel>> faint(tiles.size());
    std::vector<Box> reaches(tiles.size());
    parallelFor(tiles.size(), [&](std::size_t i) {
        if (stopped(sharedStop)) return;
        std::vector<Field> fields;
        fields.reserve(functions.size());
        for (const PlaneFunction& function : functions) {
            fields.emplace_back(function, view, sharedStop).allow(kTileAllowance);
        }
        reaches[i] = TileCoverer(fields, coverage, faint[i]).cover(tiles[i]);
    });
    for (const Box& reach : reaches) coverage.reach = hullOf(coverage.reach, reach);

    // A faint pixel beside a covered one is a soft edge. Any other is all that shows of a thin part.
    for (std::vector<Pixel>& pixels : faint) {
        std::erase_if(pixels, [&](Pixel pixel) { return hasVisibleNeighbour(coverage, pixel); });
    }
    for (const std::vector<Pixel>& pixels : faint) {
        for (const Pixel pixel : pixels) coverage.at(pixel.x, pixel.y) = kVisible;
    }
    return coverage;
}

Coverage widenedIfThin(Coverage coverage) {
    constexpr int kReach = 5;
    if (isWideSomewhere(coverage)) return coverage;
    Coverage wide = coverage;
    for (Range& side : wide.reach) side = {side.low - kReach, side.high + kReach};
    const std::vector<std::uint8_t> blank(coverage.width);
    for (int y = 0; y < coverage.height && !blank.empty(); ++y) {
        if (std::equal(blank.begin(), blank.end(), &coverage.at(0, y))) continue;
        for (int x = 0; x < coverage.width; ++x) {
            if (coverage.at(x, y) < kVisible) continue;
            wide.widened = true;
            for (int row = std::max(0, y - kReach); row <= std::min(y + kReach, wide.height - 1); ++row) {
                const auto half = static_cast<int>(std::sqrt(kReach * (kReach + 1) - (row - y) * (row - y)));
                std::fill(&wide.at(std::max(0, x - half), row),
                          &wide.at(std::min(x + half, wide.width - 1), row) + 1, 255);
            }
        }
    }
    return wide;
}

}  // namespace kktlab
