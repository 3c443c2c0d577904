#include "core/model/base/words.h"
#include "core/picture/space/polygon.h"
#include "core/picture/space/surface_net.h"
#include "core/words/narration/table.h"

namespace kktlab {
namespace {

constexpr Index kMostSurfaces = 24;
/// For all surfaces together: as many as can be drawn in a frame.
constexpr std::size_t kSurfaceCells = 18'000;

/// The part inside the box. Adds to `cuts` the segments along which it was cut.
Polygon clippedTo(const SpaceBox& box, Polygon polygon, std::vector<Polygon>& cuts) {
    for (int axis = 0; axis < 3; ++axis) {
        if (std::ranges::all_of(polygon,
                                [&](const Corner& corner) { return box[axis].contains(corner[axis]); }))
            continue;
        for (const double side : {1.0, -1.0}) {
            const double bound = side > 0 ? box[axis].high : box[axis].low;
            const auto excess = [&](const Corner& corner) { return side * (corner[axis] - bound); };
            Halves halves = splitPolygon(polygon, excess);
            for (Polygon& cut : cuts) cut = clipSegment(cut, excess);
            if (halves.cut.size() == 2) cuts.push_back(std::move(halves.cut));
            polygon = std::move(halves.inside);
        }
    }
    return polygon;
}

class SurfaceBuilder {
public:
    SurfaceBuilder(Solid& solid, const Problem& problem, const StopCheck& stop)
        : solid_(solid), problem_(problem), stop_(stop), objective_(problem, 0) {
        for (Index row = 0; row < std::min(problem.constraintCount(), kMostSurfaces); ++row)
            constraints_.emplace_back(problem, 1 + row);
    }

    void addConstraints() {
        std::vector<double> values;
        for (Index row = 0; row < std::ssize(constraints_) && !stopped(stop_); ++row) {
            const std::size_t first = solid_.facets.size();
            addConstraint(row);
            const std::span added = std::span(solid_.facets).subspan(first);
            SpaceLabel label{math(problem_.curveName(row), problem_.ink(row)), {}};
            for (std::size_t i = 1; i <= 16 && !added.empty(); ++i)
                label.anchors.emplace_back(
                    added[(i * 618 + 280) % 1000 * added.size() / 1000].corners[0].head<3>());
            solid_.labels.push_back(std::move(label));
            for (const Facet& facet : added) {
                if (facet.finish != Finish::Glass) values.push_back(facet.corners[0][3]);
            }
        }
        solid_.levels = bandLevels(std::move(values));
    }

    void addLevelSurfaces() {
        std::vector<double> values;
        for (int i = 0; i < 4000; ++i)
            values.push_back(objective_({solid_.box[0].at(std::fmod(0.8191725 * i, 1)),
                                         solid_.box[1].at(std::fmod(0.6710436 * i, 1)),
                                         solid_.box[2].at(std::fmod(0.5497005 * i, 1))}));
        const std::vector<double> levels = bandLevels(std::move(values));
        solid_.levels = levels;
        for (std::size_t i = 0; i < levels.size(); i += 4) {
            for (const Polygon& quad :
                 traceSurface(objective_, levels[i], solid_.box, {}, kSurfaceCells / 3, stop_).quads) {
                std::vector<Polygon> cuts;
                Polygon polygon = clippedTo(solid_.box, quad, cuts);
                for (Corner& corner : polygon) {
                    corner[3] = levels[i];
                    corner.tail<3>() *= problem_.asTyped(1);
                }
                if (polygon.size() >= 3) solid_.facets.push_back({std::move(polygon), Finish::Wall});
            }
        }
    }

private:
    /// Keeps the part of the surface on which the inequalities hold, and draws where it meets the others.
    void addConstraint(Index row) {
        std::vector<SpaceFunction*> limits;
        for (Index other = problem_.equalityCount(); other < std::ssize(constraints_); ++other) {
            if (other != row) limits.push_back(&constraints_[other]);
        }
        const SurfaceNet net = traceSurface(constraints_[row], 0, solid_.box, limits,
                                            kSurfaceCells / constraints_.size(), stop_);
        if (net.mayTouch && solid_.remarks.size() < 3)
            solid_.remarks.push_back("No change of sign was found in " + problem_.constraintName(row) +
                                     ", so no surface is drawn");
        const Finish finish = problem_.isEquality(row)       ? Finish::Opaque
                              : problem_.equalityCount() > 0 ? Finish::Glass
                                                             : Finish::Wall;
        std::vector<Polygon> rim;
        std::vector<Polygon> seams;
        for (const Polygon& quad : net.quads) {
            std::vector<Polygon> atBox;
            std::vector<Polygon> atOthers;
            Polygon polygon = clippedTo(solid_.box, quad, atBox);
            for (Index other = std::ssize(constraints_) - 1; other >= 0; --other) {
                const auto excess = [&](const Corner& corner) {
                    return constraints_[other](corner.head<3>());
                };
                if (other == row ||
                    std::ranges::all_of(polygon, [&](const Corner& corner) { return excess(corner) < 0; }))
                    continue;
                Halves halves = splitPolygon(polygon, excess);
                if (!problem_.isEquality(other)) {
                    polygon = std::move(halves.inside);
                    for (auto* cuts : {&atBox, &atOthers}) {
                        for (Polygon& cut : *cuts) cut = clipSegment(cut, excess);
                    }
                }
                if (halves.cut.size() == 2 && other > row) atOthers.push_back(std::move(halves.cut));
            }
            const auto isSegment = [](const Polygon& cut) { return cut.size() == 2; };
            std::ranges::copy_if(atBox, std::back_inserter(rim), isSegment);
            std::ranges::copy_if(atOthers, std::back_inserter(seams), isSegment);
            for (Corner& corner : polygon) corner[3] = objective_(corner.head<3>());
            if (polygon.size() >= 3) solid_.facets.push_back({std::move(polygon), finish});
        }
        const double size = solid_.units()[0];
        solid_.curves.push_back({chained(rim, size), {problem_.ink(row), 1.6}});
        solid_.curves.push_back({chained(seams, size), {Hue::Text, problem_.isEquality(row) ? 2.2 : 1.3}});
    }

    Solid& solid_;
    const Problem& problem_;
    const StopCheck& stop_;
    SpaceFunction objective_;
    std::vector<SpaceFunction> constraints_;
};

}  // namespace

Solid constraintSurfaces(const Problem& problem, const SpaceBox& box, const StopCheck& stop) {
    Solid solid{box, {}, {}, objectiveSymbol(problem)};
    for (int axis = 0; axis < 3; ++axis) solid.names[axis] = displayName(problem.variables()[axis]);
    SurfaceBuilder builder(solid, problem, stop);
    const bool free = problem.constraintCount() == 0;
    free ? builder.addLevelSurfaces() : builder.addConstraints();
    solid.key = RichText{} << (free ? "Level surfaces of " : "Level sets of ") << math(solid.colouredBy)
                           << (free ? "" : " on the constraints");
    if (!free && solid.facets.empty())
        solid.remarks.emplace_back(
            "Only the feasible parts of the surfaces are drawn, and none was found here");
    if (problem.constraintCount() > kMostSurfaces)
        solid.remarks.push_back("Only the first " + std::to_string(kMostSurfaces) + " constraints are drawn");
    solid.mesh = meshOf(solid);
    return solid;
}

}  // namespace kktlab
