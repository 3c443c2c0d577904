#include "core/scene/study.h"

#include "core/methods/methods.h"
#include "core/methods/solve.h"
#include "core/optimality/refine.h"

namespace kktlab {
namespace {

using Clock = std::chrono::steady_clock;

std::shared_ptr<const Section> sectionFor(const Recording& run, const StudyControl& control) {
    Frame frame = Frame::through(run.problem, run.iterates.back().state.x);
    const Study* previous = control.previous.get();
    if (previous != nullptr && previous->section->frame() == frame && previous->run.problem == run.problem)
        return previous->section;
    return std::make_shared<const Section>(run.problem, std::move(frame));
}

std::shared_ptr<Study> derive(Recording run, const StudyControl& control) {
    auto section = sectionFor(run, control);
    auto study = std::make_shared<Study>(Study{std::move(run), std::nullopt, std::move(section)});
    study->fitted = fitExtent(*study->section, study->run, control.cancelled);
    study->series = convergenceSeries(study->run);
    return study;
}

/// Shows a long run at growing intervals, so that the copies cost a fixed share of its time.
class ProgressRecorder : public Recorder {
public:
    ProgressRecorder(const Reading& reading, const StudyControl& control)
        : Recorder(reading.file.problem, reading.settings, Depth::Inspection), control_(control) {}

    bool notify(const Event& event) override {
        const bool goesOn = Recorder::notify(event);
        if (control_.progress && event.as<event::StepTaken>() && Clock::now() > next_) {
            control_.progress(derive(soFar(), control_));
            next_ = Clock::now() + (Clock::now() - began_) / 2;
        }
        return goesOn;
    }

private:
    const StudyControl& control_;
    Clock::time_point began_ = Clock::now();
    Clock::time_point next_ = began_ + std::chrono::milliseconds(250);
};

Recording startOnly(const Reading& reading) {
    const State state{reading.file.start, Evaluator(reading.file.problem, reading.file.start).objective()};
    return {reading.file.problem, reading.settings, {{state, Line::None, event::Started{}}}, {{state}}};
}

}  // namespace

Reading::Reading(std::string_view text, const ReadOptions& options)
    : file(readProblem(text, options)), settings(readSettings(file)) {
    for (const Method* method : allMethods()) obstacles.push_back(method->obstacle(file.problem));
}

bool Study::answers(const Reading& reading) const {
    return requested == reading.settings && run.problem == reading.file.problem &&
           start == reading.file.start;
}

std::shared_ptr<const Study> makeStudy(const Reading& reading, const StudyControl& control) {
    if (control.previous && control.previous->answers(reading)) return control.previous;
    const ProblemFile& file = reading.file;
    const auto obstacle = explainObstacle(reading.settings.method(), file.problem);
    ProgressRecorder recorder(reading, control);
    const auto study = derive(obstacle ? startOnly(reading)
                                       : recorder.finish(solve(file.problem, file.start, reading.settings,
                                                               {&recorder, control.cancelled})),
                              control);
    study->obstacle = obstacle;
    const Clock::time_point deadline = Clock::now() + std::chrono::seconds(1);
    study->path =
        WeightPath(study->run, [&] { return stopped(control.cancelled) || Clock::now() > deadline; });
    if (study->run.outcome) study->ending = judgeOutcome(file.problem, *study->run.outcome);
    study->start = file.start;
    if (!stopped(control.cancelled)) study->requested = reading.settings;
    return study;
}

Extent homeExtent(const Reading& reading, const Study& study) {
    const std::vector<Range>& view = reading.file.view;
    if (view.empty()) return study.fitted;
    return {view[0], view.size() > 1 ? view[1] : fitHeights(*study.section, study.run, view[0])};
}

std::vector<Range> searchBox(const Reading& reading, const Study& study, const Extent& shown) {
    const Index count = study.start.size();
    if (count <= 2) return count == 1 ? std::vector{shown.x} : std::vector{shown.x, shown.y};
    std::vector<Range> box = reading.file.view;
    const double reach = 2 * std::max({1.0, maxAbs(study.start),
                                       study.ending && study.ending->feasible ? maxAbs(study.ending->x) : 0});
    box.resize(count, {-reach, reach});
    return box;
}

}  // namespace kktlab
