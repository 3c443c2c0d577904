#include "core/study/value_curve.h"

#include "core/language/compiler.h"
#include "core/model/base/words.h"
#include "core/solve/methods/methods.h"
#include "core/solve/methods/sensitivity.h"
#include "core/solve/methods/solve.h"
#include "core/solve/proof/prove.h"
#include "core/solve/proof/solution.h"
#include "core/solve/steps/applicability.h"
#include "core/study/sweep.h"
#include "core/words/export/printing.h"

namespace kktlab {
namespace {

constexpr int kEvenValueSamples = 48;
constexpr int kValueHalvings = 9;
constexpr std::size_t kMostValueSamples = 200;
constexpr Index kMostVariablesForActiveSets = 200;
/// Beside the spread of the charted values: smaller differences cannot be seen.
constexpr double kVisibleValue = 1e-4;

using Family = std::function<Problem(double)>;

/// Calls visit(row, side, shiftPerUnit) for the right and then the left side of each scalar constraint.
template <class Visit>
void forEachSide(const ProblemFile& file, Visit visit) {
    for (std::size_t i = 0; i < file.syntax.constraints.size(); ++i) {
        const ConstraintSyntax& constraint = file.syntax.constraints[i];
        if (file.layout.firstPlaces[i + 1] != file.layout.firstPlaces[i] + 1) continue;
        const double sign = constraint.relation == Relation::GreaterEqual ? -1 : 1;
        visit(file.problem.rowAt(file.layout.firstPlaces[i]), constraint.right, sign);
        visit(file.problem.rowAt(file.layout.firstPlaces[i]), constraint.left, -sign);
    }
}

Family ofParameter(ValueCurve& curve, const ProblemFile& file, const ParameterInfo& parameter,
                   std::string_view text, const ReadOptions& options) {
    curve.axis = RichText{} << math(displayName(parameter.name));
    curve.here.at = parameter.value;
    curve.range = parameter.slider();
    forEachSide(file, [&](Index row, const Syntax& side, double sign) {
        if (side.kind != Syntax::Kind::Name || side.text != parameter.name || !standsOnce(side, file.syntax))
            return;
        curve.row = row;
        curve.shiftPerUnit = sign;
    });
    return [text, own = options, name = parameter.name](double value) mutable {
        own.parameters[name] = value;
        return readProblem(text, own).problem;
    };
}

/// The axis is the constraint's bound where one side is a number, and otherwise the change in it.
Family ofConstraint(ValueCurve& curve, const ProblemFile& file, Index row) {
    curve.row = row;
    bool found = false;
    forEachSide(file, [&](Index each, const Syntax& side, double sign) {
        if (each != row || found) return;
        const std::string written = printExpression(side, Notation::Plain);
        const auto parameter = std::ranges::find(file.parameters, written, &ParameterInfo::name);
        const auto bound = parameter != file.parameters.end() ? parameter->value : evaluateConstant(written);
        found = bound.has_value();
        curve.here.at = bound.value_or(0);
        curve.shiftPerUnit = found ? sign : 1;
    });
    curve.axis = RichText{} << (found ? "the bound of " : "the relaxation of ")
                            << math(file.problem.constraintName(row));
    return [problem = file.problem, row, here = curve.here.at, sign = curve.shiftPerUnit](double value) {
        return withShiftedConstraint(problem, row, sign * (value - here));
    };
}

/// As far each way as the bound is from 0, and far enough for a slack constraint to bind.
Range rangeOfBound(const ValueCurve& curve, const Vector& x) {
    Evaluator at(curve.problem, x);
    const double natural =
        curve.here.at != 0 ? std::abs(curve.here.at) : at.constraintGradient(*curve.row).norm() * x.norm();
    const double reach = std::max(natural, 1.5 * std::abs(at.constraints()[*curve.row]));
    return Range::around(curve.here.at, 2 * (reach > kAnswerNoise && reach < kHuge ? reach : 1));
}

class ValueTracer {
public:
    ValueTracer(ValueCurve& curve, Family family, const StopCheck& stop)
        : curve_(curve), family_(std::move(family)), stop_(stop) {}

    void solveHere(const Vector& start) {
        certificate_ = prove(curve_.problem, stop_);
        curve_.here = sampleOf(curve_.here.at, curve_.problem, certificate_, start);
        if (curve_.here.x.size() == 0 || start.size() > kMostVariablesForActiveSets) return;
        // Where tied optimizers disagree, the curve has a corner.
        if (curve_.row ? multipliersMayVary(curve_.problem, certificate_)
                       : mayHaveMoreOptimizers(certificate_))
            return;
        curve_.slope = slopeAt(curve_.here.x);
        for (const Optimizer& tied : certificate_.optima) {
            if (!(std::abs(slopeAt(tied.x) - curve_.slope) <= kVisibleValue * std::abs(curve_.slope)))
                curve_.slope = kNaN;
        }
    }

    void sampleAll(const std::function<void(const ValueCurve&)>& progress) {
        std::vector<ValueSample>& samples = curve_.samples;
        for (int i = 0; i <= kEvenValueSamples && !stopped(stop_); ++i) {
            samples.push_back(
                solveAt(curve_.range.at(1.0 * i / kEvenValueSamples),
                        samples.empty() || samples.back().x.size() == 0 ? curve_.here : samples.back()));
            if (progress) progress(curve_);
        }
        const double spread = spreadOfValues();
        for (int halving = 0; halving < kValueHalvings; ++halving) {
            for (std::size_t i = 1;
                 i < samples.size() && samples.size() < kMostValueSamples && !stopped(stop_); ++i) {
                const ValueSample& a = samples[i - 1];
                const ValueSample& b = samples[i];
                if (std::isfinite(a.value) == std::isfinite(b.value) && a.pushing == b.pushing &&
                    !(std::abs(a.value - b.value) > spread / 16))
                    continue;
                ValueSample middle = solveAt((a.at + b.at) / 2, a.x.size() > 0 ? a : b);
                samples.insert(samples.begin() + static_cast<std::ptrdiff_t>(i++), std::move(middle));
            }
        }
    }

    /// Kelley's cutting planes on the dual function. Points of the curve bound it from above, and the proved
    /// minimum of the Lagrangian from below.
    std::optional<DualBound> findDualBound() {
        const ValueSample& here = curve_.here;
        if (!curve_.row || !here.proved || !std::isfinite(here.value)) return std::nullopt;
        const Vector& multipliers = certificate_.optima.front().multipliers;
        const double multiplier = multipliers.size() > 0 ? multipliers[*curve_.row] : kNaN;
        // A linear program has no gap, but a rounded price could make its Lagrangian unbounded.
        if (isPolyhedral(curve_.problem) && curve_.problem.objectiveStructure().degree <= Degree::Affine &&
            std::isfinite(multiplier))
            return DualBound{here.value, -curve_.shiftPerUnit * multiplier, true, false};
        std::vector<Point> known{{0, here.value}};
        for (const ValueSample& sample : curve_.samples) {
            if (std::isfinite(sample.value))
                known.push_back({curve_.shiftPerUnit * (sample.at - here.at), sample.value});
        }
        const double visible = kVisibleValue * spreadOfValues();
        std::optional<DualBound> bound;
        for (int round = 0; round < 30 && !stopped(stop_); ++round) {
            auto [highest, price] = lowestChord(known);
            if (bound && highest - bound->value <= visible)
                return DualBound{bound->value, bound->slope, true, here.value - highest > 10 * visible};
            if (round == 0 && highest > here.value - visible && std::isfinite(multiplier)) price = multiplier;
            const Certificate relaxed =
                prove(withPricedConstraint(curve_.problem, *curve_.row, price), stop_);
            if (relaxed.value.low > (bound ? bound->value : -kInfinity))
                bound = {relaxed.value.low, -price * curve_.shiftPerUnit, false, false};
            if (relaxed.optima.empty()) break;
            for (const Optimizer& optimizer : relaxed.optima) {
                const Evaluator at(curve_.problem, optimizer.x);
                known.push_back({at.constraints()[*curve_.row], at.objective()});
            }
        }
        if (bound) return bound;
        // Of a bounded objective, every price but zero may leave the Lagrangian unbounded.
        const double unpriced = prove(withPricedConstraint(curve_.problem, *curve_.row, 0), stop_).value.low;
        return unpriced > -kInfinity ? std::optional(DualBound{unpriced, 0, false, false}) : std::nullopt;
    }

private:
    double spreadOfValues() const {
        Range values;
        for (const ValueSample& sample : curve_.samples) {
            if (std::isfinite(sample.value)) values.include(sample.value);
        }
        return values.empty()
                   ? 0
                   : std::max(values.size(), kProvedWidth * std::abs(values.centre()) / kVisibleValue);
    }

    /// Of the chords across 0, the height there and minus the slope. For an inequality none rises.
    std::pair<double, double> lowestChord(const std::vector<Point>& points) const {
        std::pair lowest{kInfinity, 0.0};
        const bool inequality = !curve_.problem.isEquality(*curve_.row);
        for (const Point a : points) {
            for (const Point b : points) {
                const double price =
                    inequality ? std::max(0.0, (a.y - b.y) / (b.x - a.x)) : (a.y - b.y) / (b.x - a.x);
                if (a.x <= 0 && b.x > 0) lowest = std::min(lowest, {a.y + price * a.x, price});
            }
        }
        return lowest;
    }

    /// By the envelope theorem, the derivative of the Lagrangian in the subject.
    double slopeAt(const Vector& x) const {
        const Judgement judgement = estimateJudgement(curve_.problem, x);
        if (!judgement.kkt || !judgement.regular) return kNaN;
        if (curve_.row) return -curve_.shiftPerUnit * judgement.multipliers[*curve_.row];
        const double step = 1e-6 * (curve_.here.at != 0 ? std::abs(curve_.here.at) : curve_.range.size());
        const auto lagrangian = [&](double value) {
            const auto problem = problemAt(value);
            if (!problem) return kNaN;
            const Evaluator at(*problem, x);
            return at.objective() + judgement.multipliers.dot(at.constraints());
        };
        return (lagrangian(curve_.here.at + step) - lagrangian(curve_.here.at - step)) / (2 * step);
    }

    /// None where the text cannot be read with this value, or means a problem of another shape.
    std::optional<Problem> problemAt(double value) const {
        try {
            Problem problem = family_(value);
            if (problem.variables() != curve_.problem.variables() ||
                problem.constraintCount() != curve_.problem.constraintCount())
                return std::nullopt;
            return problem;
        } catch (const ProblemError&) {
            return std::nullopt;
        }
    }

    ValueSample solveAt(double value, const ValueSample& near) {
        // A proof that fails takes all its allowance, so a family that is too hard is not tried throughout.
        constexpr int kMostFailedProofs = 3;
        const auto problem = problemAt(value);
        if (!problem) return {value};
        const Certificate certificate =
            failedProofs_ < kMostFailedProofs ? prove(*problem, stop_) : Certificate{};
        if (certificate.answer == Answer::Unknown) ++failedProofs_;
        return sampleOf(value, *problem, certificate,
                        near.x.size() > 0 ? near.x : Vector(Vector::Ones(problem->variableCount())));
    }

    ValueSample sampleOf(double at, const Problem& problem, const Certificate& certificate,
                         const Vector& near) const {
        if (certificate.answer == Answer::Infeasible) return {at, kInfinity, true};
        if (certificate.answer == Answer::Unbounded) return {at, -kInfinity, true};
        if (certificate.answer == Answer::NotAttained) return {at};
        ValueSample sample{at, kNaN, !certificate.optima.empty()};
        if (sample.proved) {
            sample.x = std::ranges::min_element(certificate.optima, {}, [&](const Optimizer& each) {
                           return (each.x - near).norm();
                       })->x;
        } else {
            const Outcome outcome = optimize(problem, certificate.bestPoint.value_or(near),
                                             Settings(autoMethod()), {nullptr, stop_, 1, noProofYet()});
            if (outcome.status != Status::Converged) return sample;
            sample.x = outcome.x;
        }
        sample.value = Evaluator(problem, sample.x).objective();
        if (near.size() > kMostVariablesForActiveSets) return sample;
        const Judgement judgement = estimateJudgement(problem, sample.x);
        for (const Index row : judgement.active) {
            if (!problem.isEquality(row) && std::ranges::count(judgement.weak, row) == 0)
                sample.pushing.push_back(row);
        }
        return sample;
    }

    ValueCurve& curve_;
    Family family_;
    const StopCheck& stop_;
    Certificate certificate_;
    int failedProofs_ = 0;
};

}  // namespace

ValueSubject readValueSubject(std::string_view text) {
    if (trimmed(text).empty()) throw UsageError("Name a constraint or a parameter, as in “g1” or “c=0:4”.");
    if (text.find('=') == std::string_view::npos) return {std::string(trimmed(text))};
    const SweepRange range = readSweepRange(text);
    return {range.name, range.values};
}

std::string constraintId(const Problem& problem, Index row) {
    std::string own = problem.constraintName(row);
    if (problem.isNamed(row) &&
        std::ranges::all_of(own, [](char c) { return isAsciiLetter(c) || isDigit(c) || c == '_'; }))
        return own;
    return constraintCode(problem, row);
}

std::optional<Index> findConstraint(const Problem& problem, const std::string& name) {
    for (Index row = 0; row < problem.constraintCount(); ++row) {
        if (constraintId(problem, row) == name || problem.constraintName(row) == displayName(name))
            return row;
    }
    return std::nullopt;
}

bool hasValueSubject(const ProblemFile& file, const std::string& name) {
    return std::ranges::count(file.parameters, name, &ParameterInfo::name) > 0 ||
           findConstraint(file.problem, name);
}

std::optional<ValueSubject> usualValueSubject(const ProblemFile& file, const Vector& multipliers) {
    for (Index row = 0; row < multipliers.size(); ++row) {
        if (std::abs(multipliers[row]) > kAnswerNoise * maxAbs(multipliers))
            return ValueSubject{constraintId(file.problem, row)};
    }
    if (!file.parameters.empty()) return ValueSubject{file.parameters[0].name};
    if (file.problem.constraintCount() > 0) return ValueSubject{constraintId(file.problem, 0)};
    return std::nullopt;
}

ValueCurve traceValue(std::string_view text, const ReadOptions& options, const ValueSubject& subject,
                      const ValueControl& control) {
    const ProblemFile file = readProblem(text, options);
    if (!hasValueSubject(file, subject.name))
        throw UsageError("There is no constraint or parameter " + inQuotes(subject.name) + ".");
    ValueCurve curve{file.problem, subject};
    const auto parameter = std::ranges::find(file.parameters, subject.name, &ParameterInfo::name);
    const Family family = parameter != file.parameters.end()
                              ? ofParameter(curve, file, *parameter, text, options)
                              : ofConstraint(curve, file, *findConstraint(file.problem, subject.name));
    ValueTracer tracer(curve, family, control.stop);
    tracer.solveHere(file.start);
    if (curve.range.empty())
        curve.range = rangeOfBound(curve, curve.here.x.size() > 0 ? curve.here.x : file.start);
    curve.range = subject.range.value_or(curve.range);

    std::vector<Problem> ends;
    try {
        ends = {family(curve.range.low), family(curve.range.high)};
    } catch (const ProblemError&) {
        // The samples will show where the problem is not defined.
    }
    const ValueCurve* old = control.previous;
    if (old != nullptr && !ends.empty() && old->ends == ends && old->range == curve.range &&
        old->subject == subject) {
        curve.samples = old->samples;
    } else {
        tracer.sampleAll(control.progress);
    }
    if (!stopped(control.stop)) curve.ends = std::move(ends);
    curve.dual = tracer.findDualBound();
    curve.complete = !stopped(control.stop);
    return curve;
}

}  // namespace kktlab
