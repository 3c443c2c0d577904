#include "core/words/narration/answer_card.h"

#include "core/model/base/tolerances.h"
#include "core/model/base/words.h"
#include "core/model/problem/evaluator.h"
#include "core/words/narration/answers.h"
#include "core/words/narration/closed_form.h"
#include "core/words/narration/table.h"
#include "core/words/narration/verdict.h"

namespace kktlab {
namespace {

using Standing = Solution::Standing;

constexpr Index kMostCardLines = 12;
constexpr int kAnswerDigits = 6;

std::string extremeWord(const Problem& problem) {
    return problem.sense() == Sense::Minimize ? "minimum" : "maximum";
}

RichText assignment(const std::string& name, const std::string& value, Ink ink = {}) {
    return RichText{} << math(name, ink) << " = " << value;
}

std::string coordinateOf(const Vector& x, Index i, double doubt) {
    return exactly(withoutNoise(x[i], maxAbs(x)), doubt * std::max(1.0, std::abs(x[i])));
}

/// As for sin(x)/x, where a run ends beside 0 and its digits say 0.
bool isShownOutsideDomain(const Problem& problem, const Solution::Point& point) {
    const Vector shown = point.judgement.x.unaryExpr(
        [&](double each) { return std::abs(each) <= point.doubt ? 0 : roundToDigits(each, kAnswerDigits); });
    return !point.judgement.proved &&
           (!Evaluator(problem).moveTo(shown) || Evaluator(problem, point.judgement.x).isOnPole());
}

/// "x = 1, y = 2"
RichText namedPoint(const Problem& problem, const Vector& x, double doubt, Index most = kMostCardLines) {
    RichText text;
    for (Index i = 0; i < std::min(x.size(), most); ++i)
        text = text << (i > 0 ? ", " : "")
                    << assignment(displayName(problem.variables()[i]), coordinateOf(x, i, doubt));
    return x.size() > most ? text << ", …" : text;
}

RichText valueOf(const ProblemFile& file, const Solution& solution) {
    const Range proved = valueAsTyped(solution.problem, *solution.certificate);
    const Solution::Point& point = solution.points[0];
    const double found = solution.problem.asTyped(point.judgement.objective);
    Evaluator at(solution.problem, point.judgement.x);
    if (!solution.certificate->optima.empty())
        return assignment(nameOfObjective(file),
                          exactly(proved.contains(0) ? 0 : found, proved.size() / 100));
    const double rounding = at.isOnPole() ? 0 : 4 * at.objectiveRounding();
    const bool rough = Range{1e-3 * std::abs(found), std::abs(found)}.contains(rounding) && found != 0;
    return RichText{} << math(nameOfObjective(file)) << (rough ? " ≈ " : " = ")
                      << exactly(found, std::max(point.doubt / 10 * std::abs(found), rounding));
}

/// An optimal segment is given by its ends, since any one point of it would be arbitrary.
bool isSegment(const Solution& solution) {
    return solution.points.size() == 1 && solution.points[0].curve.shape == OptimalCurve::Shape::Segment;
}

RichText endOf(const Solution& solution, bool last) {
    const std::vector<Vector>& along = solution.points[0].curve.points;
    return namedPoint(solution.problem, last ? along.back() : along.front(), kTypedPrecision);
}

RichText describeSpread(const Solution& solution, const Solution::Point& point) {
    const Problem& problem = solution.problem;
    const std::vector<Vector>& along = point.curve.points;
    const auto place = [&](const Vector& x) {
        return withClosedForm(
            x.unaryExpr([&](double each) { return withoutNoise(each, maxAbs(x), kTypedPrecision); }));
    };
    const std::string lead = problem.variableCount() == 1 ? "interval" : "segment";
    if (point.spread == Spread::Undecided) return RichText{} << "There may be other points with this value.";
    if (point.spread != Spread::Continuum) return {};
    switch (along.empty() ? OptimalCurve::Shape::Other : point.curve.shape) {
    case OptimalCurve::Shape::Segment:
        return RichText{} << "The whole " << lead << " from " << place(along.front()) << " to "
                          << place(along.back()) << " is optimal.";
    case OptimalCurve::Shape::Ray: {
        const Vector direction = along.back() - along.front();
        return RichText{} << "The ray from " << place(along.front()) << " along "
                          << formatPoint(asSpan(direction / maxAbs(direction)), 4, kAnswerNoise)
                          << " is optimal, as far as it was followed.";
    }
    case OptimalCurve::Shape::Loop:
        return RichText{} << "A whole closed curve through this point is optimal.";
    case OptimalCurve::Shape::Other: break;
    }
    return RichText{} << (solution.points.size() > 1 ? "At least one of them lies in"
                                                     : "This is one point of")
                      << " a continuum of optimal points.";
}

bool mentionsVariable(const Syntax& syntax, const ProblemFile& file) {
    if (syntax.kind == Syntax::Kind::Name || syntax.kind == Syntax::Kind::Element)
        return std::ranges::count(file.parameters, syntax.text, &ParameterInfo::name) == 0 &&
               syntax.text != "pi" && syntax.text != "e";
    return std::ranges::any_of(syntax.operands,
                               [&](const Syntax& operand) { return mentionsVariable(operand, file); });
}

/// What raising the constraint's constant side does to the optimal value, at first order.
RichText meaningOf(const ProblemFile& file, const Solution& solution, Index row, double multiplier) {
    const Problem& problem = solution.problem;
    const std::vector<Index>& firsts = file.layout.firstPlaces;
    const auto next = std::ranges::upper_bound(firsts, problem.writtenPlace(row));
    const ConstraintSyntax& written = file.syntax.constraints[next - firsts.begin() - 1];
    const bool onLeft = !mentionsVariable(written.left, file) && mentionsVariable(written.right, file);
    const Syntax& side = onLeft ? written.left : written.right;
    const double slope =
        problem.asTyped(onLeft == (written.relation == Relation::GreaterEqual) ? -multiplier : multiplier);
    // Against a zero, the amount that is meant stands on the other side.
    const bool constant = !mentionsVariable(side, file) && side.text != "0";
    const std::string plainly = std::string("Adding one to its ") + (onLeft ? "left" : "right") + " side";
    const bool alone = next[0] - next[-1] == 1 && standsOnce(side, file.syntax);
    const std::string cause =
        problem.isNamed(row) && constant ? "One more unit of " + problem.constraintName(row)
        : !alone                         ? plainly
        : side.kind == Syntax::Kind::Negate && side.operands[0].kind == Syntax::Kind::Number
            ? "Raising the −" + side.operands[0].text.substr(0, 30) + " by one"
        : side.kind == Syntax::Kind::Number && constant ? "Raising the " + side.text.substr(0, 30) + " by one"
        : side.kind == Syntax::Kind::Name && constant
            ? "Raising " + displayName(side.text.substr(0, 30)) + " by one"
            : plainly;
    return RichText{} << TextSpan{cause + (slope > 0 ? " raises the " : " lowers the ") +
                                      (solution.standing == Standing::Global ? "" : "local ") +
                                      extremeWord(problem) + " by about " + formatNumber(std::abs(slope), 3) +
                                      ", to first order.",
                                  Hue::Muted};
}

void addConstraints(AnswerCard& card, const ProblemFile& file, const Solution& solution) {
    const Problem& problem = solution.problem;
    const Solution::Point& point = solution.points[0];
    const Judgement& judgement = point.judgement;
    if (judgement.grounds == Grounds::Untested || judgement.active.size() + judgement.violated.size() <
                                                      static_cast<std::size_t>(problem.equalityCount()))
        return;
    if (solution.points.size() > 1 && problem.constraintCount() > 0)
        card.details.push_back(RichText{} << TextSpan{"At the first of these points:", Hue::Muted});
    const bool varying = multipliersMayVary(problem, *solution.certificate);
    if (varying && isSegment(solution) && problem.constraintCount() > 0)
        card.details.push_back(RichText{} << TextSpan{"Midway between the ends:", Hue::Muted});
    const Vector values = Evaluator(problem, judgement.x).constraints();
    for (Index place = 0; place < std::min(problem.constraintCount(), kMostCardLines); ++place) {
        const Index row = problem.rowAt(place);
        const bool binds = std::ranges::count(judgement.active, row) > 0;
        RichText line =
            RichText{} << math(problem.constraintName(row), problem.ink(row))
                       << (binds                             ? " binds"
                           : isSegment(solution) && !varying ? " is slack between the ends"
                                                             : " is slack by " + formatNumber(-values[row]));
        const double multiplier = judgement.kkt ? judgement.multipliers[row] : kNaN;
        if (judgement.kkt && judgement.regular)
            line = line << ", "
                        << assignment(
                               problem.multiplierName(row),
                               exactly(problem.shown(multiplier), 10 * point.doubt * std::abs(multiplier)),
                               problem.ink(row));
        // Of tied points with different multipliers, a change favours one, so the value has no slope.
        const bool shared =
            !varying && std::ranges::all_of(solution.points, [&](const Solution::Point& each) {
                return each.judgement.kkt && std::abs(each.judgement.multipliers[row] - multiplier) <=
                                                 kTypedPrecision * std::abs(multiplier);
            });
        card.details.push_back(shared && judgement.regular && multiplier != 0
                                   ? line << ".\n"
                                          << meaningOf(file, solution, row, multiplier)
                                   : line << ".");
    }
    if (problem.constraintCount() > kMostCardLines)
        card.details.push_back(
            RichText{} << "… and " + counted(problem.constraintCount() - kMostCardLines, "more constraint") +
                              ".");
    if (judgement.regular && judgement.kkt) return;
    card.details.push_back(
        RichText{}
        << (judgement.kkt ? "The binding constraints are dependent, so their multipliers need not be unique."
            : !judgement.hasSlopes()
                ? "A function has a kink or the edge of its domain here, so the KKT conditions do not apply."
            : !judgement.regular ? "The point is irregular, and has no multipliers."
                                 : ""));
    if (card.details.back().plain().empty()) card.details.pop_back();
}

RichText headlineOf(const Solution& solution) {
    const Certificate& certificate = *solution.certificate;
    const std::string extreme = extremeWord(solution.problem);
    const auto with = [](const std::string& words, Hue hue, const std::string& mark) {
        return RichText{} << strong(words, hue) << TextSpan{"  " + mark, Hue::Muted};
    };
    if (!solution.missingSigns.empty())
        return with("Global " + extreme + " if " + describeSigns(solution.problem, solution.missingSigns),
                    Hue::Good, "proved");
    if (certificate.answer == Answer::Infeasible) return with("No feasible point", Hue::Bad, "proved");
    if (certificate.rulesOutOptimum()) return with("No " + extreme, Hue::Bad, "proved");
    switch (solution.standing) {
    case Standing::Global: return with("Global " + extreme, Hue::Good, "proved");
    case Standing::Local:
        return with("Local " + extreme, Hue::Text,
                    certificate.argument == Argument::Pending ? "proving…" : "not proved global");
    case Standing::Unproved:
        return with("Best point found", Hue::Text,
                    certificate.argument == Argument::Pending ? "proving…" : "not proved");
    case Standing::None: break;
    }
    return certificate.argument == Argument::Pending
               ? with("Looking for the " + extreme + "…", Hue::Text, "")
               : with("The " + extreme + " is not known", Hue::Text, "");
}

RichText sentenceFor(const ProblemFile& file, const Solution& solution) {
    const Problem& problem = solution.problem;
    const Certificate& certificate = *solution.certificate;
    if (solution.points.empty() || (certificate.rulesOutOptimum() && solution.missingSigns.empty()))
        return certificate.argument == Argument::Pending ? RichText{} << headlineOf(solution).spans[0]
                                                         : RichText{} << describeAnswer(problem, certificate);
    const Solution::Point& first = solution.points[0];
    if (isSegment(solution))
        return RichText{} << headlineOf(solution).spans[0] << ": " << valueOf(file, solution)
                          << " all the way from " << endOf(solution, false) << " to " << endOf(solution, true)
                          << ".";
    RichText text = RichText{} << headlineOf(solution).spans[0] << ": " << valueOf(file, solution) << " at "
                               << namedPoint(problem, first.judgement.x, first.doubt, 4);
    if (solution.points.size() > 1)
        text = text << ", and at " << counted(std::ssize(solution.points) - 1, "more point");
    return text << (first.spread == Spread::Continuum ? ", among a continuum." : ".");
}

}  // namespace

std::string nameOfObjective(const ProblemFile& file) {
    const std::string name =
        file.syntax.objectiveName.empty() ? objectiveSymbol(file.problem) : file.syntax.objectiveName;
    return std::ranges::count(file.problem.variables(), name) > 0 ? "objective" : displayName(name);
}

std::string nameOfPoint(const Problem& problem) {
    std::string text;
    for (Index i = 0; i < std::min(problem.variableCount(), kMostCardLines); ++i)
        text += (i > 0 ? ", " : "") + displayName(problem.variables()[i]);
    return problem.variableCount() == 1
               ? text
               : "(" + text + (problem.variableCount() > kMostCardLines ? ", …)" : ")");
}

std::string exactly(double value, double doubt) {
    if (std::abs(value) <= doubt) return "0";
    const int digits = static_cast<int>(
        std::clamp(std::log10(std::abs(value) / doubt), 1.0, static_cast<double>(kAnswerDigits)));
    // All the digits of a whole number, which rounding would make look like another.
    if (digits == kAnswerDigits && std::abs(value) < 1e12 && std::abs(value) >= 1e3 &&
        std::abs(value - std::round(value)) <= kAccumulatedNoise * std::abs(value))
        return formatFixed(value, 0);
    const bool shownExactly =
        std::abs(roundToDigits(value, digits) - value) <= kAccumulatedNoise * std::abs(value);
    const auto form = shownExactly || digits < kAnswerDigits ? std::nullopt : closedForm(value);
    return (form ? *form + " ≈ " : "") + formatNumber(value, digits);
}

AnswerCard answerCard(const ProblemFile& file, const Solution& solution) {
    const Problem& problem = solution.problem;
    const Certificate& certificate = *solution.certificate;
    AnswerCard card{headlineOf(solution)};
    const bool pending = certificate.argument == Argument::Pending;
    const bool stated = certificate.answer == Answer::Optimum && certificate.periods.size() == 0;
    const bool provedAtPoint = certificate.answer == Answer::Unknown && certificate.optima.empty() &&
                               solution.standing == Standing::Global && solution.missingSigns.empty();
    if (provedAtPoint)
        card.grounds = describeVerdict(problem, solution.points[0].judgement);
    else if (!pending)
        card.grounds = RichText{} << (stated ? ""
                                             : (solution.missingSigns.empty()
                                                    ? ""
                                                    : "It is proved best among the points with " +
                                                          describeSigns(problem, solution.missingSigns) +
                                                          ". Without that condition: ") +
                                                   describeAnswer(problem, certificate) + " ")
                                  << describeArgument(problem, certificate);
    if (solution.points.empty()) return card;
    const bool onlyLocal = certificate.rulesOutOptimum() && solution.missingSigns.empty();
    card.values.push_back(RichText{} << (onlyLocal ? "Only a local one: " : "") << valueOf(file, solution));
    const Solution::Point& first = solution.points[0];
    if (isSegment(solution))
        card.values.insert(card.values.end(), {RichText{} << "from " << endOf(solution, false),
                                               RichText{} << "to " << endOf(solution, true)});
    for (Index i = 0; solution.points.size() == 1 && !isSegment(solution) &&
                      i < std::min(first.judgement.x.size(), kMostCardLines);
         ++i)
        card.values.push_back(
            assignment(displayName(problem.variables()[i]), coordinateOf(first.judgement.x, i, first.doubt)));
    for (Index i = 0; solution.points.size() > 1 && i < std::min(std::ssize(solution.points), kMostCardLines);
         ++i)
        card.values.push_back(
            RichText{} << (i == 0 ? "at " : "and ")
                       << namedPoint(problem, solution.points[i].judgement.x, solution.points[i].doubt));
    if (const Index more =
            (solution.points.size() == 1 ? first.judgement.x.size() : std::ssize(solution.points)) -
            kMostCardLines;
        more > 0)
        card.values.push_back(RichText{}
                              << "… and " + counted(more, solution.points.size() == 1 ? "more variable"
                                                                                      : "more point"));
    for (const Solution::Point& point : solution.points) {
        const RichText spread = describeSpread(solution, point);
        if (!spread.spans.empty() && (card.details.empty() || card.details.back().plain() != spread.plain()))
            card.details.push_back(spread);
    }
    if (first.spread == Spread::Continuum &&
        (certificate.argument != Argument::ConvexProblem ||
         first.curve.shape == OptimalCurve::Shape::Other) &&
        !first.curve.points.empty())
        card.details.push_back(RichText{} << "Other points may be optimal too.");
    if (isShownOutsideDomain(problem, first))
        card.details.push_back(
            RichText{}
            << "A function has no value at exactly this point, so the value may only be approached.");
    addConstraints(card, file, solution);
    return card;
}

std::string AnswerCard::plain() const {
    std::string text =
        headline.spans[0].text +
        (headline.spans[1].text.size() > 2 ? " (" + headline.spans[1].text.substr(2) + ")" : "") + "\n";
    for (const RichText& line : values) text += "  " + line.plain() + "\n";
    for (const RichText& line : details) {
        std::string words = line.plain();
        std::ranges::replace(words, '\n', ' ');
        text += words + "\n";
    }
    return text + (grounds.spans.empty() ? "" : grounds.plain() + "\n");
}

RichText answerSentence(const ProblemFile& file, const std::vector<Solution>& solutions) {
    RichText text;
    for (const Solution& solution : solutions)
        text = text << (text.spans.empty() ? "" : " ") << sentenceFor(file, solution);
    return text;
}

RichText describeRole(const Problem& problem, const Candidate& candidate) {
    const Judgement& judgement = candidate.judgement;
    const bool kink = !judgement.hasSlopes();
    const bool corner = std::ssize(judgement.active) >= problem.variableCount() &&
                        std::ssize(judgement.active) > problem.equalityCount();
    const std::string place = kink                           ? "kink or edge"
                              : !judgement.regular           ? "irregular point"
                              : !corner                      ? ""
                              : problem.variableCount() == 1 ? "end point"
                                                             : "corner";
    if (judgement.verdict > Verdict::Saddle) {
        const std::string verdict = judgement.verdict == Verdict::Inconclusive ? "undecided"
                                    : problem.sense() == Sense::Minimize       ? "no minimizer"
                                                                               : "no maximizer";
        return RichText{} << (place.empty() ? judgement.kkt ? "KKT point" : "boundary point" : place) << ", "
                          << verdict;
    }
    const std::string role = roleOf(judgement).text;
    const TextSpan name = judgement.global() ? strong(role, Hue::Good) : TextSpan{role};
    return RichText{} << name << (place.empty() ? "" : ", " + place);
}

}  // namespace kktlab
