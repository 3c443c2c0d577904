#include "core/words/narration/system_names.h"

#include "core/model/linalg/dense.h"

namespace kktlab {
namespace {

SystemNames plainNames(SystemKind kind) {
    switch (kind) {
    case SystemKind::Newton: return {"∇²f", "Δx", "−∇f"};
    case SystemKind::Quadratic: return {"Q", "x", "−r", "A", "λ", "b"};
    case SystemKind::Reduced: return {"Fᵀ∇²f F", "Δz", "−Fᵀ∇f"};
    case SystemKind::Residual: return {"∇²f", "Δx", "−∇f − Aᵀλ", "A", "Δλ", "b − Ax"};
    case SystemKind::Dual: return {"A(∇²f)⁻¹Aᵀ", "Δλ", "Ax − b"};
    case SystemKind::Lagrange: return {"∇²L", "Δx", "−∇L", "J", "Δλ", "−h"};
    case SystemKind::Sqp: return {"M", "Δx", "−∇f", "J", "λ̃", "−c"};
    case SystemKind::Barrier: return {"∇²f + ∇²φ/t", "Δx", "−∇f − ∇φ/t"};
    case SystemKind::PhaseOne: return {"∇²φ/t", "Δ(x, s)", "−∇(s + φ/t)"};
    case SystemKind::PrimalDual: return {"∇²L + Σ(μᵢ/sᵢ)∇gᵢ∇gᵢᵀ", "Δx", "−r", "J", "Δλ", "−h"};
    case SystemKind::Penalty: return {"∇²f + ρ∇²P", "Δx", "−∇f − ρ∇P"};
    case SystemKind::Augmented: return {"∇²(L + ρP)", "Δx", "−∇(L + ρP)"};
    }
    return {};
}

std::string meaningOfInertia(const LinearSystem& system) {
    if (system.inertia.zero > 0) return "the matrix is singular";
    const std::string where = system.rows.empty() ? "" : " along the constraints";
    if (system.inertia.positive == system.unknowns) return "the model curves upward" + where;
    if (system.inertia.negative == system.unknowns) return "the model curves downward" + where;
    return "the model is a saddle" + where;
}

std::string describeElimination(const LinearSystem& system) {
    const auto whole = static_cast<double>(system.unknowns + std::ssize(system.rows));
    const std::string reduced = " of order " + std::to_string(system.rows.size());
    const std::string how =
        system.form == Curvature::Form::LogDet
            ? "The log-det elimination, through X's Cholesky factor, leaves one system" + reduced
        : system.form != Curvature::Form::Diagonal ? "Block elimination leaves one system" + reduced
        : system.reducedPattern.side() > 0
            ? "The Hessian is diagonal, so block elimination leaves the sparse ADAᵀ" + reduced +
                  " for sparse Cholesky"
            : "The Hessian is diagonal, so block elimination leaves only ADAᵀ" + reduced;
    return how + ": about " + formatNumber(roundToDigits(system.operations, 2)) +
           " operations, where LDLᵀ of the whole takes " +
           formatNumber(roundToDigits(whole * whole * whole / 3, 2)) + ".";
}

}  // namespace

SystemNames namesOf(const LinearSystem& system) {
    SystemNames names = plainNames(system.kind);
    if (system.shift > 0 && system.kind != SystemKind::Sqp) names.hessian += " + δI";
    return names;
}

RichText assessSystem(const LinearSystem& system) {
    const Inertia& inertia = system.inertia;
    RichText text = RichText{} << strong("Inertia ")
                               << std::to_string(inertia.positive) + " positive, " +
                                      std::to_string(inertia.negative) + " negative, " +
                                      std::to_string(inertia.zero) + " zero: " + meaningOfInertia(system) +
                                      ".";
    if (system.matrix.size() > 0 && system.matrix.rows() <= 100) {
        text = text << strong("\nCondition number ")
                    << formatNumber(inertia.zero > 0 ? kInfinity : conditionNumber(system.matrix), 3);
    }
    if (system.shift > 0)
        text = text << "\nThe Hessian was shifted by " << math("δ") << " = " << formatNumber(system.shift, 3)
                    << ".";
    if (system.kind == SystemKind::PhaseOne)
        text = text
               << "\nHere " << math("φ")
               << " includes a multiple of the squared distance from the start, so that it has a minimizer.";
    if (system.rows.empty() || system.kind == SystemKind::Sqp || inertia.zero > 0) return text;
    return text << (system.route == KktRoute::Block ? "\n" + describeElimination(system)
                                                    : "\nSolved by factoring the whole matrix as LDLᵀ.");
}

}  // namespace kktlab
