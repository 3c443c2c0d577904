#pragma once

#include "core/model/base/stop.h"
#include "core/picture/geometry/level_sets.h"
#include "core/picture/geometry/region.h"
#include "core/picture/geometry/zero_set.h"
#include "core/picture/scene/figure.h"
#include "core/picture/scene/section.h"

namespace kktlab {

/// All that lies behind the run, and changes only with the problem, the plotted function and the view.
struct ProblemPlot {
    Viewport view;
    PlottedFunction plotted{};
    ContourMap contourMap{};
    /// Of the inequalities; empty if there are none. The plots of one view share it.
    std::shared_ptr<const Coverage> feasible = std::make_shared<const Coverage>();
    Coverage domain{};  ///< Of what is plotted; empty unless it ends the shading and `feasible` does not.
    std::vector<ZeroSet> constraints{};  ///< By row. Of very many, only the first are traced.
    Figure figure{};                     ///< The curves above and their labels.
    std::vector<std::string> remarks{};  ///< What a viewer could not tell from the curves.
    RichText key{};

    /// What the contour map, the coverage and the constraints were traced from.
    struct Sources {
        std::optional<PlaneFunction> levels;
        std::vector<PlaneFunction> region;
        std::vector<PlaneFunction> walls;  ///< Of a barrier, where they bound `domain` and not `feasible`.
        std::vector<PlaneFunction> constraints;
    };
    Sources sources{};

    /// A barrier has no value outside the feasible set.
    bool endsAtRegion() const { return plotted.kind == Reformulation::Barrier && feasible->width > 0; }
};

/// "f + φ/t at t = 0.8"
RichText describePlotted(const Problem& problem, const PlottedFunction& plotted);

/// `focus` is where the levels should be denser. `alike` is a plot of the same view, if there is one.
/// What it has traced of the same functions is kept, the levels too.
ProblemPlot makeProblemPlot(const Section& section, const Viewport& view, const PlottedFunction& plotted,
                            const std::vector<Point>& focus, const StopCheck& stop = {},
                            const ProblemPlot* alike = nullptr);

}  // namespace kktlab
