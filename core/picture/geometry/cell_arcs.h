#pragma once

#include <optional>

#include "core/picture/geometry/line_scan.h"

namespace kktlab {

/// A box of pixels with the places where levels meet its border.
struct Cell {
    Box box;
    std::vector<Crossing> crossings;
    std::array<bool, 2> monotone{};  ///< Known to be continuous and monotone along that axis.

    double size() const { return std::max(box[0].size(), box[1].size()); }
};

/// A piece of a level's curve, in pixels.
struct LevelArc {
    int level = 0;
    Polyline points;
};

/// The ways to connect a cell's crossings. Each adds all of the cell's arcs, or none and returns false.
class CellArcs {
public:
    /// `keepsEdge` is false to leave out the chords that run along the edge of the domain.
    CellArcs(Field& field, std::span<const double> levels, std::vector<LevelArc>& arcs, bool keepsEdge)
        : field_(&field), levels_(levels), arcs_(&arcs), keepsEdge_(keepsEdge) {}

    /// Certain: where the slopes show that every curve is a graph over one axis. They must also bound its
    /// bend, unless samples may follow it `sampleSpacing` apart.
    bool connectGraphs(Cell& cell, const Box& slopes, std::optional<double> sampleSpacing);

    /// Likely: straight lines through the cell, if samples find a curve within `tolerance` of them.
    bool connectChords(Cell& cell, double tolerance);

    /// For a cell of a pixel, in which any connection is near enough.
    void connectThroughMiddle(Cell& cell);

private:
    /// A cell in which the function changes along `axis` at a rate within `slope`, which excludes zero.
    struct Ramp {
        int axis;
        Range extent;
        Range slope;
        double boundedChord;  ///< The longest whose bend the slopes bound.
        double sampleSpacing;
    };

    enum class Chord : std::uint8_t { Astray, OnCurve, AlongEdge };

    void bendToCurve(Point from, Point to, const Ramp& ramp, LevelArc& arc);
    bool passesNear(Point a, Point b, const Ramp& ramp, double level);
    bool followParabola(Point from, Point to, double bend, const Ramp& ramp, LevelArc& arc);
    std::optional<double> offsetToCurve(Point p, const Ramp& ramp, double level);
    bool connectLevelByChords(std::span<const Crossing> crossings, double tolerance);
    Chord judgeChord(const Crossing& from, const Crossing& to, double tolerance);

    Field* field_;
    std::span<const double> levels_;
    std::vector<LevelArc>* arcs_;
    bool keepsEdge_;
    /// The latest chord that follows the domain's edge. A barrier has many levels on the same one.
    std::optional<std::pair<Point, Point>> alongEdge_;
};

}  // namespace kktlab
