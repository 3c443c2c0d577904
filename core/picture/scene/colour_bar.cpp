#include "core/picture/scene/colour_bar.h"

#include "core/model/base/tolerances.h"
#include "core/picture/scene/axis_ticks.h"

namespace kktlab {

Chart blankChart(const Viewport& view) {
    return {{{0, static_cast<double>(view.width)}, "", Ticks::None},
            {{0, static_cast<double>(view.height)}, "", Ticks::None}};
}

Polyline rectangle(Range x, Range y) {
    return {{x.low, y.low}, {x.high, y.low}, {x.high, y.high}, {x.low, y.high}};
}

Ink inkAlong(Hue scale, double fraction) {
    return std::isnan(fraction) ? Ink{Hue::Level}
                                : Ink{scale, std::lround(255 * std::clamp(fraction, 0.0, 1.0))};
}

void addColourBar(Chart& chart, Hue scale, const std::vector<double>& values, const TextSpan& title) {
    const Range x{chart.x.range.high - kColourBarRoom + 8, chart.x.range.high - kColourBarRoom + 22};
    const Range y = chart.y.range.scaled(0.5);
    const auto bands = static_cast<double>(values.size() - 1);
    const int digits = digitsForScale(values);
    for (std::size_t i = 0; i < values.size(); ++i) {
        const auto place = static_cast<double>(i);
        if (place < bands)
            chart.figure.patches.push_back({rectangle(x, {y.at(place / bands), y.at((place + 1) / bands)}),
                                            inkAlong(scale, (place + 0.5) / bands), 1, 1});
        if (!std::isnan(values[i]))
            addCentredLabel(chart.figure, {formatNumber(values[i], digits), Hue::Muted},
                            {x.high + 28, y.at(place / bands)}, 13);
    }
    addCentredLabel(chart.figure, title, {x.high + 10, y.high + 26}, 14);
}

void addColourBar(Chart& chart, Hue scale, Range values, const TextSpan& title) {
    std::vector<double> borders(33, kNaN);
    for (const int i : {0, 16, 32})
        borders[i] = withoutNoise(values.at(i / 32.0), values.size(), kIterateNoise);
    addColourBar(chart, scale, borders, title);
}

void addCentredLabel(Figure& figure, TextSpan text, Point at, double size) {
    figure.labels.push_back({{{std::move(text)}}, {{at, {1, 0}}}, Placing::OnLine, size});
}

}  // namespace kktlab
