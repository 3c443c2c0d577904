#pragma once

#include "core/model/base/stop.h"
#include "core/solve/optimality/judgement.h"
#include "core/solve/run/outcome.h"

namespace kktlab {

/// Optimizers that form a curve, followed both ways from one of them. That is evidence and no proof.
struct OptimalCurve {
    enum class Shape : std::uint8_t { Segment, Ray, Loop, Other };

    std::vector<Vector> points{};  ///< A ray's first is its end.
    Shape shape = Shape::Other;
};

/// The best that is known of one extreme, from the proof or else from a run.
struct Solution {
    enum class Standing : std::uint8_t { None, Global, Local, Unproved };

    struct Point {
        Judgement judgement;
        double doubt = 0;  ///< Relative for large coordinates.
        Spread spread = Spread::Isolated;
        OptimalCurve curve{};
    };

    Problem problem;
    std::shared_ptr<const Certificate> certificate;
    Standing standing = Standing::None;
    std::vector<Point> points{};
    std::vector<Index> missingSigns{};
};

Solution solutionOf(const Problem& problem, std::shared_ptr<const Certificate> certificate,
                    const StopCheck& stop = {});

/// The curve through one of the certificate's optimizers. Empty if those beside it form none.
OptimalCurve followOptimizers(const Solution& solution, const Vector& from, const StopCheck& stop = {});

/// Whether there may be optimizers that are not listed, and are no copies in another period.
bool mayHaveMoreOptimizers(const Certificate& certificate);

/// Whether those may have other multipliers. Where the Lagrangian is convex, all have the same.
bool multipliersMayVary(const Problem& problem, const Certificate& certificate);

/// Where the proof has no optimizer, adds the point that a run was heading for, if that may be the best.
Solution withRun(Solution solution, const Outcome& outcome, const Judgement& ending);

}  // namespace kktlab
