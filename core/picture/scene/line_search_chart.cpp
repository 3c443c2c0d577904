#include <algorithm>

#include "core/model/base/tolerances.h"
#include "core/picture/scene/charts.h"
#include "core/words/narration/phrases.h"

namespace kktlab {
namespace {

/// Relative to the merit: a few units in its last place, so that the axis keeps a height.
constexpr double kLeastMeritDrop = 1e-15;

/// Shows the whole decrease, and as much of any rise as leaves that legible.
Range heightsOf(const LineSearchRecord& search) {
    double drop = 0;
    double rise = 0;
    for (const Point p : search.profile) {
        if (!std::isfinite(p.y)) continue;
        drop = std::max(drop, search.start - p.y);
        rise = std::max(rise, p.y - search.start);
    }
    for (const Trial& trial : search.trials) drop = std::max(drop, search.start - trial.bound);
    const double noise = kLeastMeritDrop * std::abs(search.start) + kTiny;
    drop = std::max(drop, search.fixed && rise > 0 ? std::max(rise / 4, noise) : noise);
    return {-1.35 * drop, std::clamp(1.2 * rise, 0.7 * drop, 5 * drop)};
}

void addTrials(Chart& chart, const LineSearchRecord& search, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) {
        const Trial& trial = search.trials[i];
        const double top = chart.y.range.at(0.95);
        const bool offScale = !(trial.value - search.start < top);
        const Point p{trial.alpha, offScale ? top : trial.value - search.start};
        if (trial.result == TrialResult::Accepted) {
            chart.figure.markers.push_back({p, Symbol::Dot, 5.5, Hue::Run});
            chart.figure.labels.insert(chart.figure.labels.begin(),
                                       {{{{trial.corrected ? "corrected" : "accepted", Hue::Run}}},
                                        {{p, {0.3, -1}}},
                                        Placing::Beside,
                                        12,
                                        7});
        } else {
            const bool above = offScale && trial.result == TrialResult::TooHigh;
            chart.figure.markers.push_back({p, above ? Symbol::TriangleUp : Symbol::Cross, 5, Hue::Bad});
        }
    }
}

void turnUpsideDown(Chart& chart) {
    const auto turn = [](Polyline& line) {
        for (Point& p : line) p.y = -p.y;
    };
    chart.y.range = {-chart.y.range.high, -chart.y.range.low};
    for (Patch& patch : chart.figure.patches) turn(patch.outline);
    for (Stroke& stroke : chart.figure.strokes) turn(stroke.points);
    for (Marker& marker : chart.figure.markers) {
        marker.at.y = -marker.at.y;
        if (marker.symbol == Symbol::TriangleUp) marker.symbol = Symbol::TriangleDown;
    }
    for (Label& label : chart.figure.labels) {
        for (Anchor& anchor : label.anchors)
            anchor = {{anchor.at.x, -anchor.at.y}, {anchor.direction.x, -anchor.direction.y}};
    }
}

}  // namespace

std::optional<Chart> lineSearchChart(const Problem& problem, const Event& event) {
    if (!event.plan || !event.plan->search || event.plan->search->profile.empty()) return std::nullopt;
    const LineSearchRecord& search = *event.plan->search;
    const double longest = search.profile.back().x;
    const ShownMerit merit = describeMerit(problem, search.merit);
    Chart chart{{{-0.03 * longest, longest}, "step length α"},
                {heightsOf(search), "change in " + merit.symbol}};
    Figure& figure = chart.figure;
    const Viewport view{chart.x.range, chart.y.range, 300, 160};

    if (std::isfinite(search.domainEdge)) {
        const Range y = chart.y.range;
        figure.patches.push_back(
            {{{search.domainEdge, y.low}, {longest, y.low}, {longest, y.high}, {search.domainEdge, y.high}},
             Hue::Muted,
             0.16});
        figure.labels.push_back({{{{"outside the domain", Hue::Muted}}},
                                 {{{longest, y.at(0.12)}, {-1, 0}}},
                                 Placing::Beside,
                                 12,
                                 4});
    }
    Polyline bound{{0, 0}};
    if (std::isnan(search.slope)) {
        // Along a projection arc the bound is no straight line, and is known only at the trials.
        for (auto trial = search.trials.rbegin(); trial != search.trials.rend(); ++trial)
            bound.push_back({trial->alpha, trial->bound - search.start});
    } else {
        bound.push_back({longest, search.armijo * longest * search.slope});
        figure.strokes.push_back(
            {{{0, 0}, {longest, longest * search.slope}}, {Hue::Muted, 1, Dash::Dotted}});
    }
    if (!search.fixed) {
        figure.strokes.push_back({bound, {Hue::Path, 1.6, Dash::Dashed}});
        figure.labels.push_back({{{{"Armijo line", Hue::Path}}},
                                 anchorsAlong({bound}, view, Placing::Beside, 0.6),
                                 Placing::Beside,
                                 12,
                                 3});
    }
    Polyline profile = search.profile;
    for (Point& p : profile) p.y -= search.start;
    figure.strokes.push_back({profile, {Hue::Text, 2}});

    const auto* rejected = event.as<event::TrialRejected>();
    const std::size_t count = event.as<event::DirectionFound>() ? 0
                              : rejected != nullptr             ? rejected->trial + 1
                                                                : search.trials.size();
    addTrials(chart, search, count);
    if (merit.sign < 0) turnUpsideDown(chart);
    return chart;
}

const Event* eventWithPlan(const Recording& run, std::size_t index) {
    const Index iteration = run.events[index].state.iteration;
    for (std::size_t i = index + 1; i-- > 0 && run.events[i].state.iteration == iteration;) {
        if (run.events[i].plan) return &run.events[i];
    }
    for (std::size_t i = index; i < run.events.size() && run.events[i].state.iteration == iteration; ++i) {
        if (run.events[i].plan) return &run.events[i];
    }
    return nullptr;
}

}  // namespace kktlab
