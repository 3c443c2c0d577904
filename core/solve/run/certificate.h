#pragma once

#include <memory>

#include "core/model/base/range.h"
#include "core/solve/run/ending.h"

namespace kktlab {

enum class Answer : std::uint8_t { Unknown, Optimum, Infeasible, Unbounded, NotAttained };

/// "not_attained"
std::string answerId(Answer answer);

/// How an answer was proved, or what stood in the way.
enum class Argument : std::uint8_t {
    ConvexProblem,     ///< A KKT point is proved to exist, as for the next.
    ConvexLagrangian,  ///< With that point's multipliers.
    AllCandidates,     ///< An optimum exists, and every place where it could be was searched.
    BoundMet,          ///< A bound that holds everywhere is met exactly.
    NoFeasibleBox,
    EscapeCurve,
    NoCandidate,  ///< A feasible point beats every place where an optimum could be.

    Pending,  ///< No proof has been tried yet.
    TooLarge,
    OutOfWork,
    Unconfined,        ///< Better points may lie ever farther out, or ever nearer a pole.
    VariableExponent,  ///< Over a base that may be zero or negative.
};

/// Whether there are other optimizers right beside one.
enum class Spread : std::uint8_t {
    Isolated,
    Continuum,
    Undecided,
    Repeating  ///< Isolated, but with a copy in every period.
};

struct Optimizer {
    Vector x;
    Vector multipliers{};  ///< By row. Empty if there are none, as at a kink.
    Spread spread = Spread::Isolated;
    double doubt = 0;  ///< How far off an isolated one may be, relative for large coordinates.
};

/// A feasible curve along which f is proved to fall without bound.
struct Escape {
    Vector limit;  ///< Where each variable is heading, which may be infinity, or NaN for not known.
    Vector signs;  ///< Of each variable toward the end: 1, −1, or 0 for zero or not known.
    Vector sides;  ///< Likewise, of each variable less its finite limit.
    std::optional<Ray> ray{};  ///< If the curve is straight. It need be feasible only from some point on.
};

/// All that is proved about a problem as a whole.
struct Certificate {
    Answer answer = Answer::Unknown;
    Argument argument = Argument::Pending;
    /// Holds the infimum of f, which is negated for `maximize`. That is ∞ if no point is feasible.
    Range value{-kInfinity, kInfinity};
    /// All of them for an optimum. With an unknown answer, any here are proved optimal, but there may be
    /// more.
    std::vector<Optimizer> optima{};
    std::optional<Vector> bestPoint{};  ///< The best feasible one that was found.
    std::optional<Escape> escape{};
    Vector periods{};  ///< If the problem repeats: each variable's period, or 0. `optima` are those of one
                       ///< period.

    /// The answer may be unknown even so, as to whether there is a bound.
    bool rulesOutOptimum() const { return answer > Answer::Optimum || argument == Argument::NoCandidate; }
};

/// For a run that is to prove nothing.
inline std::shared_ptr<const Certificate> noProofYet() {
    return std::make_shared<const Certificate>();
}

}  // namespace kktlab
