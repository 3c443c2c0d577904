#pragma once

#include "core/solve/methods/sensitivity.h"
#include "core/solve/proof/roster.h"
#include "ui/jobs/session.h"

namespace kktlab {

/// The point whose optimality is in question, and what has been found out about it and its rivals.
class Probe : public QObject {
    Q_OBJECT

public:
    explicit Probe(Session& session, QObject* parent = nullptr);

    Session& session() const { return session_; }

    /// Whether the user has put it somewhere. Until then, and after the next step, it follows the run.
    bool placed() const { return position_.has_value(); }
    Vector point() const;
    void moveTo(Vector x);
    void release();

    /// Nothing is judged or searched for unless the probe is placed or a panel shows it.
    bool active() const { return placed() || watched_; }
    void setWatched(bool watched);

    /// The part of the plane to search.
    void setExtent(const Extent& extent);

    /// Shifts a constraint's bound from 0, and follows the run's solution.
    void relax(Index row, double shift);

    /// Each may lag a moment behind, but fits the current problem's variables and rows.
    const std::optional<Judgement>& judgement() const { return judgement_; }
    /// The study's, or for `extremize` that of the extreme that the judgement is about.
    const Problem& judgedProblem() const;
    const std::optional<Roster>& roster() const { return roster_; }
    const std::optional<Sensitivity>& sensitivity() const { return sensitivity_; }
    const std::vector<Candidate>& points() const;

    /// The session's, unless the probe has something to say.
    RichText caption() const;

    bool judging() const { return judging_.busy() || relaxing_.busy(); }
    bool busy() const { return judging() || surveying_.busy(); }

signals:
    void changed();
    void surveyChanged();

    /// The problem has other variables or constraints than before.
    void reshaped();

    /// The user has put the probe somewhere.
    void used();

    /// The user has taken hold of a constraint.
    void relaxed();

private:
    void adoptStudy();
    void rejudge();
    void resurvey();
    void endRelaxation();
    void chartRelaxation(Index row, double shift);

    Session& session_;
    std::optional<Problem> problem_;
    std::shared_ptr<const Certificate> certificate_;
    std::optional<Vector> position_;
    bool watched_ = false;
    Extent extent_;
    std::vector<Range> surveyedBox_;
    std::optional<Judgement> judgement_;
    std::optional<Problem> opposite_;  ///< If the judgement is about that.
    std::optional<Roster> roster_;
    std::optional<Sensitivity> sensitivity_;
    Worker judging_{session_.failures(), "Judging the point"};
    Worker surveying_{session_.failures(), "The search for KKT points"};
    Worker relaxing_{session_.failures(), "Relaxing the constraint"};
};

}  // namespace kktlab
