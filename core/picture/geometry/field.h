#pragma once

#include "core/model/base/stop.h"
#include "core/model/expression/interval_evaluator.h"
#include "core/picture/geometry/plane_function.h"

namespace kktlab {

/// Smaller values and slopes may be all that is left of an underflow.
inline constexpr double kNearUnderflow = 1e-280;

inline double coordinate(Point p, int axis) {
    return axis == 0 ? p.x : p.y;
}

/// The point at `along` on `axis` and at `across` on the other one.
inline Point pointOn(int axis, double along, double across) {
    return axis == 0 ? Point{along, across} : Point{across, along};
}

inline Point centreOf(const Box& box) {
    return {box[0].centre(), box[1].centre()};
}

inline Box boxAround(Point p, double radius) {
    return {Range{p.x - radius, p.x + radius}, Range{p.y - radius, p.y + radius}};
}

inline std::array<Box, 4> quartersOf(const Box& box) {
    const Point centre = centreOf(box);
    const Range left{box[0].low, centre.x};
    const Range right{centre.x, box[0].high};
    const Range top{box[1].low, centre.y};
    const Range bottom{centre.y, box[1].high};
    return {Box{left, top}, Box{right, top}, Box{left, bottom}, Box{right, bottom}};
}

/// Whether the view has pixels, and they have a finite, positive size.
bool isDrawable(const Viewport& view);

/// Nearly the same view, but with grid lines that miss the round numbers where zeros and poles like to lie.
Viewport offGrid(const Viewport& view);

/// Squares of `size` pixels that cover the view.
std::vector<Box> tilesOf(const Viewport& view, int size);

/// A function as a view shows it: points, boxes and slopes are in pixels. It keeps an account of the
/// work done, and holds scratch space: one per thread.
class Field {
public:
    /// `function` must outlive this object.
    Field(const PlaneFunction& function, const Viewport& view, StopCheck stop);

    double value(Point p);
    Quartet values(const Quartet& x, const Quartet& y);
    std::vector<double> values(std::span<const Point> points);

    Enclosure enclose(const Box& box, PoleSide side = PoleSide::Both);

    /// With the slope along each axis on which the box has some length.
    Enclosure encloseWithSlopes(const Box& box);

    /// The value at `p` and its rounding error.
    Range valueWithNoise(Point p) { return enclose(boxAround(p, 0)).value; }

    /// The mean-value form, whose excess shrinks with the square of the box's size.
    static Range tightened(const Box& box, const Enclosure& enclosure, Range atCentre);

    /// The shortest distance along `axis` that double precision can tell from none.
    double resolution(int axis) const { return resolution_[axis]; }

    /// Allows about `enclosures` more of them for a short formula, and fewer for a long one.
    void allow(double enclosures);
    bool exhausted() const { return allowance_ <= 0 || hasStopped_; }
    bool isCostly() const;
    bool hasStopped() const { return hasStopped_; }

private:
    Point toPlane(Point p) const { return {corner_.x + p.x * step_.x, corner_.y + p.y * step_.y}; }
    Box toPlane(const Box& box) const;
    void spend(double enclosures);

    const PlaneFunction* function_;
    Point corner_;
    Point step_;
    std::array<double, 2> resolution_;
    StopCheck stop_;
    std::vector<double> scratch_;
    IntervalEvaluator intervals_;
    double allowance_ = kInfinity;
    double costUntilPoll_ = 0;
    bool hasStopped_ = false;
};

}  // namespace kktlab
