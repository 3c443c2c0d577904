#pragma once

#include "core/picture/scene/figure.h"
#include "core/solve/optimality/judgement.h"
#include "core/solve/run/recording.h"

namespace kktlab {

enum class Ticks : std::uint8_t {
    None,
    Plain,
    Whole,
    PowersOfTen,  ///< The coordinate is the exponent.
};

struct ChartAxis {
    Range range{0, 1};
    std::string name{};
    Ticks ticks = Ticks::Plain;

    bool operator==(const ChartAxis&) const = default;
};

/// A small plot with axes of its own.
struct Chart {
    ChartAxis x;
    ChartAxis y;
    Figure figure{};
    std::vector<std::string> remarks{};  ///< What a viewer could not tell from the figure.
    RichText key{};                      ///< What the figure is of.
};

/// A quantity that should go to zero, or that shows why the others do not.
struct Series {
    std::string id;  ///< As after `show series`.
    std::string symbol;
    std::string meaning;
    Ink ink;
    bool usual = false;      ///< Shown unless the user chooses otherwise.
    Polyline points{};       ///< The exponent of ten against the step.
    std::string quantity{};  ///< For one of several runs: what is compared.
};

/// The exponent of ten of a quantity's size, against the step.
Polyline exponentsOf(const Recording& run, const std::function<double(const State&)>& value);
/// With distances only if the `target` is known: the true solution, or the true point that the run converges
/// to.
std::vector<Series> convergenceSeries(const Recording& run, const Judgement* target = nullptr);
/// Of the series with these ids, or else of the usual ones.
Chart convergenceChart(const Recording& run, std::vector<Series> shown,
                       const std::optional<std::vector<std::string>>& ids);

/// The event at `index` if it belongs to a step, else the last of the step that led there, else the first
/// step.
const Event* eventWithPlan(const Recording& run, std::size_t index);

/// The merit along the step, with the Armijo line and the trials up to this event. None without a search.
std::optional<Chart> lineSearchChart(const Problem& problem, const Event& event);

/// The function that the method really works on, where that is not the one on the main plot: the reduced
/// function of z, or the dual function of λ. With several unknowns, its section along the current step.
std::optional<Chart> unknownsChart(const Recording& run, std::size_t event);

}  // namespace kktlab
