#include "ui/jobs/probe.h"

#include "core/words/narration/verdict.h"
#include "ui/jobs/moment.h"

namespace kktlab {
namespace {

bool haveSameShape(const Problem& a, const Problem& b) {
    return a.variables() == b.variables() && a.equalityCount() == b.equalityCount() &&
           a.constraintCount() == b.constraintCount();
}

}  // namespace

Probe::Probe(Session& session, QObject* parent) : QObject(parent), session_(session) {
    connect(&session_, &Session::studyChanged, this, &Probe::adoptStudy);
    connect(&session_.playback(), &Playback::moved, this, &Probe::release);
    connect(&session_.document(), &Document::textChanged, this, [this](Edit kind) {
        if (kind == Edit::Replace) release();
    });
}

Vector Probe::point() const {
    if (position_) return *position_;
    const Event& event = session_.currentEvent();
    const auto& ending = session_.study()->ending;
    return ending && event.as<event::Finished>() ? ending->x : event.state.x;
}

const Problem& Probe::judgedProblem() const {
    return opposite_ ? *opposite_ : session_.study()->run.problem;
}

const std::vector<Candidate>& Probe::points() const {
    static const std::vector<Candidate> kNone;
    return roster_ ? roster_->survey.points : kNone;
}

void Probe::moveTo(Vector x) {
    session_.playback().pause();
    position_ = std::move(x);
    endRelaxation();
    emit used();
    rejudge();
    resurvey();
}

void Probe::release() {
    position_.reset();
    endRelaxation();
    rejudge();
}

void Probe::endRelaxation() {
    relaxing_.discard();
    sensitivity_.reset();
}

void Probe::setWatched(bool watched) {
    watched_ = watched;
    rejudge();
    resurvey();
}

void Probe::setExtent(const Extent& extent) {
    extent_ = extent;
    resurvey();
}

void Probe::adoptStudy() {
    const Problem& problem = session_.study()->run.problem;
    if (std::exchange(certificate_, session_.study()->certificate) != session_.study()->certificate)
        surveyedBox_.clear();
    if (problem_ != problem) {
        if (problem_ && !haveSameShape(*problem_, problem)) {
            judging_.discard();
            surveying_.discard();
            position_.reset();
            judgement_.reset();
            emit reshaped();
        }
        // Points of another problem would be a wrong picture, however briefly.
        if (!active() || !judgement_ || surveying_.busy()) roster_.reset();
        problem_ = problem;
        surveyedBox_.clear();
        endRelaxation();
        emit surveyChanged();
    }
    rejudge();
    resurvey();
}

void Probe::rejudge() {
    if (!problem_) return;
    if (!active()) judgement_.reset();
    const auto& ending = session_.study()->ending;
    if (active() && ending && (identical(ending->x, point()) || point().size() > kMostJudgedVariables)) {
        judging_.discard();
        judgement_ = ending;
        opposite_.reset();
    } else if (active() && point().size() <= kMostJudgedVariables) {
        judging_.submit([this, study = session_.study(), x = point()](const Job& job) {
            const bool opposite = study->solutions.size() > 1 && suitsOnlyOpposite(study->run.problem, x);
            const Problem& problem = opposite ? study->solutions[1].problem : study->run.problem;
            const Certificate& certificate =
                opposite ? *study->solutions[1].certificate : *study->certificate;
            const auto show = [&](const Judgement& judgement) {
                job.deliver([this, marked = withCertificate(problem, judgement, certificate),
                             about = opposite ? std::optional(problem) : std::nullopt] {
                    judgement_ = marked;
                    opposite_ = about;
                    emit changed();
                });
            };
            const Judgement estimate = estimateJudgement(problem, x);
            // Only at a KKT point can the proof take long enough to hold up a drag.
            if (estimate.verdict != Verdict::NotKkt) show(estimate);
            show(withProvedVerdict(problem, estimate, kTypedPrecision, job.stop));
        });
    }
    emit changed();
}

void Probe::resurvey() {
    if (!problem_ || !active() || extent_.x.empty()) return;
    const std::vector<Range> box = searchBox(*session_.input(), *session_.study(), extent_);
    const bool ofView = !roster_ || std::ranges::any_of(roster_->survey.region, interval::isBounded);
    if (!surveyedBox_.empty() && (surveyedBox_ == box || !ofView)) return;
    surveyedBox_ = box;
    surveying_.submit([this, study = session_.study(), box](const Job& job) {
        job.deliver([this, roster = rosterOf(*study, box, job.stop)] {
            roster_ = roster;
            emit surveyChanged();
            emit changed();
        });
    });
}

/// The chart grows to hold the shift.
void Probe::chartRelaxation(Index row, double shift) {
    const auto& curve = session_.value().get();
    const auto& asked = session_.setup()->value;
    const bool charted = curve && curve->row == row && (!asked || asked->name == curve->subject.name);
    ValueSubject subject =
        charted ? asked.value_or(curve->subject) : ValueSubject{constraintId(*problem_, row)};
    if (!charted && asked && findConstraint(*problem_, asked->name) == row) subject = *asked;
    if (charted &&
        !subject.range.value_or(curve->range).contains(curve->here.at + curve->shiftPerUnit * shift))
        subject.range = Range::around(curve->here.at, 4 * roundToDigits(std::abs(shift), 1));
    session_.setup().set(&Setup::value, subject);
    emit relaxed();
}

void Probe::relax(Index row, double shift) {
    const auto& base = session_.study()->ending;
    if (!base || shift == 0) return;
    position_.reset();
    chartRelaxation(row, shift);
    relaxing_.submit([this, problem = *problem_, base = *base, row, shift](const Job& job) {
        job.deliver([this, sensitivity = followRelaxation(problem, base, row, shift, job.stop)] {
            sensitivity_ = sensitivity;
            emit changed();
        });
    });
}

RichText Probe::caption() const {
    if (sensitivity_) return describeRelaxation(*problem_, *sensitivity_);
    return placed() && judgement_ ? describeVerdict(judgedProblem(), *judgement_) : captionOf(session_);
}

}  // namespace kktlab
