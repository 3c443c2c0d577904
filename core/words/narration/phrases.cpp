#include "core/words/narration/phrases.h"

#include "core/model/problem/evaluator.h"

namespace kktlab {

ShownMerit describeMerit(const Problem& problem, Merit merit) {
    const bool maximizes = problem.sense() == Sense::Maximize;
    const auto ofObjective = [&](const char* name, Reformulation kind) {
        return ShownMerit{name, reformulationSymbol(problem, kind), problem.asTyped(1)};
    };
    const std::string ofNegated = maximizes ? " of −F" : "";
    switch (merit) {
    case Merit::Objective: return ofObjective("the objective", Reformulation::None);
    case Merit::Barrier: return ofObjective("the barrier function", Reformulation::Barrier);
    case Merit::Augmented: return ofObjective("the augmented Lagrangian", Reformulation::Augmented);
    case Merit::Penalized: return ofObjective("the penalized function", Reformulation::Penalty);
    case Merit::PhaseOne: return {"phase I's barrier function", "s + φ/t"};
    case Merit::NegatedDual:
        return maximizes ? ShownMerit{"the dual function", "q"}
                         : ShownMerit{"the negated dual function", "−q"};
    case Merit::Residual: return {"the residual norm", "‖r‖"};
    case Merit::L1: return {"the L1 merit" + ofNegated, "merit"};
    case Merit::Interior: return {"the merit function" + ofNegated, "merit"};
    }
    return {};
}

std::string reformulationSymbol(const Problem& problem, Reformulation kind) {
    const bool maximizes = problem.sense() == Sense::Maximize;
    if (kind == Reformulation::None) return maximizes ? "F" : "f";
    if (kind == Reformulation::Augmented) return maximizes ? "L − ρP" : "L + ρP";
    return std::string(maximizes ? "F − " : "f + ") + (kind == Reformulation::Barrier ? "φ/t" : "ρP");
}

std::string iterateName(Index iteration) {
    return "x⁽" + superscript(iteration) + "⁾";
}

std::string formatPlace(const Problem& problem, const Vector& x, double negligible) {
    const double size = std::max(1.0, maxAbs(x));
    const Vector shown = x.unaryExpr([&](double each) { return withoutNoise(each, size, negligible); });
    const bool misleads =
        !identical(shown, x) && Evaluator(problem).moveTo(shown) != Evaluator(problem).moveTo(x);
    return formatPoint(asSpan(misleads ? x : shown), 4, 0);
}

RichText constraintList(const Problem& problem, const std::vector<Index>& rows) {
    constexpr std::size_t kMostNamed = 5;
    RichText text;
    for (std::size_t i = 0; i < std::min(rows.size(), kMostNamed); ++i) {
        if (i > 0) text = text << (i + 1 == rows.size() ? " and " : ", ");
        text = text << math(problem.constraintName(rows[i]), problem.ink(rows[i]));
    }
    return rows.size() > kMostNamed ? text << " and " + std::to_string(rows.size() - kMostNamed) + " more"
                                    : text;
}

int digitsToTellApart(double a, double b) {
    int digits = 4;
    while (digits < 12 && formatNumber(a, digits) == formatNumber(b, digits)) ++digits;
    return digits;
}

std::string projectionPhrase(Shape shape) {
    switch (shape) {
    case Shape::Everything: return "doing nothing, as there are no constraints";
    case Shape::Box: return "clipping each coordinate to the box";
    case Shape::Orthant: return "setting negative coordinates to zero";
    case Shape::Ball: return "scaling back to the ball";
    case Shape::Sphere: return "scaling to the sphere";
    case Shape::HalfSpace: return "dropping a perpendicular to the half-space";
    case Shape::Affine: return "dropping a perpendicular to the equalities";
    case Shape::Polyhedron: return "solving a QP for the polyhedron's nearest point";
    case Shape::Curved: return "a numerical search, whose answer is only locally nearest";
    }
    return {};
}

RichText explainSafeguard(const Problem& problem, const event::SafeguardActed& acted) {
    const RichText lead = RichText{} << strong("Safeguard: ", Hue::Bad);
    // Curvature has the sign of the systems that the method solves.
    const RichText sense = problem.sense() == Sense::Minimize
                               ? RichText{}
                               : RichText{} << "in minimizing " << math("−F") << ", ";
    switch (acted.safeguard) {
    case Safeguard::DroppedDependentRows:
        return lead << "the equalities are dependent, which would make the KKT matrix singular, so "
                    << constraintList(problem, acted.rows) << (acted.rows.size() == 1 ? " is" : " are")
                    << " set aside as implied by the rest.";
    case Safeguard::ShiftedHessian:
        return lead << sense << "the Hessian is not positive definite along the feasible directions, so "
                    << formatNumber(acted.amount, 3) << math(" I")
                    << " is added to give the model a minimizer.";
    case Safeguard::StiffenedNormals:
        return lead
               << sense << math("∇²L")
               << " curves upward along the constraints but not across them, so curvature is added across "
               << constraintList(problem, acted.rows)
               << " only. Its effect is then taken out of the step's multipliers.";
    case Safeguard::IndefiniteHessian:
        return RichText{}
               << strong("Warning: ", Hue::Bad) << sense
               << "the Hessian curves downward along a feasible direction, so the Newton step aims at a "
                  "saddle or a maximizer of the model.";
    case Safeguard::NegativeCurvature:
        return lead << sense << "in one direction the slope vanishes but the curvature is "
                    << formatNumber(acted.amount, 3)
                    << ", so this is no minimizer and the run leaves that way.";
    case Safeguard::BlockEliminationFailed:
        return lead << sense
                    << "block elimination needs a positive definite Hessian, so the whole KKT matrix is "
                       "factored instead.";
    case Safeguard::RelaxedLinearization:
        return lead << "the linearized constraints contradict each other, so this step only misses them as "
                       "little as it can.";
    case Safeguard::ResetHessian:
        return lead << "the BFGS matrix gave no usable step, so it starts again from " << math("I") << ".";
    case Safeguard::RegularizedEqualities:
        return lead << "the equalities' gradients are dependent here, so a small negative diagonal keeps the "
                       "KKT matrix nonsingular.";
    case Safeguard::AmbiguousProjection:
        return lead << "every point of the sphere is equally near its centre, so the projection is not "
                       "unique and one is picked.";
    }
    return {};
}

}  // namespace kktlab
