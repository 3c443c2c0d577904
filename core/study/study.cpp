#include "core/study/study.h"

#include <algorithm>

#include "core/picture/scene/diagrams.h"
#include "core/solve/methods/methods.h"
#include "core/solve/optimality/refine.h"
#include "core/solve/proof/prove.h"
#include "core/study/pins.h"
#include "core/words/algebra/worked_solution.h"
#include "core/words/narration/choices.h"
#include "core/words/narration/endings.h"
#include "core/words/narration/solve.h"

namespace kktlab {
namespace {

using Clock = std::chrono::steady_clock;

std::shared_ptr<const Section> sectionFor(const Recording& run, const PictureChoice& pictureChoice,
                                          const StudyControl& control) {
    Frame frame = Frame::ofVariables(run.problem, pictureChoice.axes);
    if (pictureChoice.picture == Picture::Feasible) frame = Frame::onFeasibleSet(run.problem).value_or(frame);
    if (pictureChoice.picture == Picture::Principal) frame = Frame::principal(run);
    frame = frame.through(run.problem, run.iterates.back().state.x);
    if (frame.isSlice && !isPlanar(pictureChoice.picture))
        return std::make_shared<const Section>(Section::blank(std::move(frame)));
    const Study* previous = control.previous.get();
    if (previous != nullptr && previous->pictureChoice.picture == pictureChoice.picture &&
        previous->section->frame() == frame && previous->run.problem == run.problem)
        return previous->section;
    return std::make_shared<const Section>(run.problem, std::move(frame));
}

bool needsFit(const StudyInput& input) {
    return input.file.view.empty() || input.file.view.size() > 2;
}

std::vector<Vector> answersOf(const Study& study) {
    std::vector<Vector> points;
    for (const Solution& solution : study.solutions) {
        for (const Solution::Point& point : solution.points) {
            points.push_back(point.judgement.x);
            if (point.curve.shape == OptimalCurve::Shape::Segment ||
                point.curve.shape == OptimalCurve::Shape::Loop)
                points.insert(points.end(), point.curve.points.begin(), point.curve.points.end());
        }
    }
    return points;
}

void preparePicture(Study& study, const StudyInput& input, const StudyControl& control) {
    study.pictureChoice = input.pictureChoice;
    study.section = sectionFor(study.run, study.pictureChoice, control);
    study.fitted = needsFit(input) ? fitExtent(*study.section, study.run, answersOf(study), control.cancelled)
                                   : Extent{};
    study.blocks = input.file.layout.blocks;
    if (study.pictureChoice.picture == Picture::Space) study.box = fitSpace(study.run);
    if (study.pictureChoice.picture != Picture::Network) return;
    if (const auto rows = findConservation(input.file))
        study.network = std::make_shared<const Network>(input.file, *rows);
}

std::shared_ptr<const Certificate> certificateFor(const Problem& problem,
                                                  std::shared_ptr<const Certificate> known,
                                                  const StudyControl& control) {
    if (!known) known = noProofYet();
    if (known->argument != Argument::Pending || control.rigour == Rigour::Estimate) return known;
    auto proved = std::make_shared<const Certificate>(prove(problem, control.cancelled));
    return stopped(control.cancelled) ? known : proved;
}

/// The point that the run converges to, if that is known better than by the run, or else the nearest
/// optimizer.
const Judgement* targetOf(const Study& study) {
    const auto& outcome = study.run.outcome;
    if (!outcome || !study.ending) return nullptr;
    const Judgement& limit = *study.ending;
    const bool refined = limit.grounds != Grounds::Untested && (limit.kkt || !limit.regular) &&
                         (limit.proved || !identical(limit.x, outcome->x));
    if (outcome->status == Status::Converged && refined &&
        (limit.proved || limit.verdict <= Verdict::Saddle || !study.proofsTried) &&
        !(limit.global() && !limit.kkt))
        return &limit;
    const Solution& solution = study.solutions[0];
    if (solution.certificate->optima.empty()) return nullptr;
    return &std::ranges::min_element(solution.points, {}, [&](const Solution::Point& each) {
                return (each.judgement.x - outcome->x).norm();
            })->judgement;
}

void findSolutions(Study& study, const StudyInput& input, const StudyControl& control) {
    const Study* previous = control.previous.get();
    const bool same = previous != nullptr && previous->run.problem == study.run.problem;
    study.solutions.clear();
    for (std::size_t i = 0; i < (input.file.syntax.bothExtremes ? 2 : 1); ++i) {
        const Solution* known = same && i < previous->solutions.size() ? &previous->solutions[i] : nullptr;
        const Problem problem = i == 0 ? study.run.problem : study.run.problem.opposite();
        const auto certificate =
            i == 0 ? study.certificate
                   : certificateFor(problem, known != nullptr ? known->certificate : nullptr, control);
        const bool kept = known != nullptr && known->certificate == certificate &&
                          (i > 0 || !certificate->optima.empty()) && previous->requested;
        study.solutions.push_back(kept ? *known : solutionOf(problem, certificate, control.cancelled));
    }
    if (study.ending)
        study.solutions[0] = withRun(std::move(study.solutions[0]), *study.run.outcome, *study.ending);
}

/// All that follows from the runs and the certificate, so that every panel tells of one judgement.
void derive(Study& study, const StudyInput& input, const StudyControl& control) {
    if (study.run.outcome)
        study.ending = judgeOutcome(study.run.problem, *study.run.outcome, control.rigour, control.cancelled);
    findSolutions(study, input, control);
    study.proofsTried = control.rigour == Rigour::Proof && !stopped(control.cancelled);
    if (study.proofsTried) study.remedies = remediesFor(input.file, study.solutions[0], study.run.outcome);
    preparePicture(study, input, control);
    study.start = input.file.start;
    study.series = convergenceSeries(study.run, targetOf(study));
    if (study.rivals.empty()) return;
    study.runNames = runNames(input.runs);
    for (Series& series : study.series) series.usual = false;
    const std::vector<Series> compared =
        comparedSeries(study.run, study.runNames, study.rivals, targetOf(study));
    study.series.insert(study.series.begin(), compared.begin(), compared.end());
}

/// Shows a long run at growing intervals, so that the copies cost a fixed share of its time.
class ProgressRecorder : public Recorder {
public:
    ProgressRecorder(const StudyInput& input, const StudyControl& control)
        : Recorder(input.file.problem, input.settings, control.pathOnly ? Depth::Path : Depth::Inspection),
          input_(input),
          control_(control) {}

    bool profiles() const override { return control_.inspected && inspects(); }

    bool notify(const Event& event) override {
        const bool goesOn = Recorder::notify(event);
        if (control_.progress && event.as<event::StepTaken>() && Clock::now() > next_) {
            const auto partial = std::make_shared<Study>(Study{soFar(), std::nullopt, nullptr});
            derive(
                *partial, input_,
                {.cancelled = control_.cancelled, .previous = control_.previous, .rigour = Rigour::Estimate});
            control_.progress(partial);
            next_ = Clock::now() + (Clock::now() - began_) / 2;
        }
        return goesOn;
    }

private:
    const StudyInput& input_;
    const StudyControl& control_;
    Clock::time_point began_ = Clock::now();
    Clock::time_point next_ = began_ + std::chrono::milliseconds(250);
};

Recording startOnly(const RunRequest& request) {
    const State state{request.start, Evaluator(request.problem, request.start).objective()};
    return {request.problem, request.settings, {{state, Line::None, event::Started{}}}, {{state}}};
}

/// `certificate` is that of the rival's own problem.
Rival runRival(const RunRequest& request, const StudyControl& control,
               const std::shared_ptr<const Certificate>& certificate) {
    if (const auto& previous = control.previous; previous && previous->requested) {
        const auto known = std::ranges::find(previous->rivals, request, &Rival::requested);
        if (known != previous->rivals.end() &&
            (control.rigour == Rigour::Estimate || previous->certificate == certificate))
            return *known;
    }
    const auto& [settings, problem, start, parameters] = request;
    Recorder recorder(problem, settings, Recorder::Depth::Steps, Recorder::kUsualBudget / kMostComparedRuns);
    const RunControl watched{
        .observer = &recorder, .cancelled = control.cancelled, .certificate = certificate};
    return {request, std::make_shared<const Recording>(
                         settings.method().obstacle(problem)
                             ? startOnly(request)
                             : recorder.finish(solve(problem, start, settings, watched)))};
}

/// The previous study under a new certificate, if that cannot change any run.
std::shared_ptr<Study> recertified(const Study& previous,
                                   const std::shared_ptr<const Certificate>& certificate) {
    const bool matters = certificate != previous.certificate &&
                         (&previous.requested->method() == &autoMethod() || !previous.rivals.empty() ||
                          certificate->answer == Answer::Infeasible);
    const auto& outcome = previous.run.outcome;
    if (matters || (outcome && (outcome->ending.is<Infeasibility>() || outcome->ending.is<Unboundedness>())))
        return nullptr;
    auto study = std::make_shared<Study>(previous);
    study->certificate = certificate;
    if (!outcome) return study;
    study->run.outcome->certificate = certificate;
    study->run.outcome->message = explainOutcome(study->run.problem, *study->run.outcome);
    return study;
}

}  // namespace

StudyInput::StudyInput(std::string_view text, const ReadOptions& options)
    : file(readProblem(text, options)),
      settings(readSettings(file)),
      pictures(picturesFor(file)),
      pictureChoice(readPictureChoice(file, pictures)),
      runs(readRuns(file, text, options)),
      staging(readStaging(file)) {
    for (const Method* method : allMethods()) {
        const auto obstacle = method->obstacle(file.problem);
        obstacles.push_back(obstacle ? std::optional(describeObstacle(file.problem, *obstacle))
                                     : std::nullopt);
    }
}

bool Study::answers(const StudyInput& input) const {
    return requested == input.settings &&
           std::ranges::equal(rivals, std::span(input.runs).subspan(1), {}, &Rival::requested) &&
           run.problem == input.file.problem && identical(start, input.file.start) &&
           (solutions.size() > 1) == input.file.syntax.bothExtremes;
}

std::shared_ptr<const Study> makeStudy(const StudyInput& input, const StudyControl& control) {
    const auto certificate =
        certificateFor(input.file.problem,
                       control.previous && control.previous->run.problem == input.file.problem
                           ? control.previous->certificate
                           : nullptr,
                       control);
    if (const auto& previous = control.previous; previous && previous->answers(input) &&
                                                 (previous->inspected || !control.inspected) &&
                                                 (!previous->pathOnly || control.pathOnly)) {
        const bool proving = control.rigour == Rigour::Proof && !previous->proofsTried;
        const bool samePicture = previous->pictureChoice.picture == input.pictureChoice.picture &&
                                 previous->pictureChoice.axes == input.pictureChoice.axes &&
                                 !(needsFit(input) && previous->fitted.x.empty());
        if (samePicture && !proving) return previous;
        if (const auto study =
                proving ? recertified(*previous, certificate) : std::make_shared<Study>(*previous)) {
            proving ? derive(*study, input, control) : preparePicture(*study, input, control);
            return study;
        }
    }
    const ProblemFile& file = input.file;
    const auto obstacle = explainObstacle(input.settings.method(), file.problem);
    ProgressRecorder recorder(input, control);
    const RunControl watched{
        .observer = &recorder, .cancelled = control.cancelled, .certificate = certificate};
    const auto study = std::make_shared<Study>(
        Study{obstacle ? startOnly(input.runs[0])
                       : recorder.finish(solve(file.problem, file.start, input.settings, watched)),
              obstacle, nullptr});
    const Clock::time_point deadline = Clock::now() + std::chrono::seconds(1);
    study->inspected = control.inspected;
    study->pathOnly = control.pathOnly && study->run.thinned;
    const bool samePath =
        control.previous && control.previous->requested && control.previous->path.serves(study->run);
    study->path = samePath ? control.previous->path : WeightPath(study->run, [&] {
        return stopped(control.cancelled) || Clock::now() > deadline;
    });
    study->certificate = certificate;

    for (const RunRequest& request : std::span(input.runs).subspan(1))
        study->rivals.push_back(runRival(request, control,
                                         request.problem == file.problem
                                             ? certificate
                                             : certificateFor(request.problem, nullptr, control)));
    derive(*study, input, control);
    if (!stopped(control.cancelled)) study->requested = input.settings;
    return study;
}

Index overtimeOf(const Study& study) {
    Index most = 0;
    for (const Rival& rival : study.rivals)
        most = std::max(
            most, rival.run->iterates.back().state.iteration - study.run.iterates.back().state.iteration);
    return most;
}

Chart diagramOf(const Study& study, const State& state, const Viewport& view) {
    const Picture picture = study.pictureChoice.picture;
    const auto matrix = std::ranges::find_if(study.blocks, &VariableBlock::isMatrix);
    const auto budget = picture == Picture::Marginals ? findBudget(study.run.problem) : std::nullopt;
    if (picture == Picture::Network) return networkChart(*study.network, study.run, state, view);
    if (picture == Picture::HeatMap) return matrixChart(*matrix, study.run, state, view);
    return budget ? marginalsChart(*budget, study.run, state) : barChart(study.run, state);
}

Solid solidOf(const StudyInput& input, const Study& study, const PlottedFunction& plotted,
              const StopCheck& stop) {
    const std::vector<Range>& view = input.file.view;
    Solid solid =
        study.pictureChoice.picture == Picture::Surface
            ? graphSurface(*study.section, homeExtent(input, study), plotted, stop)
            : constraintSurfaces(study.run.problem,
                                 view.size() == 3 ? SpaceBox{view[0], view[1], view[2]} : study.box, stop);
    solid.camera = chooseCamera(solid, study.run);
    return solid;
}

std::vector<Check> checksAt(const Study& study, std::size_t event) {
    const Recording& run = study.run;
    if (study.ending && run.events[event].as<event::Finished>() != nullptr)
        return kktChecks(run.problem, *study.ending);
    return checklist(run.problem, run.iterates[run.iterateAt(event)].state);
}

bool missesAnswer(const StudyInput& input, const Study& study) {
    const std::vector<Vector> answers = answersOf(study);
    if (answers.empty() || input.file.view.empty() || input.file.view.size() > 2 ||
        !isPlanar(study.pictureChoice.picture))
        return false;
    const Extent shown = homeExtent(input, study);
    return std::ranges::none_of(answers, [&](const Vector& x) {
        const Point p = study.section->place(x);
        return shown.x.scaled(1.3).contains(p.x) && shown.y.scaled(1.3).contains(p.y);
    });
}

Roster rosterOf(const Study& study, const std::vector<Range>& fallback, const StopCheck& stop) {
    const VariableBox everywhere(study.start.size(), interval::kEverything);
    Roster whole = makeRoster(study.solutions, everywhere, stop);
    const bool endless = std::ranges::any_of(whole.survey.unresolved, [](const VariableBox& box) {
        return !std::ranges::all_of(box, interval::isBounded);
    });
    return endless && !fallback.empty() ? makeRoster(study.solutions, fallback, stop) : whole;
}

Writeup explain(const StudyInput& input, const Study& study, const StopCheck& stop) {
    return workedSolution(input.file, study.solutions,
                          rosterOf(study, searchBox(input, study, homeExtent(input, study)), stop));
}

Extent homeExtent(const StudyInput& input, const Study& study) {
    const std::vector<Range>& view = input.file.view;
    // More than two ranges are those of the variables.
    if (view.size() > 2) {
        const auto [across, up] = study.pictureChoice.axes;
        return study.pictureChoice.picture == Picture::Slice && std::max(across, up) < std::ssize(view)
                   ? Extent{view[across], view[up]}
                   : study.fitted;
    }
    if (view.empty()) return study.fitted;
    return {view[0], view.size() > 1 ? view[1] : fitHeights(*study.section, study.run, view[0])};
}

std::vector<Range> searchBox(const StudyInput& input, const Study& study, const Extent& shown) {
    const Index count = study.start.size();
    if (count <= 2 && study.pictureChoice.picture != Picture::Feasible)
        return count == 1 ? std::vector{shown.x} : std::vector{shown.x, shown.y};
    std::vector<Range> box = input.file.view.size() > 2 ? input.file.view : std::vector<Range>();
    const double reach = 2 * std::max({1.0, maxAbs(study.start),
                                       study.ending && study.ending->feasible ? maxAbs(study.ending->x) : 0});
    box.resize(count, {-reach, reach});
    return box;
}

}  // namespace kktlab
