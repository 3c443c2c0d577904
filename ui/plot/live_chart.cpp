#include "ui/plot/live_chart.h"

#include "core/language/rewrite.h"
#include "core/picture/scene/curve_walk.h"

namespace kktlab {

LiveChart::LiveChart(Probe& probe, Panel panel, PlaneView* plane)
    : probe_(probe), session_(probe.session()), panel_(panel), plane_(plane) {
    const PanelName& name = kPanels[static_cast<std::size_t>(panel)];
    setObjectName(name.id);
    setAccessibleName(name.title);
    connect(&session_, &Session::studyChanged, this, &LiveChart::refresh);
    connect(&session_.setup(), &SetupChoice::changed, this, &LiveChart::refresh);
    connect(&session_, &Session::momentChanged, this,
            [this] { panel_ == Panel::LineSearch ? refresh() : setCursorAt(cursorPlace()); });
    if (panel == Panel::Sweep) connect(&session_.sweep(), &OpenSweep::changed, this, &LiveChart::refresh);
    if (panel == Panel::Value) connect(&session_.value(), &OpenValue::changed, this, &LiveChart::refresh);
    if (panel >= Panel::Value) connect(&probe_, &Probe::changed, this, &LiveChart::refresh);
    if (panel == Panel::Along) connect(plane_, &PlaneView::problemPlotChanged, this, &LiveChart::refresh);
    connect(this, &ChartView::picked, this, [this](double x) { pick(x); });
}

LiveChart::~LiveChart() {
    session_.runner().setInspected(this, false);
}

void LiveChart::showEvent(QShowEvent* /*event*/) {
    session_.runner().setInspected(this, panel_ == Panel::LineSearch);
    refresh();
}

void LiveChart::hideEvent(QHideEvent* /*event*/) {
    session_.runner().setInspected(this, false);
}

void LiveChart::refresh() {
    if (!isVisible() || !session_.study()) return;
    const auto made = make();
    if (made) lack_.clear();
    setChart(made.value_or(Chart{{.ticks = Ticks::None}, {.ticks = Ticks::None}, {}, {lack_}}));
    setCursorAt(cursorPlace());
}

std::optional<Chart> LiveChart::make() {
    const Study& study = *session_.study();
    if (panel_ == Panel::Convergence)
        return convergenceChart(study.run, study.series, session_.setup()->series);
    if (panel_ == Panel::LineSearch) {
        const Event* event = eventWithPlan(study.run, session_.playback().index());
        lack_ = "This step has no line search";
        return event != nullptr ? lineSearchChart(study.run.problem, *event) : std::nullopt;
    }
    if (panel_ == Panel::Sweep) {
        const auto& sweep = session_.sweep().get();
        lack_ = session_.sweep().error().isEmpty() ? "Sweeping…" : session_.sweep().error().toStdString();
        return sweep ? std::optional(sweepChart(*sweep, session_.setup()->measure)) : std::nullopt;
    }
    if (panel_ == Panel::Value) {
        lack_ = session_.value().usual() ? "Solving…" : "The problem has no constraint and no parameter";
        return makeValueChart();
    }
    const auto place = plane_->probeCurve();
    lack_ = "No constraint curve is in view";
    if (!place) return std::nullopt;
    return chartAlong(plane_->section(), plane_->viewport(), *place,
                      session_.layers().shown().answer ? probe_.points() : std::vector<Candidate>());
}

std::optional<Chart> LiveChart::makeValueChart() const {
    const auto& curve = session_.value().get();
    if (!curve) return std::nullopt;
    Chart made = valueChart(*curve);
    const auto& relaxed = probe_.sensitivity();
    if (relaxed && relaxed->row == curve->row && relaxed->reached() != nullptr)
        made.figure.markers.push_back({{curve->here.at + curve->shiftPerUnit * relaxed->shift,
                                        curve->problem.asTyped(relaxed->reached()->objective)},
                                       Symbol::Dot,
                                       5.5,
                                       Hue::Run});
    return made;
}

double LiveChart::cursorPlace() const {
    if (panel_ == Panel::Convergence) return static_cast<double>(session_.playback().stepShown());
    const auto& sweep = session_.sweep().get();
    if (panel_ != Panel::Sweep || !sweep) return kNaN;
    return sweep->logarithmic ? std::log10(session_.sweep().currentValue()) : session_.sweep().currentValue();
}

void LiveChart::openSweptRun(int places) {
    pick(cursorPlace(), places);
}

void LiveChart::pick(double x, int places) {
    if (!lack_.empty() || !session_.study()) return;
    if (panel_ == Panel::Convergence) session_.playback().seekIteration(std::lround(x));
    if (panel_ == Panel::Along) plane_->slideProbeTo(x);
    if (const auto sweep = session_.sweep().get(); panel_ == Panel::Sweep && sweep && !sweep->runs.empty()) {
        const auto nearest = std::ranges::min_element(sweep->runs, {}, [&](const SweepRun& run) {
            return std::abs((sweep->logarithmic ? std::log10(run.value) : run.value) - x);
        });
        const SweepRun& run = sweep->runs[std::clamp<Index>(nearest - sweep->runs.begin() + places, 0,
                                                            std::ssize(sweep->runs) - 1)];
        session_.rewriter().control([&](std::string_view text, const ProblemSyntax& /*syntax*/) {
            return withSwept(text, sweep->ofOption, sweep->name, run.value);
        });
    }
    if (const auto curve = session_.value().get(); panel_ == Panel::Value && curve) {
        x = roundToResolution(std::clamp(x, curve->range.low, curve->range.high), curve->range.size() / 200);
        if (std::ranges::count(session_.input()->file.parameters, curve->subject.name, &ParameterInfo::name) >
            0)
            return session_.rewriter().control([&](std::string_view text, const ProblemSyntax& syntax) {
                return withParameter(text, syntax, curve->subject.name, x);
            });
        probe_.relax(*curve->row, roundToDigits(curve->shiftPerUnit * (x - curve->here.at), 12));
    }
}

}  // namespace kktlab
