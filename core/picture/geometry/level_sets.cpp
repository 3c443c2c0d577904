#include "core/picture/geometry/level_sets.h"

#include "core/picture/geometry/contours.h"
#include "core/picture/geometry/level_choice.h"

namespace kktlab {
namespace {

constexpr double kNodeSpacing = 16;  ///< In pixels.
constexpr std::size_t kMostMinima = 3;

struct Survey {
    int columns = 0;
    int rows = 0;
    std::vector<Point> nodes;
    std::vector<double> values;
};

Survey survey(Field& field, const Viewport& view, double cost) {
    constexpr double kCheapFormula = 2000;
    const double spacing = kNodeSpacing * std::clamp(std::sqrt(cost / kCheapFormula), 1.0, 4.0);
    const auto nodesAlong = [&](int pixels) { return 1 + std::max(8, static_cast<int>(pixels / spacing)); };
    Survey result{nodesAlong(view.width), nodesAlong(view.height), {}, {}};
    result.nodes.reserve(static_cast<std::size_t>(result.columns) * result.rows);
    for (int row = 0; row < result.rows; ++row) {
        for (int column = 0; column < result.columns; ++column) {
            result.nodes.push_back({1.0 * view.width * column / (result.columns - 1),
                                    1.0 * view.height * row / (result.rows - 1)});
        }
    }
    result.values = field.values(result.nodes);
    return result;
}

/// The nodes that lie below all eight neighbours, lowest first.
std::vector<Point> lowestMinima(const Survey& grid) {
    std::vector<std::pair<double, int>> minima;
    const int down = grid.columns;
    const std::array neighbours{-1, 1, -down, down, -down - 1, -down + 1, down - 1, down + 1};
    for (int row = 1; row + 1 < grid.rows; ++row) {
        for (int i = row * down + 1; i + 1 < (row + 1) * down; ++i) {
            const auto isHigher = [&](int offset) { return grid.values[i + offset] > grid.values[i]; };
            if (std::ranges::all_of(neighbours, isHigher)) minima.emplace_back(grid.values[i], i);
        }
    }
    std::ranges::sort(minima);
    std::vector<Point> points;
    for (std::size_t i = 0; i < std::min(minima.size(), kMostMinima); ++i)
        points.push_back(grid.nodes[minima[i].second]);
    return points;
}

/// The typical rounding error of the values.
double noiseOf(Field& field, const Survey& grid) {
    constexpr std::size_t kSamples = 15;
    std::vector<Point> defined;
    for (std::size_t i = 0; i < grid.nodes.size(); ++i) {
        if (std::isfinite(grid.values[i])) defined.push_back(grid.nodes[i]);
    }
    std::array<double, kSamples> errors{};
    for (std::size_t i = 0; i < kSamples; ++i) {
        const double error =
            field.valueWithNoise(defined[(2 * i + 1) * defined.size() / (2 * kSamples)]).size();
        errors[i] = std::isfinite(error) ? error : 0;
    }
    std::ranges::sort(errors);
    return errors[kSamples / 2];
}

/// Fewer levels for a function that goes up and down so often that they would fill the picture.
int affordableCount(const ContourMap& map, const Viewport& view, int wanted) {
    constexpr double kLeastSpacing = 14;  // In pixels, on average.
    constexpr int kFewest = 3;
    const std::vector<float>& shade = map.shade;
    const std::size_t columns = map.columns;
    double climb = 0;
    for (std::size_t i = 0; i + columns < shade.size(); ++i) {
        if ((i + 1) % columns == 0) continue;
        const double step =
            std::max(std::abs(shade[i + 1] - shade[i]), std::abs(shade[i + columns] - shade[i]));
        if (!std::isnan(step)) climb += step;
    }
    const double climbPerPixel = climb / static_cast<double>(shade.size()) * map.columns / view.width;
    const double affordable = 1 / (kLeastSpacing * climbPerPixel);
    return affordable < wanted ? std::min(wanted, std::max(kFewest, static_cast<int>(affordable))) : wanted;
}

bool looksLinear(Field& field, const Viewport& view) {
    const Enclosure whole =
        field.encloseWithSlopes({Range{0, 1.0 * view.width}, Range{0, 1.0 * view.height}});
    const double variation = whole.slopes[0].size() + whole.slopes[1].size();
    return whole.continuous() && std::isfinite(variation) &&
           variation <= 0.2 * length(centreOf(whole.slopes));
}

}  // namespace

ContourMap traceContourMap(const PlaneFunction& function, const Viewport& view, const LevelOptions& options,
                           const StopCheck& stop) {
    ContourMap map;
    if (!isDrawable(view)) return map;
    const Viewport grid = offGrid(view);
    Field field(function, grid, stop);
    const Survey samples = survey(field, grid, function.cost());
    map.columns = samples.columns;
    map.rows = samples.rows;
    map.shade.assign(samples.values.size(), std::nanf(""));
    const Distribution distribution(samples.values);
    if (distribution.empty() || field.hasStopped()) return map;

    const double noise = noiseOf(field, samples);
    LevelChoice choice(distribution, noise);
    map.flat = choice.isFlat();
    for (std::size_t i = 0; i < samples.values.size(); ++i) {
        if (std::isnan(samples.values[i])) continue;
        map.shade[i] = map.flat ? 0.5F : static_cast<float>(distribution.rank(samples.values[i]));
    }
    if (map.flat || options.count <= 0) return map;

    if (looksLinear(field, grid)) {
        choice.spaceEvenly(options.count);
    } else {
        const int count = affordableCount(map, view, options.count);
        choice.spreadByArea(count);
        for (const Point p : options.focus) {
            if (view.contains(p)) choice.addAround(field, grid.toPixels(p), count);
        }
        for (const Point p : lowestMinima(samples)) choice.addAround(field, p, count);
    }
    const std::vector<double>& levels = choice.levels();
    const Contours contours = traceContours(function, levels, grid, TraceRigour::Landscape, stop);
    for (std::size_t i = 0; i < levels.size(); ++i) {
        std::vector<Polyline> curves = toPlane(contours.curves[i], grid);
        if (!curves.empty()) map.levels.push_back({levels[i], std::move(curves)});
    }
    return map;
}

std::vector<Polyline> traceLevel(const PlaneFunction& function, double level, const Viewport& view,
                                 const StopCheck& stop) {
    if (!isDrawable(view) || !std::isfinite(level)) return {};
    const Viewport grid = offGrid(view);
    return toPlane(traceContours(function, std::array{level}, grid, TraceRigour::Sampling, stop).curves[0],
                   grid);
}

}  // namespace kktlab
