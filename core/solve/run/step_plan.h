#pragma once

#include <optional>
#include <vector>

#include "core/model/base/point.h"
#include "core/model/linalg/kkt.h"
#include "core/model/linalg/pattern.h"

namespace kktlab {

/// The function that a line search tries to lower.
enum class Merit : std::uint8_t {
    Objective,
    Barrier,
    PhaseOne,
    Penalized,
    NegatedDual,
    Residual,
    L1,
    Interior,
    Augmented
};

enum class TrialResult : std::uint8_t { Accepted, TooHigh, OutsideDomain };

struct Trial {
    double alpha = 1;
    double value = 0;  ///< Of the merit function.
    double bound = 0;  ///< The most that the sufficient-decrease test allows.
    TrialResult result = TrialResult::Accepted;
    Vector x{};
    Vector via{};            ///< Where the point was before it was projected or corrected; else empty.
    bool corrected = false;  ///< By the second-order correction.
};

/// What a line search tried, for replay.
struct LineSearchRecord {
    Merit merit = Merit::Objective;
    double start = 0;  ///< The merit at α = 0.
    double slope = 0;  ///< Its derivative there.
    double armijo = 0;
    bool fixed = false;           ///< The length was given, and only the domain could shorten it.
    std::vector<Trial> trials{};  ///< Of a very long search, the first ones and the last.
    Index trialCount = 0;
    Polyline profile{};             ///< The merit against α; not finite outside the domain.
    double domainEdge = kInfinity;  ///< The α at which the step leaves the domain.
};

/// What the blocks of a step's linear system stand for.
enum class SystemKind : std::uint8_t {
    Newton,
    Quadratic,
    Reduced,
    Residual,
    Dual,
    Lagrange,
    Sqp,
    Barrier,
    PhaseOne,
    Penalty,
    PrimalDual,
    Augmented,
};

inline constexpr Index kMostNumberedRows = 7;

/// [H Aᵀ; A 0]·solution = rightSide
struct LinearSystem {
    SystemKind kind = SystemKind::Newton;
    Index unknowns = 0;         ///< The order of H.
    std::vector<Index> rows{};  ///< The constraint behind each row of A.
    Matrix matrix{};            ///< Empty for a large system.
    Vector rightSide{};
    Vector solution{};  ///< Empty if the matrix is singular.
    Inertia inertia{};
    KktRoute route = KktRoute::Ldl;
    double shift = 0;                               ///< The multiple of I that a safeguard added to H.
    Curvature::Form form = Curvature::Form::Dense;  ///< Of H, where it was eliminated.
    double operations = 0;                          ///< Of the elimination.
    Pattern pattern{};         ///< Empty for a system that is small enough to show its numbers.
    Pattern reducedPattern{};  ///< Of AH⁻¹Aᵀ, if that was sparse.
};

/// The quadratic gradientᵀd + ½dᵀ·hessian·d in the step d that a method minimizes.
struct QuadraticModel {
    Vector gradient;
    Matrix hessian;
};

/// How one step came about. The events of its sub-steps share it.
struct StepPlan {
    Vector from;
    Vector direction;  ///< The full step, in the problem's variables.
    std::optional<LinearSystem> system{};
    std::optional<QuadraticModel> model{};
    std::optional<LineSearchRecord> search{};
};

}  // namespace kktlab
