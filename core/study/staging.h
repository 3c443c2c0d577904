#pragma once

#include <array>

#include "core/language/problem_file.h"
#include "core/picture/scene/run_figure.h"
#include "core/study/sweep.h"
#include "core/study/value_curve.h"

namespace kktlab {

/// What can stand beside the plot in a presentation. From Convergence on they are charts.
enum class Panel : std::uint8_t {
    Algorithm,
    Step,
    Conditions,
    Answer,
    Convergence,
    LineSearch,
    Sweep,
    Value,
    Along
};

struct PanelName {
    Panel panel;
    const char* id;
    const char* title;
};

inline constexpr auto kPanels = std::to_array<PanelName>({
    {Panel::Algorithm, "algorithm", "Pseudocode"},
    {Panel::Step, "step", "Linear system"},
    {Panel::Conditions, "conditions", "KKT conditions"},
    {Panel::Answer, "answer", "Answer"},
    {Panel::Convergence, "convergence", "Convergence"},
    {Panel::LineSearch, "line-search", "Line search"},
    {Panel::Sweep, "sweep", "Sweep"},
    {Panel::Value, "value", "Optimal value"},
    {Panel::Along, "along", "Along the constraint"},
});

inline bool isChart(Panel panel) {
    return panel >= Panel::Convergence;
}

struct LayerName {
    bool Layers::*layer;
    const char* id;
    const char* title;
};

inline constexpr auto kLayers = std::to_array<LayerName>({
    {&Layers::run, "run", "The run"},
    {&Layers::answer, "answer", "The answer"},
    {&Layers::gradients, "gradients", "Gradients"},
    {&Layers::tangents, "tangents", "Tangent lines"},
    {&Layers::path, "path", "Path of minimizers"},
    {&Layers::model, "model", "Model and linearized constraints"},
    {&Layers::future, "future", "Steps to come"},
    {&Layers::basins, "basins", "Basins"},
});

/// A step and the sub-steps since. None is the run's end.
struct RunPlace {
    std::optional<Index> step{};
    Index subSteps = 0;

    static RunPlace of(const Recording& run, std::size_t event);
    std::size_t eventIn(const Recording& run) const;
    bool operator==(const RunPlace&) const = default;
};

/// How far the clicker goes within a scene.
struct Walk {
    RunPlace last;
    bool wholeSteps;
    bool operator==(const Walk&) const = default;
};

/// What is chosen for the panels and the view, and lasts from step to step.
struct Setup {
    bool closeup = false;
    std::optional<std::vector<Panel>> panels{};  ///< None for the usual ones, as for the next two.
    std::optional<std::vector<std::string>> sliders{};
    std::optional<std::vector<std::string>> series{};
    std::optional<SweepRange> sweep{};
    SweepMeasure measure = SweepMeasure::InnerSteps;
    std::optional<ValueSubject> value{};
    bool operator==(const Setup&) const = default;
};

/// All that is on screen beyond the problem, its runs and its picture: what the other `show` statements say.
struct Staging {
    RunPlace place{};
    std::optional<Walk> walk{};
    bool landscape = false;          ///< The barrier or penalty function is drawn.
    std::optional<double> weight{};  ///< Its t or ρ, if not the run's own.
    Layers layers{};
    std::vector<double> probe{};
    double relaxation = 0;  ///< Of the constraint whose value is charted.
    bool prediction = false;
    Setup setup{};
    bool operator==(const Staging&) const = default;
};

/// Throws ProblemError. What is left over from another problem only adds a notice to the file.
Staging readStaging(ProblemFile& file);

/// The text with statements that read back as this.
std::string withStaging(std::string_view text, const Staging& staging);

}  // namespace kktlab
