#include "core/geometry/contours.h"

#include "core/base/parallel.h"
#include "core/geometry/cell_arcs.h"
#include "core/geometry/polyline.h"

namespace kktlab {
namespace {

// Lengths are in pixels.
constexpr int kTileSize = 128;
constexpr double kSampledCell = 16;
constexpr double kLastResortCell = 8;
constexpr double kProbeDistance = 0.2;
constexpr double kSimplification = 0.1;
constexpr double kProofAllowance = 40'000;
constexpr double kSamplingAllowance = 12'000;

struct TileResult {
    std::vector<Arc> arcs;
    std::vector<Box> suspects;
    std::vector<Box> unresolved;
};

/// Halves cells until their curves are plain. The halves inherit the crossings on their border, and
/// share those on the cut, so the arcs of neighbours of any size end in the very same points.
class TileTracer {
public:
    TileTracer(Field& field, std::span<const double> levels, Rigour rigour, TileResult& result)
        : field_(&field),
          levels_(levels),
          rigour_(rigour),
          result_(&result),
          arcs_(field, levels, result.arcs) {}

    void trace(const Box& tile, const Viewport& grid) {
        const double allowance = rigour_ == Rigour::Proof ? kProofAllowance : kSamplingAllowance;
        if (!mayMeetLevel(*field_, tile, field_->enclose(tile), levels_)) return;
        std::vector<Cell> cells{{tile, {}}};
        bool borderIsKnown = true;
        for (const int axis : {0, 1}) {
            for (const double across : {tile[1 - axis].low, tile[1 - axis].high}) {
                // Each side has its own allowance, so that the neighbour finds just the same on it.
                field_->allow(allowance / 4);
                LineScan({field_, axis, across}, levels_, cells[0].crossings).scan(tile[axis]);
                borderIsKnown = borderIsKnown && !field_->exhausted();
            }
        }
        field_->allow(borderIsKnown ? allowance : 0);
        // Large cells go first, so that running out of work costs detail rather than area.
        while (!cells.empty() && !field_->hasStopped()) {
            std::vector<Cell> halves;
            for (Cell& cell : cells) {
                if (cell.box[0].low >= grid.width || cell.box[1].low >= grid.height) continue;
                if (!(field_->exhausted() ? settleBySamples(cell) : settle(cell))) split(cell, halves);
            }
            cells = std::move(halves);
        }
    }

private:
    bool settle(Cell& cell) {
        Enclosure enclosure = field_->encloseWithSlopes(cell.box);
        const bool crossed = !cell.crossings.empty();
        if (!crossed && !mayMeetLevel(*field_, cell.box, enclosure, levels_)) return true;
        if (enclosure.continuous()) {
            const auto [alongX, alongY] = enclosure.slopes;
            cell.monotone = {interval::keepsSign(alongX), interval::keepsSign(alongY)};
            // Without a level place inside, a curve cannot close: it would have to cross the border.
            if (!crossed && (!alongX.contains(0) || !alongY.contains(0))) return true;
            if (crossed && arcs_.connectGraphs(cell, enclosure.slopes)) return true;
            if (!crossed || rigour_ == Rigour::Proof) {
                const Range atCentre = field_->valueWithNoise(centreOf(cell.box));
                const Range bounds = Field::tightened(cell.box, enclosure, atCentre);
                if (!crossed && levelsIn(levels_, bounds).empty()) return true;
                if (isLostInNoise(enclosure, atCentre)) return giveUp(cell);
            }
        }
        if (rigour_ == Rigour::Sampling && cell.size() <= (crossed ? kSampledCell : kSampledCell / 2) &&
            arcs_.connectChords(cell, kProbeDistance)) {
            return true;
        }
        if (cell.size() > 1) return false;
        if (!crossed) result_->suspects.push_back(cell.box);
        arcs_.connectThroughMiddle(cell);
        return true;
    }

    /// On a level at the centre, and changing by no more per pixel than rounding does.
    bool isLostInNoise(const Enclosure& enclosure, Range atCentre) const {
        const double steepest = std::max(interval::largestMagnitude(enclosure.slopes[0]),
                                         interval::largestMagnitude(enclosure.slopes[1]));
        return steepest <= atCentre.size() / 4 && !levelsIn(levels_, atCentre).empty();
    }

    bool settleBySamples(Cell& cell) {
        if (rigour_ == Rigour::Proof) return giveUp(cell);
        // More crossings than samples can follow would give a pattern that is not there.
        if (static_cast<double>(cell.crossings.size()) >
            std::max(cell.size() / 2, 2.0 * static_cast<double>(levels_.size()))) {
            return giveUp(cell);
        }
        if (cell.size() > (cell.crossings.empty() ? 2 * kSampledCell : kSampledCell)) return false;
        if (arcs_.connectChords(cell, 2 * kProbeDistance)) return true;
        return cell.size() <= kLastResortCell / 4 && giveUp(cell);
    }

    bool giveUp(const Cell& cell) {
        result_->unresolved.push_back(cell.box);
        return true;
    }

    void split(const Cell& cell, std::vector<Cell>& halves) {
        const int axis = cell.box[0].size() >= cell.box[1].size() ? 0 : 1;
        const double cut = cell.box[axis].centre();
        onCut_.clear();
        LineScan scan({field_, 1 - axis, cut}, levels_, onCut_);
        if (cell.monotone[1 - axis]) {
            scan.scanMonotone(cell.box[1 - axis]);
        } else {
            scan.scan(cell.box[1 - axis]);
        }
        for (const bool isFirst : {true, false}) {
            Cell& half = halves.emplace_back(Cell{cell.box, {}, cell.monotone});
            (isFirst ? half.box[axis].high : half.box[axis].low) = cut;
            half.crossings.reserve(cell.crossings.size() + onCut_.size());
            half.crossings.assign(onCut_.begin(), onCut_.end());
            for (const Crossing& crossing : cell.crossings) {
                if ((coordinate(crossing.at, axis) < cut) == isFirst) half.crossings.push_back(crossing);
            }
        }
    }

    Field* field_;
    std::span<const double> levels_;
    Rigour rigour_;
    TileResult* result_;
    CellArcs arcs_;
    std::vector<Crossing> onCut_;
};

}  // namespace

Contours traceContours(const PlaneFunction& function, std::span<const double> levels, const Viewport& grid,
                       Rigour rigour, const StopCheck& stop) {
    const std::vector<Box> boxes = tilesOf(grid, kTileSize);
    const StopCheck sharedStop = sharedAmongThreads(stop);
    std::vector<TileResult> tiles(boxes.size());
    parallelFor(tiles.size(), [&](std::size_t i) {
        if (stopped(sharedStop)) return;
        Field field(function, grid, sharedStop);
        TileTracer(field, levels, rigour, tiles[i]).trace(boxes[i], grid);
    });

    Contours result;
    result.curves.resize(levels.size());
    if (stopped(sharedStop)) return result;
    for (TileResult& tile : tiles) {
        for (Arc& arc : tile.arcs) result.curves[arc.level].push_back(std::move(arc.points));
        result.suspects.insert(result.suspects.end(), tile.suspects.begin(), tile.suspects.end());
        result.unresolved.insert(result.unresolved.end(), tile.unresolved.begin(), tile.unresolved.end());
    }
    parallelFor(levels.size(), [&](std::size_t level) {
        result.curves[level] = join(result.curves[level]);
        for (Polyline& curve : result.curves[level]) curve = simplify(curve, kSimplification);
    });
    return result;
}

bool isSpeck(const Polyline& curve) {
    constexpr double kLargestSpeck = 1.2;
    Box bounds;
    for (const Point p : curve) {
        bounds[0].include(p.x);
        bounds[1].include(p.y);
    }
    return bounds[0].size() <= kLargestSpeck && bounds[1].size() <= kLargestSpeck;
}

std::vector<Polyline> toPlane(const std::vector<Polyline>& curves, const Viewport& grid) {
    std::vector<Polyline> result;
    for (Polyline curve : curves) {
        if (isSpeck(curve)) continue;
        for (Point& p : curve) p = grid.fromPixels(p);
        for (Polyline& part : clip(curve, grid, 0.25)) result.push_back(std::move(part));
    }
    return result;
}

}  // namespace kktlab
