#include "ui/window/view_actions.h"

#include <QMenu>
#include <QToolBar>

#include "core/narration/phrases.h"
#include "ui/plot/plane_view.h"
#include "ui/widgets/toolbar.h"

namespace kktlab {
namespace {

void addLayerMenu(QToolBar& bar, PlaneView& plane) {
    QMenu* menu = addMenu(bar, "Layers");
    for (const auto& [name, layer] : {std::pair{"Gradients", &Layers::gradients},
                                      {"Tangent lines", &Layers::tangents},
                                      {"Path of minimizers", &Layers::path},
                                      {"Model and linearized constraints", &Layers::model},
                                      {"Steps to come", &Layers::future}}) {
        addSwitch(*menu, name, {}, plane.layers().*layer, [&plane, member = layer](bool on) {
            Layers layers = plane.layers();
            layers.*member = on;
            plane.setLayers(layers);
        });
    }
}

void addTerrainSwitch(QToolBar& bar, Session& session) {
    QAction* terrain = addSwitch(bar, "Level sets", {Qt::Key_L}, false,
                                 [&session](bool on) { session.showReformulation(on); });
    terrain->setVisible(false);
    QObject::connect(&session, &Session::momentChanged, terrain, [terrain, &session] {
        const Study& study = *session.study();
        const Reformulation kind = study.run.settings.method().reformulation;
        terrain->setVisible(kind != Reformulation::None && !study.section->frame().isGraph());
        terrain->setText(QString::fromStdString("Level sets of " + terrainSymbol(study.run.problem, kind)));
        terrain->setChecked(session.showsReformulation());
    });
}

void addProbeKeys(PlaneView& plane) {
    for (const auto& [key, direction] : {std::pair{Qt::Key_W, QPointF(0, -1)},
                                         {Qt::Key_A, {-1, 0}},
                                         {Qt::Key_S, {0, 1}},
                                         {Qt::Key_D, {1, 0}}}) {
        addCommand(plane, "Move the probe", {key}, [&plane, step = direction] { plane.nudgeProbe(step); });
    }
    addCommand(plane, "Slide the probe back", {Qt::Key_Comma}, [&plane] { plane.slideProbe(-1); });
    addCommand(plane, "Slide the probe on", {Qt::Key_Period}, [&plane] { plane.slideProbe(1); });
    addCommand(plane, "Next KKT point", {Qt::Key_N}, [&plane] { plane.visitNextPoint(); });
}

}  // namespace

void addViewActions(QToolBar& bar, Session& session, PlaneView& plane) {
    addCommand(bar, "Fit", {Qt::Key_F}, [&plane] { plane.fit(); });
    QAction* follow =
        addSwitch(bar, "Follow", {Qt::Key_Z}, false, [&plane](bool on) { plane.setFollowing(on); });
    follow->setToolTip("Zoom to follow the run as it closes in (Z)");
    QObject::connect(&plane, &PlaneView::followingEnded, follow, [follow] { follow->setChecked(false); });
    addCommand(plane, "Zoom in", {Qt::Key_Plus, Qt::Key_Equal}, [&plane] { plane.zoom(1.5); });
    addCommand(plane, "Zoom out", {Qt::Key_Minus}, [&plane] { plane.zoom(1 / 1.5); });
    addProbeKeys(plane);
    addLayerMenu(bar, plane);
    addTerrainSwitch(bar, session);
}

}  // namespace kktlab
