#pragma once

#include "core/solve/bounds/interval_newton.h"
#include "core/solve/proof/strata.h"

namespace kktlab {

/// A box that may hold solutions of a stratum's equations.
struct Remnant {
    VariableBox box;  ///< In all the problem's variables.
    Range value;      ///< Of the objective at those solutions.
    bool sharp;       ///< As small as rounding allows.
};

/// Covers all the solutions of a stratum's equations with ever smaller boxes, a generation at a time.
class StratumSearch {
public:
    /// Where the solutions cannot be proved to lie within some radius, it looks as far as `reach`.
    StratumSearch(Stratum stratum, double scale, double reach, Work& work);

    const std::vector<Index>& tightRows() const { return stratum_.tightRows; }
    bool lacksSlopes() const { return stratum_.lacksSlopes; }
    /// Whether the boxes cover every solution, however far away.
    bool coversAll() const { return coversAll_; }
    std::size_t openCount() const { return open_.size(); }
    const std::vector<Remnant>& settled() const { return settled_; }
    /// The settled boxes and the open ones.
    std::vector<Remnant> remnants() const;
    /// The open box with the lowest bound on the objective.
    const Remnant& lowestOpen() const;

    /// Splits each open box once. Solutions at which the objective is above `most` are of no interest.
    void advance(double most);
    /// Drops the open boxes, in all the problem's variables, that this is true of.
    void discardOpen(const std::function<bool(const VariableBox&)>& isUseless);

private:
    struct Piece {
        VariableBox box;
        Remnant remnant;
        Index next;  ///< The variable to split.
    };

    void examine(VariableBox box, double most);
    void sharpenIfExact(const VariableBox& box, Remnant& remnant);

    Stratum stratum_;
    Work* work_;
    Contractor system_;
    IntervalNewton newton_;
    bool coversAll_ = true;
    int generation_ = 0;
    std::vector<Piece> open_;
    std::vector<Remnant> settled_;
};

/// Rounding hides where a flat function is least: x⁴ multiplied out leaves a cluster about 10⁻⁴ wide. One
/// that is no wider than this counts as one point, unless it is hollow.
inline constexpr double kTightCluster = 1e-3;

/// How far a witness may stand inside its constraints.
inline constexpr double kWitnessDrift = 1e-9;

/// Remnants that touch, or nearly.
struct Cluster {
    VariableBox hull;
    Range value;
    std::vector<Remnant> parts;
    bool lumped = false;  ///< The parts were too many to compare, and need not touch.

    /// The longest side, relative for large coordinates.
    double diameter() const;
    /// Whether the point is no farther outside the cluster than its boxes are wide, and `drift` more, which
    /// is relative for large coordinates.
    bool isNear(const Vector& x, double drift = kWitnessDrift) const;
    /// Whether its middle is ruled out, as that of a ring. Rounding blurs a point into no such shape.
    bool isHollow() const;
    bool countsAsPoint() const { return diameter() <= kTightCluster && !isHollow(); }
};

std::vector<Cluster> clustersOf(std::vector<Remnant> remnants, Work& work);

Vector centreOf(const VariableBox& box);

}  // namespace kktlab
