#include "core/picture/geometry/contour_tile.h"

namespace kktlab {
namespace {

// Lengths are in pixels.
constexpr double kSampledCell = 16;
constexpr double kLastResortCell = 2;
constexpr double kEndCell = 0.25;
constexpr double kProbeDistance = 0.2;
constexpr double kProofAllowance = 40'000;
constexpr double kSamplingAllowance = 12'000;

/// Whether curves enter the cell by one side only, so that they end or turn somewhere inside.
bool holdsAnEnd(const Cell& cell) {
    for (const int axis : {0, 1}) {
        for (const double side : {cell.box[axis].low, cell.box[axis].high}) {
            const auto isOnSide = [&](const Crossing& crossing) {
                return coordinate(crossing.at, axis) == side;
            };
            if (std::ranges::all_of(cell.crossings, isOnSide)) return !cell.crossings.empty();
        }
    }
    return false;
}

/// Halves cells until their curves are plain. The halves inherit the crossings on their border, and
/// share those on the cut, so the arcs of neighbours of any size end in the very same points.
class TileTracer {
public:
    TileTracer(Field& field, std::span<const double> levels, TraceRigour rigour, TileResult& result)
        : field_(&field),
          levels_(levels),
          rigour_(rigour),
          result_(&result),
          arcs_(field, levels, result.arcs, rigour != TraceRigour::Landscape) {}

    void trace(const Box& tile, const Viewport& grid) {
        const double allowance = rigour_ == TraceRigour::Proof ? kProofAllowance : kSamplingAllowance;
        if (!mayMeetLevel(*field_, tile, field_->enclose(tile), levels_)) return;
        std::vector<Cell> cells{{tile, {}}};
        bool borderIsKnown = true;
        for (const int axis : {0, 1}) {
            for (const double across : {tile[1 - axis].low, tile[1 - axis].high}) {
                // Each side has its own allowance, so that the neighbour finds just the same on it.
                field_->allow(allowance / 8);
                LineScan({field_, axis, across}, levels_, cells[0].crossings).scan(tile[axis]);
                borderIsKnown = borderIsKnown && !field_->exhausted();
            }
        }
        field_->allow(borderIsKnown || rigour_ != TraceRigour::Proof ? allowance : 0);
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
        const Enclosure enclosure = field_->encloseWithSlopes(cell.box);
        const bool crossed = !cell.crossings.empty();
        if (!crossed && !mayMeetLevel(*field_, cell.box, enclosure, levels_)) return true;
        if (isCrowded(cell)) return giveUp(cell);
        if (enclosure.continuous() && settleBySlopes(cell, enclosure)) return true;
        if (rigour_ != TraceRigour::Proof && cell.size() <= (crossed ? kSampledCell : kSampledCell / 2) &&
            arcs_.connectChords(cell, kProbeDistance)) {
            return true;
        }
        if (cell.size() > (holdsAnEnd(cell) ? kEndCell : 1)) return false;
        if (!crossed) result_->suspects.push_back(cell.box);
        arcs_.connectThroughMiddle(cell);
        return true;
    }

    bool settleBySlopes(Cell& cell, const Enclosure& enclosure) {
        const auto [alongX, alongY] = enclosure.slopes;
        const bool crossed = !cell.crossings.empty();
        // A closed curve has a level place inside it. Any other would cross the border.
        const bool isEmpty = !crossed && (!alongX.contains(0) || !alongY.contains(0));
        if (rigour_ == TraceRigour::Proof || (!crossed && !isEmpty)) {
            const Range atCentre = field_->valueWithNoise(centreOf(cell.box));
            if (isLostInNoise(enclosure, atCentre)) return giveUp(cell);
            if (!crossed && levelsIn(levels_, Field::tightened(cell.box, enclosure, atCentre)).empty())
                return true;
        }
        cell.monotone = {interval::keepsSign(alongX), interval::keepsSign(alongY)};
        if (!crossed) return isEmpty;
        return arcs_.connectGraphs(
            cell, enclosure.slopes,
            rigour_ != TraceRigour::Proof ? std::optional(kSampledCell / 2) : std::nullopt);
    }

    /// Curves that lie a pixel or two apart all round a cell would show a pattern that is not there.
    bool isCrowded(const Cell& cell) const {
        const double crossingsPerLevel =
            static_cast<double>(cell.crossings.size()) / static_cast<double>(levels_.size());
        return cell.size() >= kSampledCell && crossingsPerLevel > cell.box[0].size() + cell.box[1].size();
    }

    /// On a level at the centre, and changing by no more per pixel than rounding does.
    bool isLostInNoise(const Enclosure& enclosure, Range atCentre) const {
        const double steepest = std::max(interval::largestMagnitude(enclosure.slopes[0]),
                                         interval::largestMagnitude(enclosure.slopes[1]));
        return steepest <= std::max(atCentre.size() / 4, kNearUnderflow) &&
               !levelsIn(levels_, atCentre).empty();
    }

    bool settleBySamples(Cell& cell) {
        if (rigour_ == TraceRigour::Proof) return giveUp(cell);
        if (cell.size() > 2 * kSampledCell) return false;
        // More crossings than samples can follow would give a pattern that is not there.
        if (static_cast<double>(cell.crossings.size()) >
            std::max(cell.size() / 2, 2.0 * static_cast<double>(levels_.size()))) {
            return giveUp(cell);
        }
        if (cell.size() > kSampledCell) return cell.crossings.empty();
        if (arcs_.connectChords(cell, 2 * kProbeDistance)) return true;
        return cell.size() <= kLastResortCell && giveUp(cell);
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
    TraceRigour rigour_;
    TileResult* result_;
    CellArcs arcs_;
    std::vector<Crossing> onCut_;
};

}  // namespace

TileResult traceTile(Field& field, std::span<const double> levels, const Box& tile, const Viewport& grid,
                     TraceRigour rigour) {
    TileResult result;
    TileTracer(field, levels, rigour, result).trace(tile, grid);
    return result;
}

}  // namespace kktlab
