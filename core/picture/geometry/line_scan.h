#pragma once

#include "core/picture/geometry/line.h"

namespace kktlab {

/// A place where a function meets one of its levels.
struct Crossing {
    Point at;
    int level = 0;     ///< An index into the levels.
    double order = 0;  ///< For whoever sorts them.
};

/// The part of the ascending `levels` that lies in `range`.
std::span<const double> levelsIn(std::span<const double> levels, Range range);

/// Whether the function may meet a level in `box`, looking at each side of a pole separately.
bool mayMeetLevel(Field& field, const Box& box, const Enclosure& enclosure, std::span<const double> levels);

/// Finds every place on a line where a function meets a level, however close together, and whether it
/// crosses or only touches. Once the field is exhausted it finds only what samples show.
class LineScan {
public:
    /// Appends to `crossings`, and to `breaks` the poles, jumps and domain edges that it comes upon.
    LineScan(FieldLine line, std::span<const double> levels, std::vector<Crossing>& crossings,
             std::vector<double>* breaks = nullptr)
        : line_(line), levels_(levels), crossings_(&crossings), breaks_(breaks) {}

    void scan(Range along) { scan(line_.sample(along.low), line_.sample(along.high)); }

    /// Quicker, for a function that is known to be continuous and monotone there.
    void scanMonotone(Range along) { solveAll(line_.sample(along.low), line_.sample(along.high)); }

    /// Locates crossings to the last digit rather than just well enough to draw.
    void usePrecision() { tolerance_ = 0; }

private:
    void scan(Sample a, Sample b);
    void scanSamples(Sample a, Sample b);
    void solveAll(Sample a, Sample b);
    void solveNearBreak(Sample a, Sample b);
    void resolveTurn(Sample a, Sample b, Range bounds);
    void resolveDomainEdge(Sample inside, Sample outside, Enclosure enclosure);
    void resolveSingularity(Sample a, Sample b);
    void add(double along, const double& level);
    void addBreak(double along);

    FieldLine line_;
    std::span<const double> levels_;
    std::vector<Crossing>* crossings_;
    std::vector<double>* breaks_;
    double tolerance_ = 1e-5;  ///< In pixels, on the place of a crossing.
};

}  // namespace kktlab
