#pragma once

#include "core/picture/scene/charts.h"
#include "core/picture/scene/run_figure.h"
#include "core/picture/scene/section.h"
#include "core/solve/methods/sensitivity.h"
#include "core/solve/proof/survey.h"

namespace kktlab {

/// The optimality conditions at a point: its level set, the balance of forces, the cones, and a way to
/// improve.
Figure drawJudgement(const Section& section, const Viewport& view, const Judgement& judgement,
                     const Layers& layers, const StopCheck& stop = {});

/// Each point with a symbol and a name for its kind.
Figure drawKktPoints(const Section& section, const std::vector<Candidate>& points);

/// The shifted constraint, and the way that the solution takes.
Figure drawRelaxation(const Section& section, const Viewport& view, const Sensitivity& sensitivity,
                      const StopCheck& stop = {});

/// The symbol of a point's kind, so that colour is not the only cue. A proved answer keeps its star.
Marker markerFor(const Judgement& judgement, Point at);

}  // namespace kktlab
