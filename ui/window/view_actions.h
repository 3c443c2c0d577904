#pragma once

class QToolBar;

namespace kktlab {

class PlaneView;
class Session;

/// The commands that change how the plot is looked at, and leave the run alone.
void addViewActions(QToolBar& bar, Session& session, PlaneView& plane);

}  // namespace kktlab
