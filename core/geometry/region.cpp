#include "core/geometry/region.h"

#include "core/base/parallel.h"
#include "core/geometry/half_plane.h"
#include "core/geometry/witness.h"

namespace kktlab {
namespace {

constexpr int kTileSize = 128;
constexpr double kTileAllowance = 30'000;
constexpr int kMostBoxesPerPixel = 400;
constexpr std::uint8_t kVisible = 160;  ///< The least coverage of a part too thin to show by its area.

struct Pixel {
    int x;
    int y;
};

/// Quarters cells until each constraint holds throughout, fails throughout or has a straight edge.
class TileCoverer {
public:
    /// Adds to `faint` the pixels that the region reaches but covers little of.
    TileCoverer(std::vector<Field>& fields, Coverage& coverage, std::vector<Pixel>& faint)
        : coverage_(&coverage), faint_(&faint) {
        for (Field& field : fields) curved_.push_back(&field);
    }

    void cover(const Box& tile) { cover(tile, 0, 0); }

private:
    /// The constraints that are still open are the tails of two stacks, from these places on.
    void cover(const Box& box, std::size_t firstCurved, std::size_t firstStraight) {
        if (box[0].low >= coverage_->width || box[1].low >= coverage_->height) return;
        const std::size_t curvedEnd = curved_.size();
        const std::size_t straightEnd = straight_.size();
        bool possible = true;
        for (std::size_t i = firstStraight; i < straightEnd && possible; ++i) {
            const Range distances = straight_[i].distances(box);
            possible = distances.low <= 0;
            if (distances.high > 0) straight_.push_back(straight_[i]);
        }
        for (std::size_t i = firstCurved; i < curvedEnd && possible; ++i) possible = narrow(*curved_[i], box);
        if (possible) coverOpenCell(box, curvedEnd, straightEnd);
        curved_.resize(curvedEnd);
        straight_.resize(straightEnd);
    }

    /// Pushes what remains of a constraint in `box`. False if it fails throughout.
    bool narrow(Field& field, const Box& box) {
        if (field.hasStopped()) return false;
        if (!field.exhausted()) {
            const Enclosure enclosure = field.encloseWithSlopes(box);
            if (!(enclosure.value.low <= 0)) return false;
            if (enclosure.value.high <= 0 && !enclosure.partial) return true;
            const Range atCentre = field.valueWithNoise(centreOf(box));
            const Range bounds = Field::tightened(box, enclosure, atCentre);
            if (bounds.low > 0) return false;
            if (bounds.high <= 0 && !enclosure.partial) return true;
            if (const auto edge = straighten(box, enclosure, atCentre)) {
                straight_.push_back(*edge);
                return edge->distances(box).low <= 0;
            }
        }
        curved_.push_back(&field);
        return true;
    }

    void coverOpenCell(const Box& box, std::size_t firstCurved, std::size_t firstStraight) {
        constexpr double kSampledCell = 4;
        const std::span curved = std::span(curved_).subspan(firstCurved);
        const std::span straight = std::span(straight_).subspan(firstStraight);
        const double size = box[0].size();
        if (curved.empty() && straight.empty()) return fill(box, 1);
        if (size <= kSampledCell && std::ranges::any_of(curved, &Field::exhausted)) {
            return coverBySamples(box, curved, straight);
        }
        if (size > 1) {
            for (const Box& quarter : quartersOf(box)) cover(quarter, firstCurved, firstStraight);
            return;
        }
        const std::optional<double> area =
            curved.empty() ? coveredArea(box, straight) : sampledArea(box, curved, straight);
        if (!area) return;
        const Pixel pixel{static_cast<int>(box[0].low), static_cast<int>(box[1].low)};
        if ((coverage_->at(pixel.x, pixel.y) = toByte(*area)) < kVisible) faint_->push_back(pixel);
    }

    /// Which of 4 × 4 points in `box` are feasible, row by row.
    static std::array<bool, 16> testSamples(const Box& box, std::span<Field*> curved,
                                            std::span<const HalfPlane> straight) {
        std::array<Point, 16> points;
        std::array<bool, 16> feasible{};
        for (std::size_t i = 0; i < points.size(); ++i) {
            const std::size_t row = i / 4;
            points[i] = {box[0].at((static_cast<double>(i % 4) + 0.5) / 4),
                         box[1].at((static_cast<double>(row) + 0.5) / 4)};
            feasible[i] = std::ranges::all_of(
                straight, [&](const HalfPlane& edge) { return edge.distance(points[i]) <= 0; });
        }
        for (Field* field : curved) {
            const std::vector<double> values = field->values(points);
            for (std::size_t i = 0; i < points.size(); ++i) feasible[i] = feasible[i] && values[i] <= 0;
        }
        return feasible;
    }

    static std::optional<double> sampledArea(const Box& pixel, std::span<Field*> curved,
                                             std::span<const HalfPlane> straight) {
        const auto hits = std::ranges::count(testSamples(pixel, curved, straight), true);
        if (hits > 0) return static_cast<double>(hits) / 16;
        const Witness witness = findWitness(curved, {-kInfinity, 0}, pixel, kMostBoxesPerPixel);
        if (witness.presence != Presence::Found || !coveredArea(pixel, straight)) return std::nullopt;
        return 0;
    }

    void coverBySamples(const Box& box, std::span<Field*> curved, std::span<const HalfPlane> straight) {
        fill(box, static_cast<double>(std::ranges::count(testSamples(box, curved, straight), true)) / 16);
    }

    static std::uint8_t toByte(double area) {
        return static_cast<std::uint8_t>(std::clamp(area, 0.0, 1.0) * 255.99);
    }

    void fill(const Box& box, double area) {
        const int left = static_cast<int>(box[0].low);
        const int width = std::min(static_cast<int>(box[0].high), coverage_->width) - left;
        const int bottom = std::min(static_cast<int>(box[1].high), coverage_->height);
        for (int y = static_cast<int>(box[1].low); y < bottom; ++y)
            std::fill_n(&coverage_->at(left, y), width, toByte(area));
    }

    Coverage* coverage_;
    std::vector<Pixel>* faint_;
    std::vector<Field*> curved_;
    std::vector<HalfPlane> straight_;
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

}  // namespace

Coverage coverFeasibleRegion(std::span<const PlaneFunction> inequalities, const Viewport& view,
                             const StopCheck& stop) {
    Coverage coverage{std::max(0, view.width), std::max(0, view.height), {}};
    coverage.values.resize(static_cast<std::size_t>(coverage.width) * coverage.height);
    if (!isDrawable(view)) return coverage;

    const std::vector<Box> tiles = tilesOf(view, kTileSize);
    const StopCheck sharedStop = sharedAmongThreads(stop);
    std::vector<std::vector<Pixel>> faint(tiles.size());
    parallelFor(tiles.size(), [&](std::size_t i) {
        if (stopped(sharedStop)) return;
        std::vector<Field> fields;
        fields.reserve(inequalities.size());
        for (const PlaneFunction& function : inequalities) {
            fields.emplace_back(function, view, sharedStop).allow(kTileAllowance);
        }
        TileCoverer(fields, coverage, faint[i]).cover(tiles[i]);
    });

    // A faint pixel beside a covered one is a soft edge. Any other is all that shows of a thin part.
    for (std::vector<Pixel>& pixels : faint) {
        std::erase_if(pixels, [&](Pixel pixel) { return hasVisibleNeighbour(coverage, pixel); });
    }
    for (const std::vector<Pixel>& pixels : faint) {
        for (const Pixel pixel : pixels) coverage.at(pixel.x, pixel.y) = kVisible;
    }
    return coverage;
}

}  // namespace kktlab
