#pragma once

class QMenu;

namespace kktlab {

class Probe;
class Stage;

/// A command for each kind of file, and one that copies the figure.
void addExportActions(QMenu& menu, Probe& probe, Stage& stage);

}  // namespace kktlab
