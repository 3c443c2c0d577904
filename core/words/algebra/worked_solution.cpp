#include "core/words/algebra/worked_solution.h"

#include <set>

#include "core/model/base/tolerances.h"
#include "core/model/base/words.h"
#include "core/model/problem/evaluator.h"
#include "core/words/algebra/working.h"
#include "core/words/narration/answer_card.h"
#include "core/words/narration/closed_form.h"
#include "core/words/narration/phrases.h"
#include "core/words/narration/verdict.h"

namespace kktlab {
namespace {

constexpr std::size_t kMostWrittenItems = 24;
constexpr std::size_t kMostSecondOrderTests = 8;
constexpr Index kLargestWrittenMatrix = 8;

class SolutionWriter {
public:
    SolutionWriter(const ProblemFile& file, const std::vector<Solution>& solutions, const Roster& roster)
        : file_(file),
          problem_(file.problem),
          solutions_(solutions),
          roster_(roster),
          working_(writeOutKkt(file)),
          result_{file.syntax.title.empty() ? "Worked solution" : file.syntax.title} {}

    Writeup run() {
        stateProblem();
        stateNotices();
        stateConditions();
        if (problem_.variableCount() <= kMostSurveyedVariables) {
            solveCases();
            testCurvature();
            compareValues();
        }
        conclude();
        result_.blocks.emplace_back(block::Figure{});
        return std::move(result_);
    }

private:
    void heading(const std::string& text) {
        result_.blocks.emplace_back(block::Heading{std::to_string(++section_) + ". " + text});
    }
    void say(RichText text) { result_.blocks.emplace_back(block::Paragraph{std::move(text)}); }
    void say(const std::string& text) { say(RichText{} << text); }
    void equate(RichText label, Syntax left, Relation relation,
                Syntax right = {Syntax::Kind::Number, {}, "0"}) {
        result_.blocks.emplace_back(
            block::Equation{std::move(label), std::move(left), std::pair(relation, std::move(right))});
    }
    bool bothExtremes() const { return solutions_.size() > 1; }
    TextSpan nameOfRow(Index row) const { return math(problem_.constraintName(row), problem_.ink(row)); }
    TextSpan multiplierOf(Index row) const { return math(problem_.multiplierName(row), problem_.ink(row)); }

    void stateProblem() {
        const ProblemSyntax& syntax = file_.syntax;
        heading("The problem");
        const std::string task = bothExtremes()                    ? "Find the minimum and the maximum of "
                                 : syntax.sense == Sense::Minimize ? "Minimize "
                                                                   : "Maximize ";
        result_.blocks.emplace_back(
            block::Equation{RichText{} << task << math(nameOfObjective(file_)) << " =", syntax.objective});
        say(RichText{} << "over " << math(nameOfPoint(problem_))
                       << (syntax.constraints.empty() ? "." : ", subject to"));
        for (std::size_t place = 0; place < std::min(syntax.constraints.size(), kMostWrittenItems); ++place) {
            const ConstraintSyntax& each = syntax.constraints[place];
            const std::vector<Index>& firsts = file_.layout.firstPlaces;
            const Index last =
                (place + 1 < firsts.size() ? firsts[place + 1] : problem_.constraintCount()) - 1;
            const RichText first = RichText{} << nameOfRow(problem_.rowAt(firsts[place]));
            equate((last > firsts[place] ? RichText(first) << " to " << nameOfRow(problem_.rowAt(last))
                                         : RichText(first))
                       << ":",
                   each.left, each.relation, each.right);
        }
        if (syntax.constraints.size() > kMostWrittenItems)
            say("and " +
                counted(static_cast<Index>(syntax.constraints.size() - kMostWrittenItems),
                        "more constraint") +
                ".");
        for (const DefinitionSyntax& definition :
             std::span(syntax.definitions).first(std::min(syntax.definitions.size(), kMostWrittenItems))) {
            const auto parameter =
                std::ranges::find(file_.parameters, definition.name.text, &ParameterInfo::name);
            equate(RichText{} << "where", {Syntax::Kind::Name, {}, definition.name.text}, Relation::Equal,
                   parameter == file_.parameters.end()
                       ? definition.value
                       : Syntax{Syntax::Kind::Number, {}, formatExact(parameter->value)});
        }
    }

    void stateNotices() {
        std::set<std::string> said;
        for (const Diagnostic& notice : file_.syntax.notices) {
            if (said.insert(notice.message).second)
                say(RichText{} << strong("Note:") << " " << notice.message);
        }
    }

    void stateStationarity(const Working& working) {
        const std::string function =
            problem_.constraintCount() == 0 ? nameOfObjective(file_) : lagrangianSymbol(problem_);
        for (Index i = 0; i < problem_.variableCount(); ++i)
            equate(RichText{} << math("∂" + function + "/∂" + displayName(problem_.variables()[i])) << " =",
                   working.derivatives[i], Relation::Equal);
    }

    void stateConditions() {
        const bool constrained = problem_.constraintCount() > 0;
        const std::string sign = problem_.lagrangianSign() > 0 ? " + " : " − ";
        if (constrained) heading("The Lagrangian");
        if (constrained && working_) {
            say("With everything on one side, the constraints are");
            for (Index row = 0; row < problem_.constraintCount(); ++row)
                equate(RichText{} << nameOfRow(row) << " =", working_->constraints[row],
                       problem_.isEquality(row) ? Relation::Equal : Relation::LessEqual);
            say(std::string("Each is ") + (problem_.lagrangianSign() > 0 ? "added" : "subtracted") +
                " with its multiplier:");
            result_.blocks.emplace_back(block::Equation{
                RichText{} << math(lagrangianSymbol(problem_)) << " =", working_->lagrangian});
        } else if (constrained) {
            say(RichText{} << "With the constraints as " << math("h = 0") << " and " << math("g ≤ 0")
                           << ", it is "
                           << math("L = " + nameOfObjective(file_) + sign + "λᵀh" + sign + "μᵀg")
                           << ". With so many terms, or with vectors, it is not written out.");
        }
        heading(constrained ? "The KKT conditions" : "The first-order conditions");
        say(constrained ? "At an optimum where the functions are smooth and the gradients of the binding "
                          "constraints are independent, the constraints hold and"
                        : "At an optimum where the objective is smooth,");
        working_ ? stateStationarity(*working_) : say(RichText{} << math("∇L = 0"));
        for (Index row = problem_.equalityCount(); row < problem_.constraintCount() && working_; ++row) {
            const std::string name = problem_.multiplierName(row);
            const RichText slackness = RichText{}
                                       << math(name + " · " + problem_.constraintName(row) + " = 0");
            say(bothExtremes() ? slackness
                               : RichText{} << math(name + (problem_.shown(1) > 0 ? " ≥ 0" : " ≤ 0"))
                                            << " and " << slackness);
        }
        if (problem_.inequalityCount() > 0 && (bothExtremes() || !working_)) {
            const auto signFor = [](const Problem& problem) {
                return std::string(problem.shown(1) > 0 ? "at least 0" : "at most 0") +
                       (problem.sense() == Sense::Minimize ? " at a minimum" : " at a maximum");
            };
            say("An inequality's multiplier is 0 where it is slack, and is " + signFor(problem_) +
                (bothExtremes() ? " and " + signFor(solutions_[1].problem) : "") + ".");
        }
    }

    RichText solutionOfCase(const Candidate& own) const {
        const auto [candidate, extreme] = roster_.bestViewOf(own);
        const Problem& problem = solutions_[extreme].problem;
        const Judgement& judgement = candidate.judgement;
        RichText text = RichText{} << (candidate.continuum.empty() ? "" : "A continuum through ")
                                   << math(nameOfPoint(problem_)) << " = "
                                   << withClosedForm(judgement.x, candidate.digits);
        if (!judgement.feasible)
            return text << ". " << strong("Rejected", Hue::Bad) << ": " << describeFate(problem, candidate)
                        << ".";
        for (const Index row : judgement.stationary ? judgement.active : std::vector<Index>())
            text = text << ", " << multiplierOf(row) << " = "
                        << withClosedForm(problem.shown(withoutNoise(judgement.multipliers[row])));
        if (!candidate.stands())
            return text << ". " << strong("Rejected", Hue::Bad) << ": "
                        << (bothExtremes() ? RichText{} << "the multipliers' signs differ"
                                           : describeFate(problem, candidate))
                        << ".";
        const std::string why =
            judgement.kkt
                ? (judgement.regular ? "all the conditions hold"
                                     : "all the conditions hold, though the multipliers need not be unique")
            : !judgement.hasSlopes()
                ? "a function has no slope here, so the conditions do not apply"
                : "the binding constraints' gradients are dependent, so the conditions need not hold";
        return text << ". " << strong("A candidate", Hue::Good) << ": " << why << ".";
    }

    /// A case only sets the other multipliers to 0, so their constraints may still bind.
    RichText borderOfCase(const Judgement& judgement, std::vector<Index> slack) const {
        std::erase_if(slack, [&](Index row) { return std::ranges::count(judgement.active, row) == 0; });
        if (slack.empty() || !judgement.feasible) return {};
        return RichText{} << " The point is on the border of this case: " << constraintList(problem_, slack)
                          << (slack.size() == 1 ? " binds" : " bind") << " there too.";
    }

    void solveCases() {
        const Survey& survey = roster_.survey;
        heading(problem_.inequalityCount() > 0 ? "The cases" : "The solutions");
        say(std::string(problem_.inequalityCount() > 0
                            ? "Each inequality either binds, or is slack and has the multiplier 0. "
                            : "") +
            "The equations were solved numerically, and a closed form is given where it matches to full "
            "precision.");
        for (const Case& each :
             std::span(survey.cases).first(std::min(survey.cases.size(), 4 * kMostWrittenItems))) {
            std::vector<Index> slack;
            for (Index row = problem_.equalityCount(); row < problem_.constraintCount(); ++row) {
                if (std::ranges::count(each.inequalities, row) == 0) slack.push_back(row);
            }
            if (problem_.inequalityCount() > 0) {
                const RichText binding = each.inequalities.empty()
                                             ? RichText{} << "no inequality binds"
                                             : constraintList(problem_, each.inequalities)
                                                   << (each.inequalities.size() == 1 ? " binds" : " bind");
                say(RichText{} << strong("Case " + std::to_string(&each - survey.cases.data() + 1) + ":")
                               << " " << binding
                               << (each.inequalities.empty() || slack.empty()
                                       ? "."
                                       : ", and the others are slack."));
            }
            if (const auto working =
                    working_ && problem_.inequalityCount() > 0 && survey.cases.size() <= kMostWrittenItems
                        ? writeOutKkt(file_, slack)
                        : std::nullopt) {
                stateStationarity(*working);
                for (const Index row : each.inequalities)
                    equate(RichText{} << nameOfRow(row) << " =", working->constraints[row], Relation::Equal);
            }
            for (const Candidate& candidate :
                 std::span(each.candidates).first(std::min(each.candidates.size(), kMostWrittenItems)))
                say(solutionOfCase(candidate) << borderOfCase(candidate.judgement, slack));
            if (each.candidates.empty())
                say(survey.complete && survey.isOfWholeSet()
                        ? RichText{} << strong("Rejected", Hue::Bad) << ": "
                                     << "the equations have no solution"
                                     << (problem_.inequalityCount() > 0
                                             ? (slack.empty() ? " with the right signs."
                                                              : " with the right signs that leaves the other "
                                                                "constraints slack.")
                                             : ".")
                        : RichText{} << "No solution was found.");
        }
        say(describeSearch(problem_, survey));
    }

    void testCurvature() {
        std::size_t count = 0;
        for (const Roster::Entry& entry : roster_.entries) {
            const Judgement& judgement = entry.candidate.judgement;
            const Problem& problem = solutions_[entry.extreme].problem;
            if (!judgement.kkt || !judgement.hasSlopes() || ++count > kMostSecondOrderTests) continue;
            if (count == 1) heading("The second-order test");
            say(RichText{} << "At " << withClosedForm(judgement.x, entry.candidate.digits) << ":");
            const std::string symbol = problem.constraintCount() == 0 ? "∇²" + nameOfObjective(file_) : "∇²L";
            const Matrix hessian =
                problem.asTyped(1) * Evaluator(problem, judgement.x).lagrangianHessian(judgement.multipliers);
            if (hessian.rows() <= kLargestWrittenMatrix &&
                (judgement.tangentSpace.cols() > 0 || !judgement.weak.empty()))
                result_.blocks.emplace_back(
                    block::Numbers{symbol, hessian.unaryExpr([&](double each) {
                                       return withoutNoise(each, maxAbs(hessian), kIterateNoise) + 0.0;
                                   })});
            say(curvatureOf(problem, judgement, hessian) << " " << localVerdictOf(problem, judgement));
        }
    }

    static RichText curvatureOf(const Problem& problem, const Judgement& judgement, const Matrix& hessian) {
        const Matrix& tangents = judgement.tangentSpace;
        if (!judgement.weak.empty())
            return constraintList(problem, judgement.weak)
                   << (judgement.weak.size() == 1 ? " binds" : " bind") << " with the multiplier 0"
                   << (judgement.regular
                           ? ", so the critical cone also has the directions that lead inward there."
                           : ", but the binding constraints are dependent, so that need not widen the "
                             "critical cone.");
        if (tangents.cols() == 0) return RichText{} << "The binding constraints leave no tangent direction.";
        if (tangents.cols() == 1 && !judgement.active.empty()) {
            Index largest = 0;
            tangents.col(0).cwiseAbs().maxCoeff(&largest);
            const Vector direction = tangents.col(0) / tangents(largest, 0);
            return RichText{} << "Along the tangent " << math("d") << " = " << withClosedForm(direction)
                              << ", " << math("dᵀ∇²L d") << " = "
                              << withClosedForm(
                                     judgement.curvatures[0] == 0 ? 0 : direction.dot(hessian * direction))
                              << ".";
        }
        std::vector<std::string> values;
        for (const double curvature : judgement.curvatures)
            values.push_back(withClosedForm(problem.asTyped(curvature)));
        return RichText{} << (judgement.active.empty() ? "Its " : "On the tangent space its ")
                          << (values.size() == 1 ? "eigenvalue is " : "eigenvalues are ") << listed(values)
                          << ".";
    }

    /// What the test shows, before any comparison with other points.
    static RichText localVerdictOf(const Problem& problem, Judgement judgement) {
        if (judgement.grounds != Grounds::Global) judgement.proof = Proof::None;
        judgement.improving.reset();
        return describeVerdict(problem, judgement);
    }

    void compareValues() {
        block::Table table{{{RichText{} << math(nameOfPoint(problem_)),
                             RichText{} << math(nameOfObjective(file_)), RichText{} << "Kind"}}};
        for (const Roster::Entry& entry : roster_.entries) {
            if (table.rows.size() <= kMostWrittenItems)
                table.rows.push_back({RichText{} << describePlace(entry.candidate),
                                      RichText{} << exactly(entry.value),
                                      describeRole(solutions_[entry.extreme].problem, entry.candidate)});
        }
        if (table.rows.size() == 1) return;
        heading("The values compared");
        result_.blocks.emplace_back(std::move(table));
    }

    void conclude() {
        heading("Conclusion");
        for (const Solution& solution : solutions_) {
            const AnswerCard card = answerCard(file_, solution);
            RichText text = RichText{} << card.headline.spans[0] << (card.values.empty() ? "" : ": ");
            for (const RichText& value : card.values)
                text = text << value << (&value == &card.values.back() ? "" : ", ");
            say(text << ". " << card.grounds);
            for (const RichText& detail : card.details) say(detail);
        }
    }

    const ProblemFile& file_;
    const Problem& problem_;
    const std::vector<Solution>& solutions_;
    const Roster& roster_;
    std::optional<Working> working_;
    Writeup result_;
    int section_ = 0;
};

}  // namespace

Writeup workedSolution(const ProblemFile& file, const std::vector<Solution>& solutions,
                       const Roster& roster) {
    return SolutionWriter(file, solutions, roster).run();
}

}  // namespace kktlab
