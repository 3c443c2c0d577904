#pragma once

class QToolBar;

namespace kktlab {

class Stage;
class Session;

/// The commands that change how the plot is looked at, and leave the run alone.
void addViewActions(QToolBar& bar, Session& session, Stage& stage);

}  // namespace kktlab
