#pragma once

#include "core/solve/run/event.h"

namespace kktlab {

/// What a line search works on, for the objective as typed.
struct ShownMerit {
    std::string name;    ///< "the barrier function"
    std::string symbol;  ///< "f + φ/t", "F − φ/t"
    double sign = 1;     ///< −1 where it is the negative of what the method lowers, and so is to rise.
};
ShownMerit describeMerit(const Problem& problem, Merit merit);

/// The function whose level sets are drawn, for the objective as typed: "f", "f + φ/t", "F − ρP".
std::string reformulationSymbol(const Problem& problem, Reformulation kind);

/// "x⁽³⁾"
std::string iterateName(Index iteration);

/// A point with what is negligible shown as zero, unless that would take it into or out of the domain.
std::string formatPlace(const Problem& problem, const Vector& x, double negligible);

/// "h₁ and h₃", each in its colour.
RichText constraintList(const Problem& problem, const std::vector<Index>& rows);

/// The fewest digits, from 4 on, at which two numbers differ.
int digitsToTellApart(double a, double b);

/// How a projection onto this shape is done, as in "clipping each coordinate to the box".
std::string projectionPhrase(Shape shape);

/// Why a safeguard acted, and what it did.
RichText explainSafeguard(const Problem& problem, const event::SafeguardActed& acted);

}  // namespace kktlab
