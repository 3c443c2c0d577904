#include "ui/plot/diagram_view.h"

namespace kktlab {

DiagramView::DiagramView(Session& session, QWidget* parent)
    : ChartView(Size::Large, parent), session_(session) {
    setAccessibleName("Diagram");
    setFocusPolicy(Qt::StrongFocus);
    connect(&session_, &Session::momentChanged, this, &DiagramView::refresh);
}

void DiagramView::refresh() {
    if (!isVisible() || !session_.study()) return;
    const QRect before = plotArea();
    setChart(diagramOf(*session_.study(), session_.currentEvent().state, viewport()));
    // With or without axes, the margins differ.
    if (plotArea() != before) refresh();
}

}  // namespace kktlab
