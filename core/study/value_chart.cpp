#include "core/model/expression/interval.h"
#include "core/picture/scene/colour_bar.h"
#include "core/study/value_curve.h"
#include "core/words/narration/phrases.h"

namespace kktlab {
namespace {

/// Relative to the optimal value, so that a constant one is drawn as a flat line.
constexpr double kLeastValueRange = 1e-3;

class ValueSketch {
public:
    explicit ValueSketch(const ValueCurve& curve)
        : curve_(curve),
          chart_{{curve.range.scaled(1.04), curve.axis.plain()}, {heights(), "optimal value"}} {}

    Chart draw() {
        addCurve();
        const Point here = pointOf(curve_.here);
        const auto& dual = curve_.dual;
        if (dual && dual->best && (dual->gap || std::isnan(curve_.slope))) {
            addLine(dual->value, dual->slope, {Hue::Path, 1.8},
                    RichText{} << TextSpan{"dual bound", Hue::Path}, 1, 0.2);
            const Point below{here.x, curve_.problem.asTyped(dual->value)};
            figure().markers.push_back({below, Symbol::Dot, 3.5, Hue::Path});
            if (dual->gap) {
                figure().strokes.push_back({{here, below}, {Hue::Bad, 3}});
                figure().labels.insert(
                    figure().labels.begin(),
                    {{{strong("gap", Hue::Bad)}}, {{0.5 * (here + below), {1, 0}}}, Placing::Beside, 12, 4});
            }
        }
        const Ink ink = curve_.row ? curve_.problem.ink(*curve_.row) : Ink{Hue::Model};
        if (std::isfinite(curve_.slope))
            addLine(
                curve_.here.value, curve_.slope, {ink, 1.8, Dash::Dashed},
                RichText{} << TextSpan{"slope " + formatNumber(curve_.problem.asTyped(curve_.slope), 3), ink},
                dual && dual->gap ? 0.22 : 1, 0.75);
        figure().markers.push_back({here, Symbol::Star, 8, Hue::Star});
        addChanges();
        if (std::ranges::none_of(curve_.samples,
                                 [](const ValueSample& sample) { return !std::isnan(sample.value); }))
            chart_.remarks.emplace_back("No optimal value was found");
        return chart_;
    }

private:
    Figure& figure() { return chart_.figure; }
    Viewport view() const { return {chart_.x.range, chart_.y.range, 300, 200}; }
    Point pointOf(const ValueSample& sample) const {
        return {sample.at, curve_.problem.asTyped(sample.value)};
    }

    /// Without the tails that a pole would stretch.
    Range heights() const {
        std::vector<double> values;
        double taken = -kInfinity;
        Range all;
        for (const ValueSample& sample : curve_.samples) {
            if (!std::isfinite(sample.value)) continue;
            all.include(pointOf(sample).y);
            if (sample.at - taken < curve_.range.size() / 64) continue;
            values.push_back(pointOf(sample).y);
            taken = sample.at;
        }
        std::ranges::sort(values);
        if (!values.empty()) {
            const Range most{values[values.size() / 16], values[values.size() - 1 - values.size() / 16]};
            if (most.size() > 0) all = interval::intersection(all, most.scaled(2.5));
        }
        for (const double value : {curve_.here.value, curve_.dual ? curve_.dual->value : kNaN}) {
            if (std::isfinite(value)) all.include(curve_.problem.asTyped(value));
        }
        if (all.empty()) return {0, 1};
        const double size = std::max(all.size(), kLeastValueRange * std::abs(all.centre()));
        return Range::around(all.centre(), size > 0 ? 1.35 * size : 2);
    }

    void addCurve() {
        const std::vector<ValueSample>& samples = curve_.samples;
        std::array strokes{Stroke{{}, {Hue::Text, 2, Dash::Dotted}}, Stroke{{}, {Hue::Text, 2.2}}};
        for (std::size_t i = 1; i < samples.size(); ++i) {
            const Point from = pointOf(samples[i - 1]);
            const Point to = pointOf(samples[i]);
            const bool jumps = to.x - from.x < curve_.range.size() / 10'000 &&
                               std::abs(to.y - from.y) > chart_.y.range.size() / 25;
            if (!isFinite(from) || !isFinite(to) || jumps) continue;
            Polyline& line = strokes[samples[i - 1].proved && samples[i].proved ? 1 : 0].points;
            if (line.empty() || line.back() != from) line.insert(line.end(), {{kNaN, kNaN}, from});
            line.push_back(to);
        }
        figure().labels.push_back({{{{"not proved global", Hue::Muted}}},
                                   anchorsAlong({strokes[0].points}, view(), Placing::Beside, 0.3),
                                   Placing::Beside,
                                   11,
                                   4});
        figure().strokes.assign(strokes.begin(), strokes.end());

        for (auto first = samples.begin(); first != samples.end();) {
            const auto end = std::find_if(first + 1, samples.end(), [&](const ValueSample& each) {
                return each.value != first->value;
            });
            if (std::isinf(first->value) && std::prev(end)->at - first->at > curve_.range.size() / 100) {
                const Range across{first->at, std::prev(end)->at};
                figure().patches.push_back({rectangle(across, chart_.y.range), Hue::Muted, 0.14});
                figure().labels.push_back({{{{first->value > 0 ? "infeasible" : "unbounded", Hue::Muted}}},
                                           {{{across.centre(), chart_.y.range.at(0.5)}, {1, 0}},
                                            {{across.centre(), chart_.y.range.at(0.4)}, {0, 1}}},
                                           Placing::OnLine,
                                           11});
            }
            first = end;
        }
    }

    /// Through this value of f here, for a share of the range each way.
    void addLine(double value, double slope, Pen pen, RichText name, double share, double labelAt) {
        const Point through{curve_.here.at, curve_.problem.asTyped(value)};
        const Point along = share * chart_.x.range.size() * Point{1, curve_.problem.asTyped(slope)};
        figure().strokes.push_back({{through - along, through + along}, pen});
        figure().labels.push_back(
            {std::move(name),
             anchorsAlong({figure().strokes.back().points}, view(), Placing::Beside, labelAt),
             Placing::Beside, 12, 4});
    }

    /// Changes that lie too close to tell apart, as about a degenerate point, count as one.
    void addChanges() {
        const std::vector<ValueSample>& samples = curve_.samples;
        for (std::size_t i = 1; i < samples.size(); ++i) {
            const ValueSample& before = samples[i - 1];
            if (before.pushing == samples[i].pushing) continue;
            const double limit = samples[i].at + curve_.range.size() / 500;
            while (i + 1 < samples.size() && samples[i + 1].at < limit) ++i;
            const ValueSample& after = samples[i];
            const bool atAnEnd = i + 1 == samples.size() || before.at < curve_.range.at(0.002) ||
                                 (i > 1 && std::ranges::any_of(samples, [&](const ValueSample& each) {
                                      return !std::isfinite(each.value) &&
                                             std::abs(each.at - after.at) < curve_.range.size() / 250;
                                  }));
            if (before.pushing == after.pushing || atAnEnd) continue;
            RichText text;
            for (const bool joins : {true, false}) {
                std::vector<Index> rows;
                std::ranges::set_difference((joins ? after : before).pushing,
                                            (joins ? before : after).pushing, std::back_inserter(rows));
                if (!rows.empty())
                    text = text << (text.spans.empty() ? "" : ", ") << constraintList(curve_.problem, rows)
                                << TextSpan{joins ? " on" : " off", Hue::Muted};
            }
            figure().markers.push_back({pointOf(after), Symbol::Diamond, 5.5, Hue::Text});
            figure().labels.push_back({std::move(text),
                                       {{pointOf(after), {0.6, curve_.problem.asTyped(1)}}},
                                       Placing::Beside,
                                       12,
                                       7});
        }
    }

    const ValueCurve& curve_;
    Chart chart_;
};

}  // namespace

Chart valueChart(const ValueCurve& curve) {
    return ValueSketch(curve).draw();
}

RichText describeValue(const ValueCurve& curve) {
    const Problem& problem = curve.problem;
    if (!std::isfinite(curve.here.value))
        return RichText{} << (curve.here.proved ? "There is no optimum here." : "No optimum was found here.");
    RichText text;
    if (std::isnan(curve.slope)) {
        text = text << "No multiplier was found that gives a tangent here.";
    } else if (curve.row) {
        const double sign = -curve.shiftPerUnit * problem.asTyped(problem.shown(1));
        text =
            text << "The tangent's slope is "
                 << math((sign < 0 ? "−" : "") + problem.multiplierName(*curve.row), problem.ink(*curve.row))
                 << " = " << problem.asTyped(curve.slope) << ".";
    } else {
        text = text << "The tangent's slope is the Lagrangian's derivative in " << curve.axis << ", "
                    << problem.asTyped(curve.slope) << ".";
    }
    if (!curve.row) return text;
    const std::string side = problem.sense() == Sense::Minimize ? "beneath" : "above";
    const auto& dual = curve.dual;
    if (!dual)
        return text << " No line " + side + " the whole curve was found, so there is no dual bound to show.";
    const std::string bound =
        formatNumber(withoutNoise(problem.asTyped(dual->value), std::abs(curve.here.value), kAnswerNoise), 3);
    if (!dual->best)
        return text << " The best line " + side +
                           " the whole curve was not found. The dual optimum lies between " + bound +
                           " and the optimal value.";
    if (!dual->gap)
        return text << " A line " + side +
                           " the whole curve touches it here: there is no duality gap to see.";
    return text << " The best line " + side + " the whole curve gives the dual bound " + bound +
                       ", a duality gap of " + formatNumber(curve.here.value - dual->value, 3) + ".";
}

}  // namespace kktlab
