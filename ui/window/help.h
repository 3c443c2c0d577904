#pragma once

class QWidget;

namespace kktlab {

struct Method;

/// Opens a page on the method, and on the keys of the window's actions.
void showHelp(QWidget& window, const Method& method);

}  // namespace kktlab
