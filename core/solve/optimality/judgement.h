#pragma once

#include <optional>

#include "core/model/problem/problem.h"

namespace kktlab {

/// For the objective as typed.
enum class Verdict : std::uint8_t { LocalMin, LocalMax, Saddle, Inconclusive, NotKkt };

/// "local_min"
std::string verdictId(Verdict verdict);

/// What decided the verdict. "Upward" and "downward" speak of f, which is minimized.
enum class Grounds : std::uint8_t {
    Undefined,
    Infeasible,
    Kink,  ///< Or an edge of the domain that bars the way down.
    NotStationary,
    WrongSign,
    NoMultipliers,  ///< The point is irregular, so it may be optimal all the same.
    Pinned,         ///< The critical cone is the origin alone.
    CurvesUpward,
    CurvesDownward,
    RisesAndFalls,
    FallsSomewhere,  ///< No minimizer, but perhaps a maximizer.
    Flat,
    IrregularCurvature,  ///< Downward curvature proves nothing at an irregular point.
    Global,
    Untested,       ///< Too large for the second-order test.
    BoundedNearby,  ///< Interval bounds show that no point nearby is better, or none worse.
    CurvesLeave,    ///< f rises along one feasible curve and falls along another.
    Unproved,       ///< The numbers suggest a verdict, but no proof was found.
};

/// Why no feasible point is better.
enum class Proof : std::uint8_t { None, ConstantObjective, ConvexProblem, ConvexLagrangian, Intervals };

/// The optimality conditions at one point.
struct Judgement {
    Vector x;
    double objective = kNaN;  ///< f, which is negated for `maximize`.
    std::vector<Index> violated{};
    std::vector<Index> active{};  ///< The equalities, and the inequalities that hold with equality.
    std::vector<Index> weak{};    ///< The active inequalities whose multiplier is zero.
    bool feasible = false;
    bool regular = false;
    bool stationary = false;
    bool kkt = false;
    Vector multipliers{};   ///< By row: those that fit best, even where a sign is wrong.
    Vector leftover{};      ///< −∇ₓL with them.
    Matrix tangentSpace{};  ///< An orthonormal basis, in columns.
    Vector curvatures{};    ///< The eigenvalues of ∇²L on it, ascending.
    std::optional<Vector>
        improving{};  ///< A direction of length 1 along which f falls and x can stay feasible.
    Verdict verdict = Verdict::NotKkt;
    Grounds grounds = Grounds::Undefined;
    Proof proof = Proof::None;
    bool proved = false;  ///< Whether the verdict is. Otherwise it is an estimate, or inconclusive.
    std::optional<Vector> provedAt{};  ///< The point near x that it is proved for, if that is known.

    /// Whether the first-order test was made, which it cannot be at a kink.
    bool hasSlopes() const { return leftover.size() > 0; }
    bool global() const { return proof != Proof::None; }
};

/// The dense tests take time cubic in the number of variables.
inline constexpr Index kMostJudgedVariables = 1000;

/// How well a point is known, relative for large coordinates: one that was typed, and one that was computed.
inline constexpr double kTypedPrecision = 1e-6;
inline constexpr double kSharpPrecision = 1e-10;

/// The tests in floating point, which suggest what to prove. Whatever an error of `precision` could explain
/// counts as zero, so no estimate depends on how the objective or a constraint is scaled. Throws
/// std::length_error past the limit above.
Judgement estimateJudgement(const Problem& problem, const Vector& x, double precision = kTypedPrecision);

/// How far each coordinate may be from the point that is meant.
Vector uncertaintyOf(const Vector& x, double precision = kTypedPrecision);

/// Turns a verdict on f into one on the objective as typed, and back.
Verdict inSenseOf(const Problem& problem, Verdict verdict);

}  // namespace kktlab
