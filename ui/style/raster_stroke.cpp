#include <algorithm>
#include <cmath>

#include "core/model/base/point.h"
#include "core/model/base/range.h"
#include "ui/style/raster.h"
#include "ui/style/theme.h"

namespace kktlab {
namespace {

/// From a pixel's corner. A little off, so that no parting runs through a centre, where both neighbours would
/// take it.
constexpr Point kToCentre{0.5 + 1e-6, 0.5 + 3.14e-6};

/// A line through a joint. Each neighbour keeps to its side of it, so that no pixel is painted twice.
struct Parting {
    Point normal;  ///< Along the way. Zero where none is needed.
    double extent =
        1;  ///< In radii: how far from the joint it runs through the stroke. Zero along a row or column.
};

/// Of a line, in pixels whose centres have whole coordinates.
struct Segment {
    Segment(Point first, Point last)
        : from(first),
          to(last),
          length(std::sqrt(dot(to - from, to - from))),
          unit(length > 0 ? (1 / length) * (to - from) : Point{1, 0}) {}

    bool isSteep() const { return std::abs(unit.y) > std::abs(unit.x); }

    Segment transposed() const {
        Segment other = *this;
        for (Point* p :
             {&other.from, &other.to, &other.unit, &other.firstParting.normal, &other.lastParting.normal})
            std::swap(p->x, p->y);
        return other;
    }

    Point from;
    Point to;
    double length;
    Point unit;
    Parting firstParting;
    Parting lastParting;
};

void partAtJoint(Segment& in, Segment& out, double radius) {
    constexpr double kUnseenKink = 0.1;
    constexpr double kAboutTurn = -0.999;
    const double cosine = dot(in.unit, out.unit);
    const double kink = radius * std::abs(cross(in.unit, out.unit));
    const double shorter = std::min(in.length, out.length);
    // Else one ends before the two have parted.
    if (!(kink < shorter * (cosine - kAboutTurn))) return;
    const bool quick = cosine > 0 && kink < kUnseenKink && shorter >= radius && in.isSteep() == out.isSteep();
    in.lastParting = out.firstParting =
        quick ? Parting{{}, 0} : Parting{in.unit + out.unit, std::sqrt(2 / (1 + cosine))};
}

/// Where such a line comes back over itself, only its soft edge darkens.
struct OpaquePaint {
    QRgb* pixels;
    QRgb color;

    /// `share` is out of 256.
    void lay(qsizetype place, int share) const { pixels[place] = mixed(pixels[place], color, share); }
};

/// How opaque the current line has made each pixel.
struct LineMask {
    std::vector<std::uint8_t> shares;
    std::vector<qsizetype> touched;
};

/// Adds only what a pixel still lacks, so that a glow is even at its tips and crossings.
struct TranslucentPaint {
    QRgb* pixels;
    QRgb color;
    LineMask* mask;

    void lay(qsizetype place, int share) const {
        const int had = mask->shares[place];
        if (share <= had) return;
        if (had == 0) mask->touched.push_back(place);
        mask->shares[place] = static_cast<std::uint8_t>(share);
        pixels[place] = mixed(pixels[place], color, had == 0 ? share : 256 * (share - had) / (256 - had));
    }
};

/// Paints segments that are not steep, column by column. With rows for columns it paints the others.
template <class Paint>
struct ColumnPainter {
    Paint material;
    qsizetype nextColumn;
    qsizetype nextRow;
    QRect clip;
    double radius;
    double share;  ///< Out of 256.

    void paint(const Segment& segment) const {
        const bool rightward = segment.unit.x > 0;
        const double before = radius * (rightward ? segment.firstParting : segment.lastParting).extent;
        const double after = radius * (rightward ? segment.lastParting : segment.firstParting).extent;
        const auto column = [&](double x) {
            return static_cast<int>(std::ceil(std::clamp<double>(x, clip.left(), clip.right() + 1)));
        };
        const auto [left, right] = std::minmax(segment.from.x, segment.to.x);
        const int end = column(right + std::min(after, radius));
        const int firstInner = std::min(column(left + before), end);
        const int innerEnd = std::max(column(right - after), firstInner);
        const Columns columns = columnsOf(segment);
        if (before > 0) paintEnd(segment, columns, column(left - radius), firstInner);
        paintMiddle(segment, columns, firstInner, innerEnd);
        if (after > 0) paintEnd(segment, columns, innerEnd, end);
    }

    /// Where a segment meets each column. The count is the same in all, so that the processor foresees it.
    struct Columns {
        double slope;
        double reach;  ///< Up and down from the centre.
        int count;
    };

    Columns columnsOf(const Segment& segment) const {
        const double reach = radius / std::abs(segment.unit.x);
        return {segment.unit.y / segment.unit.x, reach,
                std::min(static_cast<int>(2 * reach) + 1, clip.height())};
    }

    /// In fixed point, since this is most of a frame's pixels.
    void paintMiddle(const Segment& segment, Columns columns, int first, int end) const {
        constexpr int kBits = 20;
        constexpr std::int64_t kOne = 1 << kBits;
        const auto fixed = [](double value) { return static_cast<std::int64_t>(value * kOne); };
        // A copy that no pixel can alias stays in registers.
        const ColumnPainter own = *this;
        const std::int64_t rise = fixed(columns.slope);
        const std::int64_t above = fixed(1 - columns.reach);
        const std::int64_t fall = fixed(share * std::abs(segment.unit.x));
        const std::int64_t peak = fixed(share * radius);
        const auto most = static_cast<int>(share);
        std::int64_t centre = fixed(segment.from.y + columns.slope * (first - segment.from.x));
        for (int x = first; x < end; ++x, centre += rise) {
            const std::int64_t y = std::clamp<std::int64_t>((centre + above) >> kBits, own.clip.top(),
                                                            own.clip.bottom() + 1 - columns.count);
            const qsizetype top = x * own.nextColumn + y * own.nextRow;
            std::int64_t across = ((y * kOne - centre) >> (kBits / 2)) * (fall >> (kBits / 2));
            for (int i = 0; i < columns.count; ++i, across += fall)
                own.material.lay(top + i * own.nextRow,
                                 std::clamp(static_cast<int>((peak - std::abs(across)) >> kBits), 0, most));
        }
    }

    void paintEnd(const Segment& segment, Columns columns, int first, int end) const {
        const auto& [from, to, length, unit, firstParting, lastParting] = segment;
        // Up to a row or column, it runs straight on.
        const Range along{firstParting.extent > 0 ? 0 : -kInfinity,
                          lastParting.extent > 0 ? length : kInfinity};
        for (int x = first; x < end; ++x) {
            const auto top =
                static_cast<int>(std::clamp<double>(from.y + columns.slope * (x - from.x) - columns.reach + 1,
                                                    clip.top(), clip.bottom() + 1 - columns.count));
            for (int y = top; y < top + columns.count; ++y) {
                const Point p{1.0 * x, 1.0 * y};
                const Point off = p - from - std::clamp(dot(p - from, unit), along.low, along.high) * unit;
                if (dot(off, off) >= radius * radius || dot(p - from, firstParting.normal) < 0 ||
                    dot(p - to, lastParting.normal) > 0)
                    continue;
                material.lay(x * nextColumn + y * nextRow,
                             static_cast<int>(share * std::min(radius - std::sqrt(dot(off, off)), 1.0)));
            }
        }
    }
};

template <class Paint>
void paintSegments(const QPolygonF& line, const QTransform& toPixels, const ColumnPainter<Paint>& flat) {
    const QRect clip = flat.clip;
    const double radius = flat.radius;
    ColumnPainter<Paint> steep = flat;
    std::swap(steep.nextColumn, steep.nextRow);
    steep.clip = {clip.top(), clip.left(), clip.height(), clip.width()};
    const auto at = [&](qsizetype i) {
        return Point{toPixels.m11() * line[i].x() + toPixels.dx() - kToCentre.x,
                     toPixels.m22() * line[i].y() + toPixels.dy() - kToCentre.y};
    };
    const qsizetype count = line.size() - 1;
    if (count == 0) return flat.paint({at(0), at(0)});
    const bool closed = line.front() == line.back();
    const auto segmentAt = [&](qsizetype i) {
        i = i < 0 ? count - 1 : i == count ? 0 : i;
        return Segment(at(i), at(i + 1));
    };
    std::optional<Segment> next;
    for (qsizetype i = 0; i < count; ++i) {
        if (std::max(at(i).y, at(i + 1).y) + radius < clip.top() ||
            std::min(at(i).y, at(i + 1).y) - radius > clip.bottom() ||
            std::max(at(i).x, at(i + 1).x) + radius < clip.left() ||
            std::min(at(i).x, at(i + 1).x) - radius > clip.right()) {
            next.reset();
            continue;
        }
        Segment segment = next ? *next : segmentAt(i);
        if (!next && (i > 0 || closed)) {
            Segment previous = segmentAt(i - 1);
            partAtJoint(previous, segment, radius);
        }
        if (i + 1 < count || closed) partAtJoint(segment, next.emplace(segmentAt(i + 1)), radius);
        segment.isSteep() ? steep.paint(segment.transposed()) : flat.paint(segment);
    }
}

}  // namespace

void Raster::stroke(const QPolygonF& line, double width, const QColor& color) {
    if (line.isEmpty() || clip_.isEmpty()) return;
    const auto paintWith = [&]<class Paint>(Paint material) {
        const double radius = (width * transform_.m11() + 1) / 2;
        paintSegments<Paint>(line, transform_,
                             {material, 1, stride_, clip_, radius, color.alpha() * 256.0 / 255});
    };
    if (color.alpha() == 255) return paintWith(OpaquePaint{pixels_, color.rgb()});
    thread_local LineMask mask;
    mask.shares.resize(std::max<std::size_t>(mask.shares.size(), stride_ * (clip_.bottom() + 1)));
    paintWith(TranslucentPaint{pixels_, color.rgb(), &mask});
    for (const qsizetype place : mask.touched) mask.shares[place] = 0;
    mask.touched.clear();
}

}  // namespace kktlab
